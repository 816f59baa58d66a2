"""A new kind of action, report or input table is one file, as the architecture page says."""

import shutil
import subprocess
import sys

from tests.support.books import ROOT
from tests.support.terms import action

NEW_FILES = {
    "domain/actions/kinds/capital_return.py": '''
"""The terms of a return of capital."""
from typing import ClassVar, Literal
from exdate.domain.actions.share_exchange import ShareExchange
from exdate.domain.actions.wording import Naming, Wording, shares

class CapitalReturn(ShareExchange):
    title: ClassVar = Wording("Return of capital", "退還股本")
    named: ClassVar = Naming("return of capital")
    own_terms: ClassVar = {"old_shares": shares("Of so many,", 5), "new_shares": shares("so many are repaid.", 1)}
    kind: Literal["capital_return"] = "capital_return"

    @property
    def gives(self):
        return Wording("Some capital is repaid.", "退還部分股本。")

    @property
    def formula(self):
        return "(old - new) / old"

    def compute(self, f):
        return (f["old"] - f["new"]) / f["old"]
''',
    "projections/reports/kinds/days.py": '''
"""The closed days."""
import datetime as dt
from typing import NamedTuple
from exdate.projections.reports.definition import Definition

class DayRow(NamedTuple):
    date: dt.date

REPORT = Definition(DayRow, lambda view, selection: map(DayRow, view.closed_days()))
''',
    "domain/inputs/kinds/credit_lines.py": '''
"""What an account may borrow."""
import datetime as dt
from decimal import Decimal
from typing import NamedTuple
from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable

class CreditLine(NamedTuple):
    id: str
    date: dt.date
    account: str
    credit_line: int

    @property
    def identity(self):
        return self.id

class CreditLinesRecorded(RowsRecorded, noun="credit line"):
    rows: tuple[CreditLine, ...]
    replaced: tuple[CreditLine, ...] = ()

COLUMNS = {"id": Cell.LABEL, "date": Cell.DATE, "account": Cell.ACCOUNT, "credit_line": Cell.POSITIVE_COUNT}
TABLE = InputTable("credit lines", CreditLine, COLUMNS, example="id,date,account,credit_line\\nL1,2025-03-18,A,500")
''',
}

SCRIPT = """
import sys
from decimal import Decimal
from pathlib import Path
from fastapi.testclient import TestClient
from typer.testing import CliRunner
import exdate
from exdate.adapters.cli.main import app_for
from exdate.adapters.web.app import create_app

Path("lines.csv").write_text(exdate.template("credit lines"))
with exdate.Ledger("exdate.db") as ledger:
    assert ledger.load(*sys.argv[1:], "lines.csv").new["credit line"] == 1
    ledger.close("2025-03-18")
    [adjusted] = ledger.adjustments()
    assert (adjusted.ratio, adjusted.new_price, adjusted.new_size) == (Decimal("0.8"), 80, 1250)
    assert "Some capital is repaid." in ledger.notices("return")["A"]
    assert "so many are repaid" in exdate.template("capital_return")
    assert ledger.cancel("L1", reason="withdrawn").cancelled == {"credit line": 1}
    assert ledger.verify().ok
    assert CliRunner().invoke(app_for(["days"]), ["days", "--format", "csv"]).stdout == "date\\n2025-03-18\\n"
    web = TestClient(create_app(ledger, None))
    assert web.get("/api/days").json()["rows"] == [{"date": "2025-03-18"}]
"""


def test_one_new_file_adds_a_kind_of_action_a_report_or_a_table(books, tmp_path):
    package = tmp_path / "exdate"
    shutil.copytree(ROOT / "api", package)
    for folder in ("domain", "projections", "application", "adapters"):
        shutil.copytree(ROOT / folder, package / folder)
    for name, text in NEW_FILES.items():
        (package / name).write_text(text, encoding="utf-8")
    terms = action("capital_return", "2025-03-19", "XYZ>XYA", "", "return", "09999", old_shares=5, new_shares=1)
    files = [
        books.file("contracts", "XYZ,future,09999,1000"),
        books.file("trades", "T1,2025-03-18,A,XYZ 2025-06,buy,5,99"),
        books.file("prices", "2025-03-18,XYZ 2025-06,100"),
        books.file("action", terms),
    ]
    done = subprocess.run([sys.executable, "-c", SCRIPT, *files], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr

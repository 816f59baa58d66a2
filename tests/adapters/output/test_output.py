import csv
import datetime as dt
import inspect
import io
import json
from collections import namedtuple
from decimal import Decimal

import openpyxl
import pytest

from exdate.adapters.cli import reports
from exdate.adapters.output import workbook
from exdate.adapters.output.formats import write_rows
from exdate.adapters.output.table import table_lines, width
from exdate.projections.reports.catalogue import REPORT_NAMES, definition_of
from tests.support.books import CASES, exdate
from tests.support.terms import CONTRACTS, daily

NAMES = ["=1+1", "+1", "-1", "@SUM(A1)", "<r>x</r>", "007", "陳大文"]


@pytest.fixture
def odd(books):
    trades = "\n".join(f"T{n},2019-03-04,{name},ABC 2019-06,sell,{10**n},50" for n, name in enumerate(NAMES))
    books.given(contracts=CONTRACTS, trades=trades, prices=daily("ABC 2019-06", 4, "50.01"))
    books.close("2019-03-04")
    return books


def test_users_text_stays_text_in_csv_and_amounts_stay_numbers(odd, tmp_path):
    text = odd.run("cash", "--format", "csv").stdout
    rows = {row["account"]: row["amount"] for row in csv.DictReader(text.splitlines())}
    assert (rows["'=1+1"], set(rows)) == ("-10.00", {"'=1+1", "'+1", "'-1", "'@SUM(A1)", *NAMES[4:]})
    assert odd.reconcile(odd.file("statement", text)).breaks == ()


def test_a_workbook_has_real_numbers_and_dates_a_frozen_header_and_no_formula(odd, tmp_path):
    odd.run("cash", "--format", "xlsx", "--output", tmp_path / "cash.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "cash.xlsx").active
    header, *rows = sheet.iter_rows()
    cells = [dict(zip((cell.value for cell in header), row, strict=True)) for row in rows]
    assert {(row["account"].value, row["account"].data_type) for row in cells} == {(name, "s") for name in NAMES}
    [first] = [row for row in cells if row["account"].value == "=1+1"]
    assert (first["amount"].value, first["amount"].number_format) == (-10, "#,##0.00")
    assert (first["value_date"].value, sheet.freeze_panes) == (dt.datetime(2019, 3, 5), "A2")


def test_rows_past_a_sheets_end_go_on_in_another(odd, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "ROWS_A_SHEET", 3)
    with (tmp_path / "long.xlsx").open("wb") as file:
        write_rows(file, "xlsx", "cash", ["account"], odd.cash())
    assert [sheet.max_row - 1 for sheet in openpyxl.load_workbook(tmp_path / "long.xlsx")] == [3, 3, 1]


def test_json_has_decimals_as_strings(odd):
    assert json.loads(odd.run("balances", "--account", "=1+1", "--by", "kind", "--format", "json").stdout) == [
        {"kind": "variation", "amount": "-10.00"}
    ]
    assert json.loads(odd.run("deliveries", "--format", "json").stdout) == []


def test_amounts_align_also_beside_chinese_names(odd):
    lines = list(table_lines(["account", "amount"], odd.balances(by="account")))
    assert len({width(line) for line in lines}) == 1 and lines[-1].endswith("-10,000,000.00")


@pytest.mark.parametrize("case", CASES)
def test_every_table_fits_80_columns_and_every_report_makes_a_workbook(books, case, tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    books.case(case)
    for name in REPORT_NAMES:
        with books.report(name) as report, (tmp_path / "report.xlsx").open("wb") as file:
            rows = list(report.rows)
            write_rows(file, "xlsx", name, report.columns, rows)
        assert [
            line for line in table_lines(report.columns, rows, definition_of(name).layout) if width(line) > 80
        ] == []
        assert openpyxl.load_workbook(tmp_path / "report.xlsx").active.max_row == len(rows) + 1


@pytest.mark.parametrize("name", ["cash", "events"])
def test_the_command_line_offers_each_reports_options(name):
    offered = inspect.signature(reports.command(name)).parameters
    assert list(offered)[4:-3] == list(definition_of(name).options)
    assert "--from DATE" in exdate(name, "--help").stdout


def test_reports_narrow_by_account_code_and_first_day(stored):
    stored.case("ck-hutchison-2015")
    assert stored.paid("kind", account="C1001", code="CKD", from_date="2015-06-03") == {
        "variation": "-9800.00",
        "true_up": "129700.50",
    }
    assert [(row.from_code, row.to_code) for row in stored.adjustments(account="C1002", code="CKF")] == [
        ("HWL", "CKF"),
        ("CKF", "CKK"),
    ]
    assert [(row.code, row.long, row.short) for row in stored.series(account="OMNI")] == [("CKG", 6, 5)]
    assert {"TradesBooked", "TrueUpPosted"} <= {
        row.event for row in stored.events(account="C1001", code="CKH") + stored.events(code="CKD")
    }
    assert max(row.date for row in stored.events(as_of="2015-05-26") if row.date) == dt.date(2015, 5, 26)
    assert (
        sum(row.amount for row in stored.balances(clearing_house=True))
        == 0
        != sum(row.amount for row in stored.balances())
    )


def test_a_day_that_is_not_closed_shows_the_last_closed_one_and_says_so(odd):
    assert "2019-03-08 is not closed" in odd.run("positions", "--as-of", "08/03/2019").stderr
    assert "--as-of: " in odd.run("positions", "--as-of", "soon", status=2).stderr


def test_a_report_that_is_left_half_read_lets_go_of_the_database_quietly(stored, caplog, monkeypatch):
    monkeypatch.setattr("exdate.projections.tables.view.ROWS_A_FETCH", 2)
    stored.case("wharf-2017")
    with stored.report("cash") as report:
        first = next(report.rows)
    del report
    assert (stored.cash()[0], caplog.records) == (first, [])


@pytest.mark.parametrize("format", ["csv", "json"])
def test_equal_values_keep_their_own_spelling_down_a_column(format):
    Row = namedtuple("Row", "figure mixed text")
    rows = [Row(Decimal("1.0"), 1, 'say "a,b"'), Row(Decimal("1.00"), True, "two\r\nlines"), Row(None, None, "")]
    file = io.BytesIO()
    write_rows(file, format, "rows", Row._fields, rows)
    text = file.getvalue().decode()
    if format == "csv":
        read = list(csv.reader(io.StringIO(text, newline="")))[1:]
        assert read == [["1.0", "1", 'say "a,b"'], ["1.00", "true", "two\r\nlines"], ["", "", ""]]
    else:
        assert [row["figure"] for row in json.loads(text)] == ["1.0", "1.00", None]
        assert '"mixed": 1,' in text and '"mixed": true,' in text

"""Statements, which are read to be reconciled."""

import datetime as dt
import io
from decimal import Decimal as D
from types import SimpleNamespace

import pytest

from exdate.adapters.files.statements import read_statements, read_uploaded_statement
from exdate.adapters.output.formats import write_rows
from exdate.domain.inputs.statements import StatedCash, StatedPosition, StatedTerms
from exdate.domain.problems import Refused
from tests.support.samples import ACTION, TRADES, save

DAY, NEXT = dt.date(2015, 6, 3), dt.date(2015, 6, 4)
WEEKLY = {"code": "TCH", "expiry": "2026-03-27", "right": "C", "strike": D("500.00")}
REPORT_NAMES = {
    "positions": (
        {"date": dt.date(2026, 3, 23), "account": "=1+1", **WEEKLY, "long": 3, "short": 0, "size": D(100)}
        | {"status": "trading"},
        StatedPosition(dt.date(2026, 3, 23), "=1+1", "TCH 2026-03-27 C 500.00", 3, 0, D(100)),
    ),
    "cash": (
        {"id": "7-1", "date": DAY, "value_date": NEXT, "account": "-007", "code": "CKD", "expiry": "2015-05"}
        | {"right": None, "strike": None, "kind": "true_up", "amount": D("-129700.50"), "sequence": 7},
        StatedCash(NEXT, "-007", D("-129700.50"), "CKD", "true_up"),
    ),
    "adjustments": (
        {"date": DAY, "action": "bonus", "from_code": "GWM", "to_code": "GWA", "expiry": "2015-10", "right": "C"}
        | {"ratio": D("0.3333"), "old_price": D(23), "new_price": D("7.67"), "old_size": D(500)}
        | {"new_size": D("1499.3481")},
        StatedTerms("GWM 2015-10 C 23.00", D("7.67"), D("1499.3481"), "bonus", "GWA", DAY, D("0.3333"), D(23), D(500)),
    ),
}


def stated(data, mapping=None):
    statements = read_uploaded_statement("statement", data, mapping)
    (rows,) = statements.positions + statements.cash + statements.terms
    return [row for row, _ in rows]


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@pytest.mark.parametrize("report", REPORT_NAMES)
def test_the_ledgers_own_reports_read_back_as_statements(report, format):
    row, expected = REPORT_NAMES[report]
    file = io.BytesIO()
    write_rows(file, format, report, list(row), [SimpleNamespace(**row)])
    assert stated(file.getvalue()) == [expected]


def test_a_credit_is_received_and_a_debit_paid():
    rows = stated(b'Value Date,Account,Debit,Credit\n04/06/2015,A,"1,200.50",-\n04/06/2015,B,,7\n')
    assert rows == [StatedCash(NEXT, "A", D("-1200.50")), StatedCash(NEXT, "B", D(7))]


def test_a_mapping_turns_the_clearing_houses_sign_into_the_accounts():
    mapping = b'sign = "reversed"\n[columns]\namount = "Due"\n[constants]\nvalue_date = 2015-06-04\n'
    assert stated(b"Account,Due\nA,(12.00)\n", mapping) == [StatedCash(NEXT, "A", D(12))]
    assert stated(b"Account,Debit,Credit\nA,12,\n", mapping.replace(b'amount = "Due"', b"")) == [
        StatedCash(NEXT, "A", D(12))
    ]


def test_a_days_total_and_the_clearing_houses_side_are_not_accounts():
    lines = ["A,fee,-3", "(clearing house),fee,3", "Total,fee,-1", "Total,,-1", "A,Subtotal,-3"]
    rows = stated("\n2015-06-04,".join(["value_date,account,kind,amount", *lines]).encode())
    assert [(row.account, row.amount) for row in rows] == [("A", -3), ("Total", -1)]


def test_inputs_beside_a_statement_are_skipped_and_refused_when_named(tmp_path):
    inputs = [save(tmp_path, TRADES, "trades.csv"), save(tmp_path, ACTION, "merger.toml")]
    path = save(tmp_path, "date,account,series,long,short\n\n2015-06-03,A,CKGM5,4,0\n")
    statements = read_statements([tmp_path])
    assert (statements.positions[0][0].place[:2], len(statements.notes)) == ((str(path), 3), 2)
    with pytest.raises(Refused) as refused:
        read_statements(inputs)
    assert [problem.name for problem in refused.value.problems] == ["nothing_to_read"] * 2


def test_a_statement_is_refused_with_all_its_problems():
    with pytest.raises(Refused) as refused:
        stated(b"value_date,account,amount\n2015-06-04,A,1.005\n2015-06-04,,1\n2015-06-04,A,\n")
    assert [problem.place[:3] for problem in refused.value.problems] == [
        ("statement", 2, "amount"),
        ("statement", 3, "account"),
        ("statement", 4, "amount"),
    ]

"""The worked cases in `examples/`, whose expected reports come from a separate model of the rules."""

import csv
from collections import Counter
from decimal import Decimal

import pytest

from tests.support.books import CASES, EXAMPLES

NUMBERS = {"strike", "long", "short", "size", "amount", "shares", "ratio"}
NUMBERS |= {"old_price", "new_price", "old_size", "new_size"}


def as_compared(column, value):
    if value in (None, ""):
        return None
    return Decimal(value) if column in NUMBERS else str(value)


def differences(ledger, case):
    for path in sorted((EXAMPLES / case / "expected").glob("*.csv")):
        report, _, day = path.stem.partition("-")
        with path.open(encoding="utf-8") as file:
            expected = list(csv.DictReader(file))
        columns = list(expected[0])
        want = Counter(tuple(as_compared(c, row[c]) for c in columns) for row in expected)
        rows = getattr(ledger, report)(as_of=day or None)
        got = Counter(tuple(as_compared(c, getattr(row, c)) for c in columns) for row in rows)
        yield from ((path.name, "missing", row) for row in want - got)
        yield from ((path.name, "unexpected", row) for row in got - want)


@pytest.mark.parametrize("case", CASES)
def test_a_worked_case_gives_its_expected_reports(stored, case):
    stored.build_case(case)
    assert list(differences(stored, case)) == []
    assert stored.verify().faults == ()

"""A ledger of each format. Never write these files again: they stand for what users have stored."""

import json
import lzma
from pathlib import Path

import pytest

from exdate.projections.journal.records import FORMAT
from tests.support.books import FROZEN


def as_format_1(ledger):
    """It holds every event of format 1."""
    assert ledger.paid("kind", account="A", code="ABT")["true_up"] == "4000.00"
    ledger.correct(closes="2019-03-29,00200,,,25")
    assert ledger.paid("kind", account="A", code="ABT")["true_up"] == "5000.00"


def as_format_2(ledger):
    """The made-up spin-off and a split, both restated, with a transfer, a net-down, a reopened day and a risk file.

    The entitlement is 12 and its estimate 10, on 1,000 shares: A held 2 futures, B exercised 2 calls, C was short 5.
    """

    def true_ups():
        return {
            account: total for (account, kind), total in ledger.paid("account", "kind").items() if kind == "true_up"
        }

    assert true_ups() == {"A": "4000.00", "B": "24000.00", "C": "-10000.00"}
    assert ledger.held(account="O") == {("O", "ABA 2019-06"): (4 - 1 - 2, 3 - 2)}
    assert [row.margin for row in ledger.margin(as_of="2019-03-26", account="A")] == [5 * 6000]
    assert ledger.paid("kind", account="A")["cash_entry"] == "1000.00"
    ledger.restate(closes="2019-03-29,00200,,,25")
    assert true_ups() == {"A": "5000.00", "B": "25000.00", "C": "-12500.00"}
    ledger.given(prices="2019-04-01,ABA 2019-06,40\n2019-04-01,DEA 2019-06,51")
    ledger.close("2019-04-01")
    assert ledger.paid("date", account="B", code="DEA")["2019-04-01"] == "20000.00"  # 10 x 2,000 x (51 - 50)


CHECKS = {1: as_format_1, 2: as_format_2}


def opens_whole(ledger, number):
    last = (FROZEN / f"format-{number}" / "journal.jsonl").read_bytes().splitlines()[-1]
    assert (ledger.status().hash, ledger.verify().faults) == (json.loads(last)["hash"], ())
    CHECKS[number](ledger)
    assert ledger.verify().faults == ()


@pytest.mark.parametrize("number", range(1, FORMAT + 1))
def test_a_frozen_journal_opens_whole(stored, number):
    stored.restore(FROZEN / f"format-{number}" / "journal.jsonl")
    opens_whole(stored, number)


@pytest.mark.parametrize("number", range(1, FORMAT + 1))
def test_a_frozen_sqlite_file_opens_whole(books, number):
    Path(books.db).write_bytes(lzma.decompress((FROZEN / f"format-{number}" / "ledger.db.xz").read_bytes()))
    opens_whole(books, number)

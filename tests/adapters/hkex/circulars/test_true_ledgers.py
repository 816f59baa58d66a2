"""A ledger that has the circular's terms in other words has no break."""

import pytest

from tests.adapters.cli.test_draft import breaks
from tests.adapters.hkex.circulars.made_up import BONUS, circular
from tests.support.samples import save
from tests.support.terms import CONTRACTS, action

MERGER = circular(
    "Merger: 0.5 share of Bead Limited (00200) plus HK$2.00 in cash for each Abacus share",
    dates="Last Trading Day 5 March 2019\nEffective date 6 March 2019",
)


@pytest.mark.parametrize(
    ("cash", "last_day", "differing"),
    [(4, "5 March", set()), (2, "5 March", {"old_shares", "new_shares"}), (4, "1 March", {"last_trading_date"})],
)
def test_a_mergers_cash_scales_with_its_shares_and_its_last_day_is_the_eve(books, cash, last_day, differing):
    books.given(contracts=CONTRACTS, action=action("merger", into="00200", old_shares=2, new_shares=1, cash=cash))
    assert {what.split()[1] for what, *_ in breaks(books, MERGER.replace("5 March", last_day))} == differing


def test_a_ledger_without_tiers_gets_one_note_and_none_on_drafted_files(books):
    books.given(contracts="ABC,future,00100,1000", action=action("bonus", old_shares=4, new_shares=1))
    rest = "Standard ABC and ABB will be transferred to ABA and ABE respectively. The fee of ABA is tier 2."
    found = books.reconcile(save(books.folder, circular(BONUS, rest, codes="ABC and ABB"), "c.txt"))
    assert not found.breaks and "was given no tier" in str(found.notes) and "left blank" not in str(found.notes)

"""HKEX's own reports raise a doubt only for an action that the ledger was not given."""

import pytest

from tests.support.books import MARKET
from tests.support.terms import action

pytestmark = pytest.mark.skipif(not MARKET.is_dir(), reason="HKEX's reports are not part of the project")


@pytest.mark.parametrize("is_given", [True, False])
def test_a_class_that_is_new_today(books, is_given):
    terms = {"special_dividend": "7.50", "ordinary_dividend": "0.77"}
    dividend = action("special_dividend", "2017-08-18", "", "HEH>HEC", underlying="00006", **terms)
    books.given(contracts="HEH,option,00006,500", trades="T1,2017-08-17,A,HEH 2017-09 C 80.00,buy,2,1")
    books.given(closes="2017-08-17,00006,78.25", **({"action": dividend} if is_given else {}))
    books.load(MARKET / "dqe170817.zip", strict=True)
    books.close("2017-08-17", strict=True)
    doubts = books.load(MARKET / "dqe170818.zip").doubts
    assert [(doubt.name, doubt.at_stake) for doubt in doubts] == ([] if is_given else [("missed_action", 80_000)])
    if not is_given:
        assert books.load(MARKET / "dqe170818.zip").doubts == ()
        with books.refuses("missed_action", "strict"):
            books.close("2017-08-18", strict=True)


def test_a_class_that_the_ledgers_first_report_had_is_not_doubted_in_a_later_one(books):
    """GAB and HKA are in the report of 8 June, HKA for the first time. COC came on the 11th."""
    contracts = "COG,option,02007,5000\nGAC,option,02238,4000\nHKG,option,00003,1000"
    books.given(contracts=contracts, trades="T1,2018-06-08,A,COG 2018-09 C 16.00,buy,2,1.5")
    assert books.load(MARKET / "dqe180608.zip").doubts == ()
    assert [doubt.codes for doubt in books.load(MARKET / "dqe180619.zip").doubts] == [("COC",)]
    assert books.verify().faults == ()


def test_a_class_that_hkex_goes_on_printing_is_mentioned_once(books):
    """The offer is made up."""
    offer = action("privatisation", "2018-06-11", "", "HEH", underlying="00006", cash_price=55)
    books.given(contracts="HEH,option,00006,500", trades="T1,2018-06-08,A,HEH 2018-09 C 55.00,buy,2,1", action=offer)
    said = []
    for day in ("2018-06-19", "2018-06-20"):
        said += books.load(MARKET / f"dqe{day[2:].replace('-', '')}.zip").warnings
        said += (warning for closed in books.close(day) for warning in closed.warnings)
    assert [warning.partition(" but")[0] for warning in said] == ["2018-06-19: HEH is still priced,"]

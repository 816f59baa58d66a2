from decimal import Decimal
from fractions import Fraction
from typing import Literal

import pytest

from exdate.domain.actions import Action
from exdate.domain.actions.terms import Shares
from tests.support.terms import CONTRACTS, action, daily, terms_of

JUNE = ("ABC", "2019-06", "ABA")


@pytest.fixture
def eve(books):
    """A is long 2 June futures. On the eve, 5 March, they settle at 50.00 and S = 50.00."""
    books.given(
        contracts=CONTRACTS,
        trades="T1,2019-03-04,A,ABC 2019-06,buy,2,50",
        prices=daily("ABC 2019-06", 4, 50, 50),
        closes="2019-03-04,00100,48\n2019-03-05,00100,50\n2019-03-05,00300,8",
    )
    return books


@pytest.mark.parametrize(
    ("kind", "terms", "expected"),
    [
        # HKEX has published the first five ratios.
        ("bonus", {"new_shares": 1, "old_shares": 10}, "0.9091 45.46 1099.8680"),
        ("bonus", {"new_shares": 3, "old_shares": 10}, "0.7692 38.46 1300.0520"),
        ("bonus", {"new_shares": 1, "old_shares": 5}, "0.8333 41.67 1199.9040"),
        ("split", {"old_shares": 1, "new_shares": 2}, "0.5000 25.00 2000.0000"),
        ("consolidation", {"old_shares": 5, "new_shares": 1}, "5.0000 250.00 200.0000"),
        ("special_dividend", {"special_dividend": "4.80", "ordinary_dividend": 2}, "0.9000 45.00 1111.1111"),
        ("rights", {"old_shares": 4, "new_shares": 1, "subscription_price": 25}, "0.9000 45.00 1111.1111"),
        (
            "rights",
            {"old_shares": 4, "new_shares": 1, "subscription_price": 25, "ordinary_dividend": 5},
            "0.9200 46.00 1086.9565",
        ),
        ("bonus_warrants", {"warrant_value": "2.40", "ordinary_dividend": 2}, "0.9500 47.50 1052.6316"),
        ("in_specie", {"distributed": "00300", "old_shares": 4, "new_shares": 1}, "0.9600 48.00 1041.6667"),
        ("merger", {"into": "00300", "old_shares": 1, "new_shares": 2}, "0.5000 25.00 2000.0000"),
        ("merger", {"into": "00300", "old_shares": 1, "new_shares": 2, "cash": 10}, "0.4000 20.00 2500.0000"),
        ("lot_change", {"new_size": 500}, "1.0000 50.00 1000.0000"),
    ],
)
def test_each_kind_has_its_ratio_and_keeps_the_contract_count(eve, kind, terms, expected):
    eve.given(action=action(kind, **terms))
    eve.close("2019-03-05")
    assert terms_of(eve) == {JUNE: expected}
    assert eve.held() == {("A", "ABA 2019-06"): (2, 0)}


def test_a_ratio_stays_exact_until_the_exchanges_rounding(eve):
    # (1 + 33.334 / 50) / 2 = 0.83334. With C / S rounded to 0.6667 first, it would be 0.8334.
    eve.given(action=action("rights", old_shares=1, new_shares=1, subscription_price="33.334"))
    eve.close("2019-03-05")
    assert eve.adjustments()[0].ratio == Decimal("0.8333")


def test_rights_above_the_share_price_adjust_nothing(eve):
    eve.given(action=action("rights", old_shares=4, new_shares=1, subscription_price=55))
    assert "nothing is adjusted" in eve.close("2019-03-05")[-1].warnings[0]
    assert eve.held() == {("A", "ABC 2019-06"): (2, 0)}


def test_after_a_lot_change_the_standard_code_has_the_new_size(eve):
    eve.given(
        action=action("lot_change", new_size=500),
        trades="T2,2019-03-06,A,ABC 2019-06,buy,1,50",
        prices=daily("ABC 2019-06", 6, 51),
    )
    eve.close("2019-03-06")
    assert eve.paid("code") == {"ABA": "2000.00", "ABC": "500.00"}


def test_a_privatisation_settles_futures_at_its_price_and_options_at_intrinsic_value(eve):
    options = "O1,2019-03-04,A,ABC 2019-06 C 52.00,sell,1,0\nO2,2019-03-04,A,ABC 2019-06 P 52.00,buy,1,0"
    eve.given(
        action=action("privatisation", "2019-03-08", futures="", cash_price=55, last_trading_date="2019-03-05"),
        trades=options,
    )
    eve.close("2019-03-08")
    assert eve.paid("series", "kind", "value_date") == {
        ("ABC 2019-06", "final_settlement", "2019-03-11"): "10000.00",
        ("ABC 2019-06 C 52.00", "final_settlement", "2019-03-11"): "-3000.00",
    }
    assert eve.held() == {}
    with eve.refuses("company_gone"):
        eve.given(trades="T9,2019-03-11,A,ABC 2019-06,buy,1,50")


def test_a_published_ratio_wins_with_a_warning_where_it_differs(eve):
    eve.given(action=action("special_dividend", special_dividend=5, ratio="0.8"))
    [warning] = eve.close("2019-03-05")[-1].warnings
    assert "0.8" in warning and "gives 0.9000" in warning
    assert terms_of(eve) == {JUNE: "0.8000 40.00 1250.0000"}


def test_a_published_ratio_needs_no_share_price(books):
    books.given(contracts=CONTRACTS, trades="T1,2019-03-05,A,ABC 2019-06,buy,2,50", prices=daily("ABC 2019-06", 5, 50))
    books.given(action=action("special_dividend", special_dividend=5))
    with books.refuses("ratio_missing"):
        books.close("2019-03-05")
    books.given(action=action("special_dividend", special_dividend=5, ratio="0.9"))
    books.close("2019-03-05")
    assert terms_of(books) == {JUNE: "0.9000 45.00 1111.1111"}


def test_published_terms_win_and_make_their_series_known(eve):
    eve.given(
        action=action("split", old_shares=1, new_shares=2),
        terms="act,ABC 2019-06,25.01,1999.2\nact,ABC 2019-09,26,2000,52",
    )
    eve.close("2019-03-05")
    assert terms_of(eve) == {JUNE: "0.5000 25.01 1999.2000", ("ABC", "2019-09", "ABA"): "0.5000 26.00 2000.0000"}
    with eve.refuses("adjustment_final"):
        eve.correct(terms="act,ABC 2019-06,25.02,1998")


@pytest.mark.parametrize(("dividend", "close", "warned"), [("0.32", "15.88", False), ("0.31", "15.88", True)])
def test_a_special_dividend_under_two_percent_is_warned_of(eve, dividend, close, warned):
    recorded = eve.given(action=action("special_dividend", special_dividend=dividend, announcement_close=close))
    assert any("under 2%" in warning for warning in recorded.warnings) == warned


def test_a_second_adjustment_starts_from_the_adjusted_size_and_an_empty_code_is_reused(eve):
    eve.given(
        action=action("bonus", old_shares=10, new_shares=1),
        action2=action("split", "2019-03-07", "ABC>ABB ABA>ABD", id="second", old_shares=1, new_shares=2),
        action3=action("split", "2019-03-08", "ABD>ABA", id="third", old_shares=1, new_shares=2),
        prices=daily("ABC 2019-06", 6, 46, 23),
    )
    eve.close("2019-03-07")
    assert [(row.code, row.size) for row in eve.positions(as_of="2019-03-06")] == [("ABD", Decimal("2199.7360"))]
    assert [(row.code, row.size) for row in eve.positions()] == [("ABA", Decimal("4399.4720"))]


def test_a_month_that_expires_on_the_eve_is_settled_and_not_moved(books):
    books.given(contracts=CONTRACTS, trades="T1,2019-03-28,A,ABC 2019-03,buy,1,50", prices=daily("ABC 2019-03", 28, 51))
    books.given(action=action("split", "2019-03-29", old_shares=1, new_shares=2))
    books.close("2019-03-28")
    assert (books.paid("kind"), books.adjustments()) == ({"final_settlement": "1000.00"}, [])


def test_terms_can_be_amended_or_withdrawn_until_they_are_used(eve):
    eve.given(
        action=action("split", old_shares=1, new_shares=2),
        action2=action("split", futures="ABA>ABZ", id="off", old_shares=1, new_shares=5),
    )
    eve.cancel("off", reason="called off")
    eve.close("2019-03-04")
    eve.given(action=action("split", old_shares=1, new_shares=4))
    eve.close("2019-03-05")
    assert terms_of(eve) == {JUNE: "0.2500 12.50 4000.0000"}
    with eve.refuses("adjustment_final"):
        eve.given(action=action("split", old_shares=1, new_shares=3))
    with eve.refuses("adjustment_final"):
        eve.cancel("act", reason="too late")


def test_loading_the_first_terms_again_does_not_undo_an_amendment(eve):
    first = eve.file("action", action("split", old_shares=1, new_shares=2))
    eve.load(first)
    eve.given(action=action("split", old_shares=1, new_shares=4))
    assert eve.load(first).repeated == 1
    eve.close("2019-03-05")
    assert eve.adjustments()[0].ratio == Decimal("0.25")


def test_a_merger_withdrawn_in_its_suspension_lets_the_code_trade_again(eve):
    eve.given(
        action=action("merger", "2019-03-15", into="00300", old_shares=1, new_shares=2, last_trading_date="2019-03-05")
    )
    eve.close("2019-03-06")
    assert [row.status for row in eve.positions()] == ["suspended"]
    eve.cancel("act", reason="the vote failed")
    eve.given(trades="T2,2019-03-07,A,ABC 2019-06,buy,1,50", prices=daily("ABC 2019-06", 7, 50))
    eve.close("2019-03-07")
    assert [(row.code, row.long, row.status) for row in eve.positions()] == [("ABC", 3, "trading")]
    assert eve.verify().ok


def test_a_new_kind_is_one_small_class(eve):
    class Scrip(Action):
        kind: Literal["scrip"] = "scrip"
        percent: Shares

        def figures(self, close, eve):
            return {"p": self.percent}

        def compute(self, f):
            return Fraction(100) / (100 + f["p"])

    try:
        eve.given(action=action("scrip", percent=25))
        eve.close("2019-03-05")
        assert terms_of(eve) == {JUNE: "0.8000 40.00 1250.0000"}
    finally:
        del Action.kinds["scrip"]

"""What else can happen in a spin-off's suspension. S = 50, the estimate is 10 and the entitlement 12."""

import pytest

from exdate import CloseRefused
from tests.support.books import workings_of
from tests.support.terms import CONTRACTS, SPIN_OFF_BOOK, action, daily, spin_off, terms_of

SPLIT = action("split", "2019-03-28", "ABC>ABS", id="split", old_shares=1, new_shares=2)
HALVED = {**SPIN_OFF_BOOK, "prices": daily("ABC 2019-03", 26, 50, 40, 20) + daily("ABC 2019-06", 26, 50, 40, 20, 20)}
CALL = {
    **SPIN_OFF_BOOK,
    "trades": "T1,2019-03-26,A,ABC 2019-03 C 45.00,buy,2,5\nT2,2019-03-26,B,ABC 2019-03 C 45.00,sell,2,5",
}


def stops(books, day):
    with pytest.raises(CloseRefused) as caught:
        books.close(day)
    return {problem.name for problem in caught.value.problems}, str(caught.value)


@pytest.mark.parametrize("ratio", [None, "0.76"])
def test_a_split_of_the_parent_makes_no_money(books, ratio):
    books.given(**HALVED, action=spin_off(ratio=ratio), action2=SPLIT)
    names, said = stops(books, "2019-03-28")
    assert names == {"price_missing"} and "split has changed" in said
    books.given(prices=daily("ABT 2019-03", 28, 50) + daily("ABT 2019-06", 28, 50, 50))
    assert stops(books, "2019-03-29")[0] == {"terms_needed"}
    books.given(terms="act,ABT 2019-06,19,2631.5789")
    books.close("2019-03-29")
    assert books.paid("kind") == {"true_up": "4000.00"}  # (12 - 10) x 1000 x 2, as without the split
    assert terms_of(books)["ABT", "2019-06", "ABA"].endswith("19.00 2631.5789")
    assert books.verify().ok


def test_an_option_is_not_exercised_into_shares_that_have_changed(books):
    split = action("split", "2019-03-28", "", "ABC>ABS", id="split", old_shares=1, new_shares=2)
    books.given(**CALL, action=spin_off(futures="", options="ABC>ABT>ABA"))
    books.given(action=split)
    assert stops(books, "2019-03-28")[0] == {"terms_needed"}
    books.given(exercises="E1,2019-03-28,A,ABT 2019-03 C 45.00,abandon,2\nE2,2019-03-28,B,ABT 2019-03 C 45.00,assign,0")
    books.close("2019-03-28")
    assert books.deliveries() == books.positions() == []


def test_the_entitlement_on_exercised_options_can_be_paid_in_cash(books):
    terms = spin_off(options="ABC>ABT>ABA", option_entitlement="cash")
    books.given(**CALL, action=terms, exercises="E1,2019-03-28,B,ABT 2019-03 C 45.00,assign,2")
    books.close("2019-03-29")
    # 1000 x 12 x 2
    assert books.paid("account", "value_date", kind="true_up") == {
        ("A", "2019-04-01"): "24000.00",
        ("B", "2019-04-01"): "-24000.00",
    }
    assert {row.stock for row in books.deliveries()} == {"00100"}
    assert [workings_of(each) for each in books.explain_cash(kind="true_up")] == [24000, -24000]


def test_without_automatic_exercise_only_a_row_exercises(books):
    terms = "auto_exercise = false\n" + spin_off(options="ABC>ABT>ABA")
    books.given(**CALL, action=terms, exercises="E1,2019-03-28,A,ABT 2019-03 C 45.00,exercise,1")
    [*_, expiry] = books.close("2019-03-28")
    assert [(row.account, row.shares) for row in books.deliveries()] == [("A", 1000)]
    assert "lapses" in expiry.warnings[0]
    with books.refuses("term_already_used"):
        books.given(action=terms.replace("false", "true"))


@pytest.mark.parametrize("prices", ["", daily("ABC 2019-03", 26, 50, 40, 41)], ids=["unpriced", "priced"])
def test_a_ledger_can_start_with_a_true_up_pending(books, prices):
    books.given(
        contracts=CONTRACTS,
        action=spin_off(),
        closes=SPIN_OFF_BOOK["closes"],
        prices=prices + daily("ABC 2019-06", 26, 50, 40, 41, 42),
        openings="2019-03-29,A,ABT 2019-03,2,0,51\n2019-03-29,B,ABT 2019-03,0,5,51\n2019-03-29,C,ABT 2019-03,0,0",
    )
    books.close("2019-03-29")
    assert books.paid("account", "kind") == {("A", "true_up"): "4000.00", ("B", "true_up"): "-10000.00"}
    assert [workings_of(each) for each in books.explain_cash()] == [4000, -10000]
    books.correct(openings="2019-03-29,A,ABT 2019-03,0,0")
    assert books.paid("account") == {"B": "-10000.00"}
    assert books.verify().ok


def test_a_month_that_expired_before_the_suspension_awaits_nothing(books):
    books.given(**SPIN_OFF_BOOK, action=spin_off())
    with books.refuses("series_expired"):
        books.given(openings="2019-03-29,B,ABT 2019-02,2,0,51")


def test_an_opening_position_in_a_temporary_code_has_the_standard_size(books):
    books.given(
        contracts=CONTRACTS,
        action=spin_off(),
        closes=SPIN_OFF_BOOK["closes"],
        prices=daily("ABC 2019-06", 28, 41, 42),
        openings="2019-03-28,A,ABT 2019-06,3,0,50",
    )
    books.close("2019-03-28")
    assert books.paid("kind") == {"variation": "3000.00"}  # (41 + 10 - 50) x 1000 x 3

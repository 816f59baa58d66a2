"""Actions that meet. A is long 10 June futures at 100, and S is 100."""

import pytest

from tests.support.terms import CONTRACTS, action, daily, spin_off, terms_of

BONUS = {"kind": "bonus", "old_shares": 2, "new_shares": 1}
DIVIDEND = {"kind": "special_dividend", "special_dividend": "7.77"}
LONG_10 = {
    "contracts": CONTRACTS,
    "trades": "T1,2019-03-04,A,ABC 2019-06,buy,10,100",
    "prices": daily("ABC 2019-06", 4, 100, 100),
    "closes": "2019-03-05,00100,100",
}


def test_ratios_into_one_code_are_multiplied_exactly_and_rounded_once(books):
    books.given(**LONG_10, action=action(id="a", **BONUS), action2=action(id="b", **DIVIDEND))
    books.close("2019-03-05")
    # 2/3 x 0.9223 = 0.614866..., where 0.6667 x 0.9223 would give 0.614897
    assert terms_of(books) == {("ABC", "2019-06", "ABA"): "0.6149 61.49 1626.2807"}
    assert [row.action for row in books.adjustments(action="b")] == ["a + b"]
    assert books.verify().ok


def test_rounding_each_ratio_first_would_give_another(books):
    third = {"kind": "split", "old_shares": 1, "new_shares": 3}
    books.given(
        **LONG_10, action=action(id="a", **third), action2=action("consolidation", id="b", old_shares=6, new_shares=1)
    )
    books.close("2019-03-05")
    assert terms_of(books) == {("ABC", "2019-06", "ABA"): "2.0000 200.00 500.0000"}  # not 0.3333 x 6


def test_a_rights_issue_that_does_not_adjust_leaves_the_other_ratio_alone(books):
    rights = action("rights", id="a", old_shares=1, new_shares=1, subscription_price=120)
    books.given(**LONG_10, action=rights, action2=action(id="b", **DIVIDEND))
    books.close("2019-03-05")
    assert terms_of(books) == {("ABC", "2019-06", "ABA"): "0.9223 92.23 1084.2459"}


@pytest.mark.parametrize(("first", "second"), [("a", "z"), ("z", "a")])
def test_a_chain_follows_its_legs_whatever_the_ids(books, first, second):
    books.given(**LONG_10, action=action(id=first, **DIVIDEND), action2=action(id=second, futures="ABA>ABB", **BONUS))
    books.close("2019-03-05")
    assert books.held() == {("A", "ABB 2019-06"): (10, 0)}
    assert terms_of(books)["ABA", "2019-06", "ABB"] == "0.6667 61.49 1626.2807"


@pytest.mark.parametrize(
    "second",
    [
        action(id="second", futures="ABC>ABB", **BONUS),
        spin_off(id="second", ex_date="2019-03-06"),
        action("merger", id="second", into="00900", old_shares=1, new_shares=2),
    ],
)
def test_actions_that_cannot_combine_are_refused_by_name(books, second):
    books.given(**LONG_10, action=action(id="first", **DIVIDEND))
    with books.refuses("actions_conflict") as problems:
        books.given(action=second)
    assert "first to ABA and second to" in problems[0].message


def test_legs_in_a_circle_are_refused(books):
    books.given(**LONG_10)
    with books.refuses("actions_conflict"):
        books.given(
            action=action(id="a", futures="ABA>ABB", **BONUS), action2=action(id="b", futures="ABB>ABA", **DIVIDEND)
        )


def test_a_missed_action_on_an_applied_eve_needs_a_restatement(books):
    books.given(**LONG_10, action=action(id="a", **BONUS))
    books.close("2019-03-05")
    with books.refuses("adjustment_final") as problems:
        books.correct(action=action(id="b", **DIVIDEND))
    assert "--restate" in problems[0].message
    books.restate(action=action(id="b", **DIVIDEND))
    assert terms_of(books) == {("ABC", "2019-06", "ABA"): "0.6149 61.49 1626.2807"}


@pytest.mark.parametrize(("terms", "code"), [(action(**BONUS), "ABA"), (spin_off(ex_date="2019-03-06"), "ABT")])
def test_no_position_opens_in_a_code_that_was_emptied_the_evening_before(books, terms, code):
    books.given(**LONG_10, action=terms)
    with books.refuses("code_emptied") as problems:
        books.given(openings="2019-03-06,B,ABC 2019-06,5,0,100")
    assert f"under {code}" in problems[0].message
    books.given(openings="2019-03-06,B,ABC 2019-06,0,0\n2019-03-07,B,ABC 2019-06,5,0,66")

"""A mending that could hit the wrong row, or none, says so."""

import pytest

from tests.support.terms import CONTRACTS, SPIN_OFF_BOOK, action, daily, spin_off

JUNE = "ABC 2019-06"
BONUS = action("bonus", old_shares=1, new_shares=1)


@pytest.fixture
def held(books):
    books.given(contracts=CONTRACTS, trades=f"T1,2019-03-04,A,{JUNE},buy,3,50", prices=daily(JUNE, 4, 50, 50, 25))
    return books


def test_one_of_a_seconds_share_trades_cannot_be_corrected_alone(books):
    closes = SPIN_OFF_BOOK["closes"].rpartition("\n")[0]
    first, second = "2019-03-29,09:30:00,00200,20,100", "2019-03-29,09:30:00,00200,{},100"
    books.given(**{**SPIN_OFF_BOOK, "closes": closes}, action=spin_off(), share_trades=f"{first}\n{second.format(82)}")
    books.close("2019-03-29")
    with books.refuses("row_unclear"):
        books.restate(share_trades=second.format(28))
    books.restate(share_trades=f"{first}\n{second.format(28)}")
    assert books.paid("kind")["true_up"] == "4000.00"  # (0.5 x 24 - 10) x 1000 x 2


def test_earlier_terms_that_are_passed_over_are_named(held):
    held.given(action=BONUS)
    held.given(action=action("bonus", old_shares=1, new_shares=3))
    [warning] = held.given(action=BONUS).warnings
    assert warning.startswith("act was amended") and "--correction" in warning
    assert held.correct(action=BONUS).corrected == {"action": 1}


def test_an_applied_action_under_another_id_is_pointed_to_its_own(held):
    held.given(action=BONUS)
    held.close("2019-03-06")
    with held.refuses("adjustment_final") as problems:
        held.given(action=BONUS.replace('"act"', '"Act"'))
    assert "If this file corrects it, give it that id" in problems[0].message


def test_a_correction_that_replaces_no_opening_position_says_so(held):
    held.given(openings=f"2019-03-04,C1,{JUNE},5,0,50")
    held.close("2019-03-04")
    [warning] = held.correct(openings=f"2019-03-04,C2,{JUNE},5,0,50").warnings
    assert "adds 1 opening position" in warning
    assert held.correct(openings=f"2019-03-04,C2,{JUNE},6,0,50").warnings == ()


def test_restating_a_contract_says_that_a_later_fee_tier_now_holds_from_the_start(books):
    tier = "ABC,future,00100,1000,,,{}".format
    books.given(contracts=tier(3), trades=f"T1,2019-03-04,A,{JUNE},buy,10,50", prices=daily(JUNE, 4, 50))
    books.close("2019-03-04")
    books.correct(contracts=tier(1))
    assert "had changed from 3 to 1" in books.restate(contracts=tier(1)).warnings[0]
    assert books.paid("kind") == {"fee": "-30.00"}


def test_a_stock_in_an_id_needs_no_leading_zeros(held):
    held.given(closes="2019-03-04,00100,50")
    assert held.cancel("2019-03-04 100 close", reason="another share's").cancelled == {"share price": 1}


def test_a_transfer_in_a_code_that_has_moved_names_the_new_one(held):
    held.given(action=BONUS)
    with held.refuses("moves_more_than_held") as problems:
        held.given(transfers=f"M1,2019-03-06,A,B,{JUNE},1,0")
    assert "moved ABC to ABA" in problems[0].message


def test_a_correction_from_an_old_file_names_the_correction_that_it_undoes(held):
    held.close("2019-03-05")
    assert held.correct(trades=f"T1,2019-03-04,A,{JUNE},buy,4,50").warnings == ()
    [warning] = held.restate(trades=f"T1,2019-03-04,A,{JUNE},buy,3,50").warnings
    assert "puts 1 row (T1) back" in warning
    assert held.held() == {("A", JUNE): (3, 0)}


def test_a_changed_fee_tier_says_which_days_it_reaches(books):
    tier = "ABC,future,00100,1000,,,{}".format
    books.given(contracts=tier(2), trades=f"T1,2019-03-04,A,{JUNE},buy,10,50", prices=daily(JUNE, 4, 50, 50))
    assert books.correct(contracts=tier(3)).warnings == ()
    books.close("2019-03-04")
    [warning] = books.correct(contracts=tier(1)).warnings
    assert "from 3 to 1 after 2019-03-04" in warning and "--restate" in warning
    books.close("2019-03-05")
    assert books.reopen("2019-03-05", reason="early").warnings == ()
    [warning] = books.reopen("2019-03-04", reason="early").warnings
    assert "correct it to 3, close through 2019-03-04" in warning
    books.correct(contracts=tier(3))
    books.close("2019-03-04")
    assert books.paid("kind") == {"fee": "-5.00"}  # 10 contracts at HK$0.50

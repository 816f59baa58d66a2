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


def test_a_missing_input_is_asked_for_once_and_strands_no_sound_row(books):
    dividend = action("special_dividend", special_dividend=25)
    books.given(
        contracts=CONTRACTS,
        action=BONUS,
        trades=f"T1,2019-03-04,A,{JUNE},buy,3,50\nT2,2019-03-07,A,ABA 2019-06,sell,1,25",
        prices=daily(JUNE, 4, 50, 50, 25, 25),
    )
    books.close("2019-03-07")
    with books.refuses("ratio_missing") as problems:
        books.restate(action=dividend)
    [problem] = problems
    assert "the close of 00100 on 2019-03-05" in problem.message and "this same command" in problem.message
    books.restate(action=dividend, closes="2019-03-05,00100,50")
    assert books.held() == {("A", "ABA 2019-06"): (2, 0)}


def test_a_price_that_many_days_rest_on_is_asked_for_once(books):
    books.given(**SPIN_OFF_BOOK, action=spin_off())
    books.close("2019-03-28")
    with books.refuses("price_missing") as problems:
        books.cancel("2019-03-27 00100 close", reason="another share's")
    assert len(problems) == 1


def test_a_stranded_row_is_named_by_the_id_that_cancels_it(held):
    held.given(action=BONUS, transfers="M1,2019-03-06,A,B,ABA 2019-06,1,0\nM2,2019-03-07,A,B,ABA 2019-06,1,0")
    held.close("2019-03-06")
    with held.refuses("unknown_code", "rows_stranded") as problems:
        held.cancel("act", reason="another share's", restate=True)
    assert "row M1:" in problems[0].message and "row M2:" in problems[1].message
    held.cancel("act", "M1", "M2", reason="another share's", restate=True)
    assert held.held() == {("A", JUNE): (3, 0)}


def test_a_strike_in_an_id_needs_no_trailing_zeros(held):
    held.given(openings=f"2019-03-04,B,{JUNE} C 60.00,5,0")
    assert held.cancel(f"2019-03-04 {JUNE} C 60 of B", reason="not ours").cancelled == {"opening position": 1}


@pytest.mark.parametrize("key", ["ABC", "A", "2019-03-12"])
def test_cancelling_standing_data_points_to_a_correction(held, key):
    held.given(accounts="A,house", calendar="2019-03-12,closed")
    with held.refuses("unknown_id") as problems:
        held.cancel(key, reason="a slip")
    assert "--correction" in problems[0].message


def test_every_stranded_trade_is_named_however_many_share_the_cause(held):
    ids = [f"S{n}" for n in range(14)]
    trades = (f"{key},2019-03-0{6 + n % 2},B,ABA 2019-06,buy,1,25" for n, key in enumerate(ids))
    held.given(action=BONUS, trades="\n".join(trades), prices=daily(JUNE, 7, 25))
    held.close("2019-03-07")
    with held.refuses("unknown_code", "rows_stranded") as problems:
        held.cancel("act", reason="another share's", restate=True)
    assert [key for key in ids if not any(f"trade {key}:" in each.message for each in problems)] == []


FULL, DRAFTED = "XYZ,future,9,500,,7000,", "XYZ,future,9,500,,,"


@pytest.mark.parametrize("loads", [[(FULL, DRAFTED)], [(DRAFTED, FULL)], [(FULL,), (DRAFTED,)]])
def test_a_contract_that_only_leaves_a_limit_blank_is_a_repeat(books, loads):
    for tables in loads:
        books.load(*(books.file("contracts", table) for table in tables))
    books.given(trades="T1,2019-03-04,A,XYZ 2019-06,buy,3,50", prices=daily("XYZ 2019-06", 4, 50))
    books.close("2019-03-04")
    assert [row.limit for row in books.limits()] == [7000]
    with books.refuses("row_differs"):
        books.given(contracts=DRAFTED.replace("500", "50"))
    [warning] = books.correct(contracts=DRAFTED).warnings
    assert "takes away the position limit (7000 of XYZ" in warning

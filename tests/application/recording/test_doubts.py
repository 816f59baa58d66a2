"""When a doubt is raised, who is asked, and what becomes of it."""

import pytest

from exdate import CloseRefused, Refused
from tests.support.books import Books
from tests.support.terms import CONTRACTS, action, daily

JUNE = "ABC 2019-06"
SLIP, RIGHT = daily(JUNE, 5, 500), daily(JUNE, 5, 51)


@pytest.fixture
def held(books):
    books.given(contracts=CONTRACTS, trades=f"T1,2019-03-04,A,{JUNE},buy,3,50", prices=daily(JUNE, 4, 50))
    books.close("2019-03-04")
    return books


def statuses(books, **query):
    return [(row.name, row.status) for row in books.doubts(**query)]


def test_a_doubt_is_recorded_once_and_the_journal_verifies(new_database, tmp_path):
    with Books(new_database(), tmp_path) as books:
        books.given(contracts=CONTRACTS, trades=f"T1,2019-03-04,A,{JUNE},buy,3,50", prices=daily(JUNE, 4, 50))
        assert len(books.given(prices=SLIP).doubts) == 1
        assert books.given(trades="T2,2019-03-05,B,ABC 2019-06 C 50,buy,1,2").doubts == ()
        *_, day = books.close("2019-03-05")
        assert (day.doubts, len(day.earlier_doubts)) == ((), 1)
        assert books.correct(trades=f"T1,2019-03-04,A,{JUNE},buy,4,50").doubts == ()
        books.rebuild()
        assert statuses(books) == [("price_jump", "open")]
        assert books.verify().faults == ()


def test_strict_refuses_a_load_and_the_close_of_a_day_that_a_load_left_in_doubt(held):
    with held.refuses("price_jump", "strict"):
        held.load(held.file("prices", SLIP), strict=True)
    held.given(prices=SLIP)
    with held.refuses("price_jump", "strict"):
        held.close("2019-03-05", strict=True)
    before = held.status().sequence
    held.correct(prices=RIGHT)
    held.close("2019-03-05", strict=True)
    assert statuses(held) == [("price_jump", "corrected")]
    assert statuses(held, known_at=before) == [("price_jump", "open")]


def test_a_question_holds_no_lock_and_a_no_writes_nothing(held):
    def declines(doubts):
        with Books(held.db, held.folder) as other:
            other.given(closes="2019-03-05,00200,7")
        return False

    with pytest.raises(Refused, match="1 doubt not confirmed"):
        held.load(held.file("prices", SLIP), confirm=declines)
    assert held.doubts() == []
    assert held.given(prices=RIGHT).new == {"settlement price": 1}


def test_a_yes_is_recorded_and_satisfies_a_strict_close(held):
    asked = []
    held.load(held.file("prices", SLIP), confirm=lambda doubts: not asked.append(doubts))
    held.close("2019-03-05", strict=True)
    assert (len(asked), statuses(held)) == (1, [("price_jump", "confirmed")])


def test_the_close_asks_what_a_script_left_unanswered_and_posts_once(held):
    held.given(prices=daily(JUNE, 5, 50, 500), trades=f"T2,2019-03-06,A,{JUNE},buy,1,500")
    with pytest.raises(CloseRefused) as refused:
        held.close("2019-03-06", confirm=lambda doubts: False)
    assert [str(day.date) for day in refused.value.closed] == ["2019-03-05"]
    held.reopen("2019-03-05", reason="so that the next close asks on its second day")
    held.close("2019-03-06", confirm=lambda doubts: True)
    assert (held.paid("account"), held.held()) == ({"A": "1350000.00"}, {("A", JUNE): (4, 0)})
    assert statuses(held) == [("price_jump", "confirmed")]
    assert held.verify().faults == ()


def test_a_dry_run_shows_doubts_and_asks_nothing(held):
    recorded = held.load(held.file("prices", SLIP), dry_run=True, confirm=pytest.fail)
    assert (len(recorded.doubts), held.doubts()) == (1, [])


def test_a_trade_is_doubted_by_the_load_that_brings_the_price_and_a_later_one_alone(held):
    assert held.given(trades=f"T2,2019-03-05,A,{JUNE},buy,1,5.1").doubts == ()
    assert [doubt.doubted[0].key for doubt in held.given(prices=RIGHT).doubts] == ["T2"]
    assert [doubt.doubted[0].key for doubt in held.given(trades=f"T3,2019-03-05,B,{JUNE},buy,1,510").doubts] == ["T3"]
    assert held.close("2019-03-05")[0].doubts == ()
    held.cancel("T2", reason="never traded")
    assert statuses(held) == [("trade_price", "corrected"), ("trade_price", "open")]
    assert statuses(held, account="B") == [("trade_price", "open")]


def test_a_doubt_that_a_later_input_explains_is_cleared(held):
    held.given(prices=daily(JUNE, 5, 50, 25))
    held.given(action=action("bonus", old_shares=1, new_shares=1))
    held.close("2019-03-06", strict=True)
    assert statuses(held) == [("price_jump", "cleared")]


def test_a_restatement_clears_the_doubt_that_a_missed_action_caused(held):
    held.given(contracts="XYZ,future,00300,1000", prices=daily(JUNE, 5, 25) + daily("XYZ 2019-06", 5, 50, 5))
    held.given(prices=daily(JUNE, 6, 25))
    held.close("2019-03-06")
    held.correct(trades=f"T1,2019-03-04,A,{JUNE},buy,4,50")
    assert statuses(held) == [("price_jump", "open")] * 2
    held.restate(action=action("bonus", "2019-03-05", old_shares=1, new_shares=1))
    assert statuses(held) == [("price_jump", "cleared"), ("price_jump", "open")]
    assert held.verify().faults == ()


def test_the_close_brings_the_money_at_stake_up_to_date(held):
    held.given(prices=SLIP)
    before = held.given(trades=f"T2,2019-03-05,B,{JUNE},sell,2,500").sequence
    held.close("2019-03-05")
    assert [(row.status, row.at_stake) for row in held.doubts()] == [("open", 450 * 1_000 * 5)]
    assert [row.at_stake for row in held.doubts(known_at=before)] == [450 * 1_000 * 3]


def test_a_close_that_comes_after_its_day_is_held_against_the_published_ratio(held):
    held.given(action=action("special_dividend", special_dividend=3, ratio="0.93"), prices=daily(JUNE, 5, 50))
    held.close("2019-03-05", strict=True)
    (doubt,) = held.correct(closes="2019-03-05,00100,50").doubts
    assert (doubt.name, doubt.at_stake, "0.9400" in doubt.message) == ("ratio", 1_500, True)
    assert held.correct(closes="2019-03-05,00100,42.86").doubts[0].name == "price_against_share"
    assert statuses(held)[0] == ("ratio", "corrected")


def test_a_load_does_not_doubt_what_rests_on_a_price_still_to_come(held):
    bonus = action("bonus", "2019-03-07", old_shares=1, new_shares=1)
    assert held.given(action=bonus, prices=daily(JUNE, 7, 15)).doubts == ()
    held.given(prices=daily(JUNE, 5, 40, 30))
    held.close("2019-03-07", strict=True)


def test_corrections_and_cancellations_of_closed_days_are_questioned(held):
    held.given(prices=RIGHT, trades=f"T2,2019-03-05,A,{JUNE},sell,3,51,close")
    held.close("2019-03-05")
    with held.refuses("close_on_net_account", "strict"):
        held.cancel("T1", reason="slip", strict=True)
    with held.refuses("price_jump", "trade_price", "strict"):
        held.load(held.file("prices", SLIP), correction=True, reason="slip", strict=True)
    assert {doubt.name for doubt in held.restate(prices=SLIP).doubts} == {"price_jump", "trade_price"}
    assert held.verify().faults == ()


def test_a_ratio_out_of_step_is_open_until_it_is_restated(held):
    dividend = action("special_dividend", special_dividend=10)
    held.given(action=dividend, prices=daily(JUNE, 5, 50), closes="2019-03-05,00100,48")
    held.close("2019-03-05")
    (doubt,) = held.correct(closes="2019-03-05,00100,50").doubts
    assert all(word in doubt.message for word in ("0.7917", "0.8000", "--restate", "HK$1,245.00"))
    assert held.correct(trades=f"T1,2019-03-04,A,{JUNE},buy,4,50").doubts == ()
    assert statuses(held) == [("out_of_step", "open")]
    held.restate(closes="2019-03-05,00100,50")
    assert statuses(held) == [("out_of_step", "corrected")]


def test_a_whole_file_at_the_wrong_scale_does_not_flood(held):
    months = [f"ABC {year}-{month:02}" for year in (2020, 2021) for month in range(1, 13)]
    prices = "\n".join(f"2019-03-0{day},{month},50" for day in (5, 6) for month in (JUNE, *months))
    trades = "\n".join(f"U{n},2019-03-0{5 + n // 240},A,{months[n % 24]},buy,1,5000" for n in range(480))
    doubts = held.given(prices=prices, trades=trades).doubts
    assert (len(doubts), sum(doubt.at_stake for doubt in doubts)) == (11, 480 * 4_950 * 1_000)
    assert [day.doubts for day in held.close("2019-03-06")] == [(), ()]
    assert len(held.doubts()) == 11


def test_an_action_under_a_second_id_is_doubted_at_once_and_its_advice_mends_it(held):
    held.given(action=action("bonus", id="abc-bonus", old_shares=1, new_shares=1))
    again = action("bonus", id="abc_bonus", old_shares=1, new_shares=1)
    (doubt,) = held.given(action=again).doubts
    assert all(word in doubt.message for word in ("beside abc-bonus", "0.2500", "`cancel abc_bonus`", "HK$150,000.00"))
    held.given(prices=daily(JUNE, 5, 50))
    with held.refuses("repeated_action", "strict"):
        held.close("2019-03-05", strict=True)
    held.close("2019-03-05")
    held.cancel("abc_bonus", reason="twice", restate=True, strict=True)
    assert statuses(held) == [("repeated_action", "corrected")]
    with held.refuses("repeated_action", "strict"):
        held.load(held.file("action", again), restate=True, reason="again", strict=True)


def test_a_repeated_dividend_is_doubted_before_its_ratio_is_known_and_another_kind_is_not(held):
    held.given(action=action("special_dividend", id="a", special_dividend=5))
    assert held.given(action=action("bonus", id="b", old_shares=4, new_shares=1)).doubts == ()
    (doubt,) = held.given(action=action("special_dividend", id="c", special_dividend="5.5")).doubts
    assert (doubt.name, doubt.at_stake) == ("repeated_action", None)


def test_a_percent_typed_as_a_fraction_is_doubted_until_it_is_corrected(held):
    rates = "date,code,price_scan,volatility_scan,spread_rate,short_option_minimum\n2019-03-05,ABC,{},9,600,200"
    volatilities = f"date,series,volatility\n2019-03-05,{JUNE} C 50,0.25\n2019-03-05,{JUNE} C 55,1"
    rate, volatility = held.given(option_rates=rates.format("0.05"), volatilities=volatilities).doubts
    assert ("If 5 percent" in rate.message, "If 25 percent" in volatility.message) == (True, True)
    held.given(prices=RIGHT)
    held.close("2019-03-05")
    held.correct(option_rates=rates.format(5))
    assert statuses(held) == [("small_percent", "corrected"), ("small_percent", "open")]

"""Restating and reopening. In the spin-off S = 50, the estimate is 10, the entitlement 12 and the ratio 0.76."""

import datetime as dt
import os
import random
import time
from decimal import Decimal

import pytest

from tests.support.books import Books, every_report, workings_of
from tests.support.processes import done_before_kill
from tests.support.terms import CONTRACTS, SPIN_OFF_BOOK, action, daily, spin_off, terms_of

JUNE = ("ABT", "2019-06", "ABA")
VWAP = "2019-03-29,00200,,,24"
AFTER = "2019-04-01,ABC 2019-06,40"


def with_the_wrong_vwap(books):
    closes = SPIN_OFF_BOOK["closes"].replace(",24", ",42")
    books.given(**{**SPIN_OFF_BOOK, "closes": closes, "prices": SPIN_OFF_BOOK["prices"] + AFTER}, action=spin_off())
    books.close("2019-04-01")
    return books


@pytest.fixture
def wrong(books):
    return with_the_wrong_vwap(books)


@pytest.fixture
def bonus(books):
    """A's call at 60 became one at 30, in which B has traded on a closed day and on an open one."""
    books.given(
        contracts=CONTRACTS,
        action=action("bonus", futures="", options="ABC>ABA", old_shares=1, new_shares=1),
        trades="""T1,2019-03-05,A,ABC 2019-06 C 60.00,buy,1,2
            T2,2019-03-06,B,ABA 2019-06 C 30.00,buy,1,1
            T3,2019-03-07,B,ABA 2019-06 C 30.00,buy,1,1
            T4,2019-03-08,B,ABA 2019-06 C 30.00,buy,1,1""",
    )
    books.close("2019-03-07")
    return books


def test_a_restatement_pays_the_difference_on_the_first_open_day_and_leaves_the_past_as_it_was_known(wrong):
    before, known = wrong.status().sequence, every_report(wrong)
    assert terms_of(wrong)[JUNE] == "0.5800 30.16 1724.1379"
    done = wrong.restate(closes=VWAP)
    assert terms_of(wrong)[JUNE] == "0.7600 39.52 1315.7895"
    # The true-up was (21 - 10) x 2000. The next day's variation was (40 - 30.16) x 1724.1379 x 3 = 50,896.55,
    # and should have been (40 - 39.52) x 1315.7895 x 3 = 1,894.74.
    added = [row for row in wrong.cash() if row.change]
    assert [(str(row.date), row.kind, str(row.amount)) for row in added] == [
        ("2019-03-29", "true_up", "-18000.00"),
        ("2019-04-01", "variation", "-49001.81"),
    ]
    assert {(row.value_date, row.change, row.actor, row.reason) for row in added} == {
        (dt.date(2019, 4, 2), "restated", "tester", "restated")
    }
    assert [(each.account, each.cash) for each in done.differences] == [("A", Decimal("-67001.81"))]
    assert "ratio 0.5800 is now 0.7600" in done.restated[0]
    assert all(workings_of(each) == each.row.amount for each in wrong.explain_cash())
    assert every_report(wrong, known_at=before) == known
    assert wrong.verify().ok


def test_a_plain_correction_names_both_ratios_and_can_be_restated_later(wrong):
    [warning] = (each for each in wrong.correct(closes=VWAP).warnings if "--restate" in each)
    assert "0.5800" in warning and "0.7600" in warning
    assert terms_of(wrong)[JUNE].startswith("0.5800")
    wrong.restate(closes=VWAP)
    assert terms_of(wrong)[JUNE] == "0.7600 39.52 1315.7895"
    head = wrong.status()
    assert wrong.restate(closes=VWAP).sequence == head.sequence
    assert wrong.status() == head


def test_changed_terms_without_restate_are_refused_with_both_ratios(wrong):
    with wrong.refuses("adjustment_final") as problems:
        wrong.correct(action=spin_off(entitlement_ratio="0.25"))
    assert all(word in problems[0].message for word in ("0.5800", "0.7900", "--restate"))  # (50 - 10.5) / 50


def test_the_command_shows_each_accounts_difference_first_and_marks_the_rows_afterwards(wrong):
    words, head = (
        ("load", "--correction", "--restate", "--reason", "typed 42", wrong.file("closes", VWAP)),
        wrong.status(),
    )
    assert wrong.run(*words, "--dry-run").stdout.split()[-2:] == ["A", "-67,001.81"]
    assert wrong.status() == head
    wrong.run(*words, "--actor", "night-desk")
    assert "change: restated; by: night-desk" in wrong.run("cash", "--kind", "true_up").stdout
    assert "Restated by night-desk" in wrong.run("explain", "--kind", "true_up").stdout


def test_stranded_rows_are_named_and_can_be_mended_in_the_same_command(bonus):
    right = action("bonus", futures="", options="ABC>ABA", old_shares=1, new_shares=2)
    with bonus.refuses("unknown_series", "rows_stranded") as problems:
        bonus.restate(action=right)
    assert [each.place.line for each in problems[:-1]] == [3, 4, 5]
    trades = "T2,2019-03-06,B,ABA 2019-06 C 20.00,buy,1,1\nT4,2019-03-08,B,ABA 2019-06 C 20.00,buy,1,1"
    bonus.restate(action=right, trades=trades, cancel=["T3"])
    assert bonus.held() == {("A", "ABA 2019-06 C 20.00"): (1, 0), ("B", "ABA 2019-06 C 20.00"): (1, 0)}
    assert bonus.paid("account") == {"A": "-2000.00", "B": "-3000.00"}
    assert [each.series for each in bonus.explain_position(account="A")] == [
        ["ABC 2019-06 C 60.00", "ABA 2019-06 C 20.00"]
    ]


def test_an_action_that_never_was_is_cancelled_with_its_rows_and_can_be_brought_back(bonus):
    with bonus.refuses("adjustment_final") as problems:
        bonus.cancel("act", reason="another share's")
    assert "--restate" in problems[0].message
    bonus.cancel("act", "T2", "T3", "T4", reason="another share's", restate=True)
    assert (bonus.held(), bonus.adjustments()) == ({("A", "ABC 2019-06 C 60.00"): (1, 0)}, [])
    done = bonus.restate(action=action("bonus", futures="", options="ABC>ABA", old_shares=1, new_shares=1))
    assert "bring back 1 cancelled row (act)" in done.warnings[0]
    assert bonus.held() == {("A", "ABA 2019-06 C 30.00"): (1, 0)}
    assert bonus.verify().ok


def test_a_row_without_an_id_is_cancelled_by_its_date_and_subject(wrong):
    wrong.correct(share_trades="2019-03-29,10:00,00200,24,1000")
    wrong.cancel("2019-03-29 00200 vwap", reason="never published", restate=True)
    assert terms_of(wrong)[JUNE] == "0.7600 39.52 1315.7895"


def test_a_fee_tier_changes_from_the_first_open_day_unless_it_is_restated(bonus):
    bonus.correct(contracts="ABC,option,00100,1000,,,1")
    bonus.restate(trades="T1,2019-03-05,A,ABC 2019-06 C 60.00,buy,1,2.5")
    assert bonus.paid("account", kind="fee") == {}
    bonus.restate(contracts="ABC,option,00100,1000,,,1")
    assert bonus.paid("account", kind="fee") == {"A": "-3.00", "B": "-6.00"}


@pytest.mark.parametrize("through", ["2019-03-05", "2019-03-06"])
def test_a_typhoon_day_that_was_closed_as_a_business_day_is_restated_and_back(books, through):
    books.given(
        contracts=CONTRACTS, trades="T1,2019-03-04,A,ABC 2019-06,buy,1,50", prices=daily("ABC 2019-06", 4, 50, 51, 53)
    )
    books.close(through)
    with books.refuses("day_closed"):
        books.correct(calendar="2019-03-05,closed")
    books.restate(calendar="2019-03-05,closed")
    books.close("2019-03-06")
    books.correct(prices=daily("ABC 2019-06", 4, 49))
    assert books.paid("date") == {"2019-03-04": "-1000.00", "2019-03-06": "4000.00"}
    books.restate(calendar="2019-03-05,open")
    assert books.paid("date") == {"2019-03-04": "-1000.00", "2019-03-05": "2000.00", "2019-03-06": "2000.00"}
    assert books.verify().ok


@pytest.mark.parametrize("through", ["2019-03-05", "2019-03-08"])
@pytest.mark.parametrize("told", ["never", "for the typhoon day"])
def test_an_action_is_restated_on_the_eve_that_a_late_closure_gave_it(books, through, told):
    """The 5th was closed before a typhoon took the 6th, so it did not know that it was the eve of the 7th."""
    prices = daily("ABC 2019-06", 4, 50, 51) + daily("ABC 2019-06", 7, 42, 43)
    books.given(contracts=CONTRACTS, trades="T1,2019-03-04,A,ABC 2019-06,buy,2,50", prices=prices)
    if told != "never":
        books.given(action=action("bonus", "2019-03-06", old_shares=5, new_shares=1))
    books.close("2019-03-05")
    books.given(calendar="2019-03-06,closed")
    books.close(through)
    books.restate(action=action("bonus", "2019-03-07", old_shares=4, new_shares=1))
    books.close("2019-03-08")
    assert terms_of(books) == {("ABC", "2019-06", "ABA"): "0.8000 40.80 1250.0000"}
    assert books.paid("date") == {"2019-03-05": "2000.00", "2019-03-07": "3000.00", "2019-03-08": "2500.00"}
    assert books.verify().ok


def test_a_reversal_is_explained_after_a_closure_has_moved_its_value_date(books):
    prices = daily("ABC 2019-06", 4, 51, 52)
    books.given(contracts=CONTRACTS, trades="T1,2019-03-04,A,ABC 2019-06,buy,1,50", prices=prices)
    books.close("2019-03-05")
    books.reopen("2019-03-05", reason="too early")
    books.close("2019-03-05")
    books.given(calendar="2019-03-06,closed")
    assert [workings_of(each) for each in books.explain_cash(account="A")] == [1000, 1000, -1000, 1000]


@pytest.mark.parametrize("first", ["2019-03-01", "2019-03-28", "2019-03-29"])
def test_reopened_days_close_again_to_the_right_books_on_every_value_date(wrong, tmp_path, first):
    before, known = wrong.status().sequence, every_report(wrong)
    wrong.correct(prices="2019-04-01,ABC 2019-06,41")
    wrong.reopen(first, reason="too early")
    assert (
        wrong.status().closed_through
        == {"01": None, "28": dt.date(2019, 3, 27), "29": dt.date(2019, 3, 28)}[first[-2:]]
    )
    wrong.correct(closes=VWAP, prices=AFTER)
    wrong.close("2019-04-01")
    right = Books(tmp_path / "right.db", tmp_path)
    right.given(**{**SPIN_OFF_BOOK, "prices": SPIN_OFF_BOOK["prices"] + AFTER}, action=spin_off())
    right.close("2019-04-01")
    assert wrong.paid("date", "value_date", "series", "kind") == right.paid("date", "value_date", "series", "kind")
    assert (wrong.positions(), wrong.series(), wrong.adjustments()) == (
        right.positions(),
        right.series(),
        right.adjustments(),
    )
    assert {row.reason for row in wrong.cash() if row.change == "reopened"} == {"too early"}
    assert all(workings_of(each) == each.row.amount for each in wrong.explain_cash())
    assert every_report(wrong, known_at=before) == known
    assert wrong.verify().ok


def test_only_closed_days_are_reopened_and_only_with_a_reason(wrong):
    with wrong.refuses("nothing_to_reopen"):
        wrong.reopen("2019-04-02", reason="too early")
    with wrong.refuses("bad_parameter"):
        wrong.reopen("2019-04-01", reason=" ")
    assert "Would reopen 2 days" in wrong.run("reopen", "--from", "2019-03-29", "--reason", "x", "--dry-run").stderr
    assert wrong.status().closed_through == dt.date(2019, 4, 1)


def test_an_id_used_again_is_not_met_with_advice_that_would_erase_the_first(bonus):
    with bonus.refuses("row_differs") as problems:
        bonus.given(trades="T1,2019-03-08,A,ABC 2019-06 C 60.00,buy,1,2")
    assert "--correction" not in problems[0].message and "an id of its own" in problems[0].message


@pytest.mark.parametrize(
    "step",
    [lambda books: books.restate(closes=VWAP), lambda books: books.reopen("2019-03-27", reason="x")],
    ids=["restate", "reopen"],
)
def test_a_kill_leaves_all_of_it_or_none(new_database, tmp_path, step):
    def copy():
        books = Books(new_database(), tmp_path)
        books.restore(tmp_path / "before.jsonl")
        return books

    def state(books):
        return books.status().sequence, every_report(books)

    with_the_wrong_vwap(Books(tmp_path / "wrong.db", tmp_path)).export(tmp_path / "before.jsonl")
    with copy() as books:
        none, began = state(books), time.monotonic()
        step(books)
        seconds, whole = time.monotonic() - began, state(books)
    rng, books = random.Random(0), copy()
    for _ in range(min(int(os.environ.get("EXDATE_SEEDS", 4)), 100)):
        done = done_before_kill(step, books, rng.uniform(0.3, 1.8) * seconds)
        now = state(books)
        assert now == whole if done else now in (none, whole)
        if now == whole:
            books.database.dispose()
            books = copy()
    with books:
        assert books.verify().ok


def test_a_restatement_stops_once_the_adjusted_series_have_expired(books):
    """March ends on the 28th. The ratio becomes 0.25, so 3 contracts of 4,000 shares go from 12.50 to 14."""
    prices = daily("ABC 2019-03", 26, 50) + "\n" + daily("ABA 2019-03", 27, 13, 14)
    books.given(contracts=CONTRACTS, action=action("bonus", ex_date="2019-03-27", old_shares=1, new_shares=1))
    books.given(trades="T1,2019-03-26,A,ABC 2019-03,buy,3,50", prices=prices)
    books.close("2019-04-30")
    books.restate(action=action("bonus", ex_date="2019-03-27", old_shares=1, new_shares=3))
    [carried] = [each.event for each in books.follow() if type(each.event).__name__ == "RestatementCarried"]
    assert carried.last_day == dt.date(2019, 3, 28)
    assert books.paid("code") == {"ABA": "18000.00"}
    assert books.verify().ok


def test_a_wrong_closure_that_moved_an_eve_is_restated_by_its_own_row(books):
    books.given(
        contracts=CONTRACTS,
        action=action("bonus", old_shares=1, new_shares=1),
        trades="T1,2019-03-04,A,ABC 2019-06,buy,3,50",
        prices=daily("ABC 2019-06", 4, 50, 52, 26),
    )
    books.given(calendar="2019-03-05,closed")
    books.close("2019-03-04")
    [warning] = books.correct(calendar="2019-03-05,open").warnings
    assert "the close of 2019-03-04 took 2019-03-05 as closed" in warning
    books.close("2019-03-06")
    assert "--restate" in books.correct(calendar="2019-03-05,open").warnings[0]
    assert books.restate(calendar="2019-03-05,open").warnings == ()
    assert terms_of(books) == {("ABC", "2019-06", "ABA"): "0.5000 26.00 2000.0000"}
    assert books.paid("date", "code") == {("2019-03-05", "ABC"): "6000.00"}  # (52 - 50) x 1000 x 3
    assert books.verify().ok


def test_a_wrong_closure_that_moved_an_expiry_is_restated_while_its_own_day_is_open(books):
    books.given(
        contracts=CONTRACTS,
        calendar="2019-03-29,closed",
        trades="T1,2019-03-27,A,ABC 2019-03,buy,3,50",
        prices=daily("ABC 2019-03", 27, 51, 53),
    )
    books.close("2019-03-27")
    assert books.held() == {}
    assert books.restate(calendar="2019-03-29,open").warnings == ()
    assert str(books.status().closed_through) == "2019-03-27"
    books.close("2019-03-28")
    assert books.verify().ok
    assert books.paid("date", "kind") == {
        ("2019-03-27", "variation"): "3000.00",
        ("2019-03-28", "final_settlement"): "6000.00",
    }


def test_a_day_wrongly_opened_is_restated_before_it_comes(books):
    """With Saturday the 30th open, March would end on the 29th."""
    books.given(
        contracts=CONTRACTS,
        calendar="2019-03-30,open",
        trades="T1,2019-03-28,A,ABC 2019-03,buy,3,50",
        prices=daily("ABC 2019-03", 28, 51),
    )
    books.close("2019-03-28")
    books.restate(calendar="2019-03-30,closed")
    assert books.held() == {}
    assert books.paid("date", "kind") == {("2019-03-28", "final_settlement"): "3000.00"}
    assert str(books.status().closed_through) == "2019-03-28" and books.verify().ok


def test_a_missed_closure_that_moves_an_expiry_back_is_restated_before_it_comes(books):
    books.given(contracts=CONTRACTS, trades="T1,2019-03-27,A,ABC 2019-03,buy,3,50", prices=daily("ABC 2019-03", 27, 51))
    books.close("2019-03-27")
    books.restate(calendar="2019-03-29,closed")
    assert books.held() == {}
    assert books.paid("date", "kind") == {("2019-03-27", "final_settlement"): "3000.00"}
    assert books.verify().ok

"""Bad input is refused whole, with its place, and no bad row can block a ledger."""

from pathlib import Path

import pytest

from tests.support.books import EXAMPLES
from tests.support.terms import CONTRACTS, SPIN_OFF_BOOK, action, daily, spin_off


@pytest.fixture
def suspended(books):
    books.given(**SPIN_OFF_BOOK, accounts="A,individual\nO,omnibus", action=spin_off())
    books.close("2019-03-26")
    return books


@pytest.mark.parametrize(
    ("row", "name", "column"),
    [
        ("T9,2019-03-27,A,ABT 2019-06,buy,1,50", "series_suspended", "code"),
        ("T9,2019-03-29,A,ABC 2019-03,buy,1,50", "series_expired", "expiry"),
        ("T9,2019-03-27,A,XYZ 2019-06,buy,1,50", "unknown_code", "code"),
        ("T9,2019-03-27,A,ABA 2019-06,buy,1,50", "code_not_in_use", "code"),
        ("T9,2019-04-01,A,ABA 2019-12,buy,1,50", "unknown_series", "expiry"),
        ("T9,2019-04-01,A,ABT 2019-06,buy,1,50", "code_vacated", "code"),
        ("T9,2019-04-05,A,ABC 2019-06,buy,1,50", "not_a_business_day", "date"),
        ("T9,2019-03-26,A,ABC 2019-06,buy,1,50", "day_closed", "date"),
        ("T2,2019-03-26,A,ABC 2019-06,buy,4,50", "row_differs", "quantity"),
        ("T9,2019-03-27,B,ABC 2019-06,buy,1,50", "unknown_account", "account"),
        ("T9,2019-03-27,O,ABC 2019-06,sell,1,50,close", "closes_more_than_held", "quantity"),
        ("T8,2019-03-27,A,ABC 2019-06,buy,2,50", "rows_conflict", "quantity"),
    ],
)
def test_a_bad_trade_refuses_its_whole_load(suspended, row, name, column):
    with suspended.refuses(name) as problems:
        suspended.given(trades=f"T8,2019-03-27,A,ABC 2019-06,buy,1,50\n{row}")
    [(file, line, found, _)] = [problem.place for problem in problems]
    assert (Path(file).name.startswith("trades"), line, found) == (True, 3, column)


def test_a_trade_in_a_code_that_waits_for_a_listing_date_names_it(books):
    terms = "\n".join(line for line in spin_off().splitlines() if not line.startswith("listing_date"))
    books.given(**SPIN_OFF_BOOK, action=terms)
    with books.refuses("code_not_in_use") as problems:
        books.given(trades="T9,2019-04-01,A,ABA 2019-06,buy,1,50")
    assert "act has no `listing_date`" in problems[0].message


def test_every_problem_is_listed_in_one_run(suspended):
    trades = suspended.file(
        "trades",
        """
        T5,2019-03-27,A,ABC 2019-06,buy,1,NaN
        T6,2019-03-27,A,ABC 2019-06,buy,1,-5
        T7,2019-03-27,A,ABC 2019-06,buy,1.5,50
        T8,2019-03-27,A,ABT 2019-06,buy,1,50
        T9,2019-03-27,B,ABC 2019-06,buy,1,50
        """,
    )
    before = suspended.status()
    errors = suspended.run("load", trades, status=2).stderr
    for line, column in enumerate(["price", "price", "quantity", "code", "account"], 2):
        assert f"{trades}, line {line}, column {column}: " in errors
    assert suspended.status() == before


def test_a_first_load_that_is_refused_leaves_no_ledger(stored):
    with stored.refuses("unknown_code"):
        stored.given(trades="T1,2019-03-04,A,ABC 2019-06,buy,1,50")
    assert [path.suffix for path in stored.folder.iterdir()] == [".csv"]
    assert "there is no ledger" in stored.run("positions", status=2).stderr


def test_loading_the_same_rows_again_changes_nothing(books):
    books.case("ck-hutchison-2015")
    books.cancel("T12", reason="a duplicate")
    before = books.status()
    again = books.load(EXAMPLES / "ck-hutchison-2015" / "input")
    assert (again.new, again.corrected, books.status()) == ({}, {}, before)


def test_a_spin_off_that_has_just_suspended_its_code_cannot_become_a_merger(books):
    books.given(**SPIN_OFF_BOOK, action=spin_off())
    books.close("2019-03-26")
    terms = {"into": "00200", "old_shares": 1, "new_shares": 2, "last_trading_date": "2019-03-26"}
    with books.refuses("term_already_used"):
        books.given(action=action("merger", "2019-03-29", "ABC>ABB", **terms))


@pytest.mark.parametrize(
    ("terms", "name"),
    [
        (action("split", "2019-04-02", "ABC>ABA", id="next", old_shares=1, new_shares=2), "target_code_in_use"),
        (action("split", "2019-04-02", "ABA>ABC", id="next", old_shares=1, new_shares=2), "target_code_in_use"),
        (action("split", "2019-04-05", "ABC>ABB", id="next", old_shares=1, new_shares=2), "not_a_business_day"),
        (action("special_dividend", "2019-03-29", "ABC>ABB", id="next", special_dividend=41), "ratio_not_positive"),
        (action("split", "2019-03-26", "ABC>ABB", id="next", old_shares=1, new_shares=2), "day_closed"),
        (spin_off(futures="ABC>ABU>ABA"), "term_already_used"),
    ],
)
def test_an_action_that_cannot_be_carried_out_is_refused(suspended, terms, name):
    with suspended.refuses(name):
        suspended.given(action=terms)


def test_a_contracts_size_is_fixed_once_a_closed_day_has_used_it(suspended):
    with suspended.refuses("contract_in_use"):
        suspended.correct(contracts="ABC,future,00100,500")
    assert suspended.correct(contracts="ABC,option,00100,500").corrected == {"contract": 1}


def test_a_trade_that_a_later_action_makes_impossible_is_warned_of_and_can_be_cancelled(books):
    trades = "T1,2019-03-04,A,ABC 2019-06,buy,1,50\nT2,2019-03-06,A,ABC 2019-06,buy,1,50"
    books.given(contracts=CONTRACTS, trades=trades, prices=daily("ABC 2019-06", 4, 50, 50))
    offer = books.given(action=action("privatisation", "2019-03-08", "", cash_price=55, last_trading_date="2019-03-05"))
    assert "2019-03-06 will refuse" in offer.warnings[0]
    books.close("2019-03-05")
    with books.refuses("series_suspended"):
        books.close("2019-03-06")
    books.cancel("T2", reason="keyed for the wrong day")
    assert len(books.close("2019-03-08")) == 3


def test_on_an_open_day_a_correction_simply_replaces_the_row(books):
    books.given(contracts=CONTRACTS, trades="T1,2019-03-04,A,ABC 2019-06,buy,1,50", prices=daily("ABC 2019-06", 4, 510))
    books.correct(trades="T1,2019-03-04,A,ABC 2019-06,buy,2,50", prices=daily("ABC 2019-06", 4, 51))
    books.close("2019-03-04")
    assert [row.amount for row in books.cash()] == [2000]


def test_a_correction_needs_a_reason_and_a_cancellation_a_standing_id(suspended):
    with suspended.refuses("bad_parameter"):
        suspended.load(suspended.file("trades", "T9,2019-03-26,A,ABC 2019-06,buy,1,50"), correction=True)
    with suspended.refuses("unknown_id"):
        suspended.cancel("T99", reason="none such")
    suspended.cancel("T1", reason="once")
    with suspended.refuses("already_cancelled"):
        suspended.cancel("T1", reason="twice")

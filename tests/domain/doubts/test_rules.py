"""Each doubt: where it begins, what it names, and the money at stake. ABC has 1,000 shares a contract."""

import datetime as dt
from decimal import Decimal

import pytest

from tests.support.books import CASES
from tests.support.terms import CONTRACTS, SPIN_OFF_BOOK, action, daily, spin_off

JUNE = "ABC 2019-06"
LONG_3 = {"contracts": CONTRACTS, "trades": f"T1,2019-03-04,A,{JUNE},buy,3,50"}


def raised(books, through, **tables):
    """{name: money at stake}, whichever command raised it."""
    books.given(**tables)
    books.close(through)
    rows = books.doubts()
    assert len({row.name for row in rows}) == len(rows), rows
    return {row.name: row.at_stake for row in rows}


def message(books):
    (row,) = books.doubts()
    return row.message


@pytest.mark.parametrize("case", CASES)
def test_the_cases_raise_none(books, case):
    assert books.case(case).doubts() == []


@pytest.mark.parametrize(("price", "stake"), [(55, None), (45, None), ("55.01", 15_030), ("44.99", 15_030)])
def test_the_nearest_month_is_held_against_the_share(books, price, stake):
    prices = daily(JUNE, 4, price) + daily("ABC 2019-12", 4, 60)
    found = raised(books, "2019-03-04", **LONG_3, prices=prices, closes="2019-03-04,00100,50")
    assert found == ({"price_against_share": stake} if stake else {})


@pytest.mark.parametrize(("price", "stake"), [(65, None), (35, None), ("65.01", 45_030), (5, 135_000)])
def test_a_jump_is_doubted_once_and_not_again_when_the_price_comes_back(books, price, stake):
    found = raised(books, "2019-03-06", **LONG_3, prices=daily(JUNE, 4, 50, price, 45 if price == 35 else 50))
    assert found == ({"price_jump": stake} if stake else {})


def test_a_doubt_names_the_figure_its_line_what_it_was_held_against_and_the_money(books):
    prices = books.file("prices", daily(JUNE, 4, 50, 500))
    books.given(**LONG_3)
    (doubt,) = books.load(prices).doubts
    assert str(doubt) == (
        f"{prices}, line 3: ABC 2019-06 settles at 500.00 on 2019-03-05, 900.0% above its last price, 50.00 "
        f"({prices}, line 2). HK$1,350,000.00 is at stake"
    )


def test_an_adjusted_price_is_a_last_price_too(books):
    bonus = action("bonus", "2019-03-05", old_shares=10, new_shares=10)  # 1 for 10 was meant
    found = raised(books, "2019-03-05", **LONG_3, prices=daily(JUNE, 4, 50, 45), action=bonus)
    assert found == {"price_jump": (45 - 25) * 2_000 * 3}
    assert "25.00, its price as act adjusted it by 0.5000" in message(books)


def test_an_opening_position_brings_its_last_price(books):
    opening = f"2019-03-04,A,{JUNE},0,2,5"
    found = raised(books, "2019-03-04", contracts=CONTRACTS, openings=opening, prices=daily(JUNE, 4, 50))
    assert found == {"price_jump": 90_000}


@pytest.mark.parametrize(
    ("series", "price", "stake"),
    [
        (JUNE, 65, False),
        (JUNE, "65.01", 30_020),
        (JUNE, "34.99", 30_020),
        (f"{JUNE} C 40", 5, False),
        (f"{JUNE} C 40", "4.99", 10_020),
        (f"{JUNE} P 60", "1.05", 17_900),
        (f"{JUNE} C 60", "0.01", False),
        (f"{JUNE} C 60", 0, None),
        (f"{JUNE} C 40", 105, 190_000),
        (f"{JUNE} P 40", 41, 82_000),
    ],
)
def test_a_trades_price(books, series, price, stake):
    trade, market = f"T1,2019-03-04,A,{series},sell,2,{price}", {"closes": "2019-03-04,00100,50"}
    found = raised(books, "2019-03-04", contracts=CONTRACTS, trades=trade, prices=daily(JUNE, 4, 50), **market)
    assert found == ({} if stake is False else {"trade_price": stake})


@pytest.mark.parametrize(("vwap", "stake"), [(45, None), ("45.02", 62_550)])
def test_an_entitlement_is_held_against_its_estimate(books, vwap, stake):
    book = {**SPIN_OFF_BOOK, "closes": SPIN_OFF_BOOK["closes"].replace(",,,24", f",,,{vwap}")}
    assert raised(books, "2019-03-29", **book, action=spin_off()) == ({"entitlement": stake} if stake else {})


@pytest.mark.parametrize(("price", "stake"), [("23.80", None), ("23.70", 750)])
def test_a_published_vwap_is_held_against_the_automatched_trades(books, price, stake):
    trades = f"2019-03-29,10:00,00200,{price},500\n2019-03-29,10:01,00200,10,500,X"
    found = raised(books, "2019-03-29", **SPIN_OFF_BOOK, action=spin_off(), share_trades=trades)
    assert found == ({"entitlement": stake} if stake else {})


@pytest.mark.parametrize(("ratio", "stake"), [("0.9091", None), ("0.9019", 1_080)])
def test_a_published_ratio_is_held_against_the_formula(books, ratio, stake):
    bonus = action("bonus", "2019-03-05", old_shares=10, new_shares=1, ratio=ratio)
    found = raised(books, "2019-03-04", **LONG_3, prices=daily(JUNE, 4, 50), action=bonus)
    assert found == ({"ratio": stake} if stake else {})


def test_published_terms_are_held_against_the_ratio(books):
    bonus, terms = action("bonus", "2019-03-05", old_shares=1, new_shares=1), f"act,{JUNE},25,200"
    found = raised(books, "2019-03-04", **LONG_3, prices=daily(JUNE, 4, 50), action=bonus, terms=terms)
    assert found == {"ratio": 135_000}


@pytest.mark.parametrize(
    ("series", "stake"), [("C 52.63", None), ("C 53", 6_000), ("P 47.62", None), ("P 47", 6_000), ("P 70", None)]
)
def test_an_exercise_out_of_the_money(books, series, stake):
    trade, exercise = f"T1,2019-03-04,A,{JUNE} {series},buy,2,1", f"E1,2019-03-05,A,{JUNE} {series},exercise,2"
    closes = "2019-03-05,00100,50"
    found = raised(books, "2019-03-05", contracts=CONTRACTS, trades=trade, exercises=exercise, closes=closes)
    assert found == ({"exercise": stake} if stake else {})


def test_a_close_in_the_old_code_names_the_new_one(books):
    books.given(**LONG_3, action=action("bonus", "2019-03-05", old_shares=1, new_shares=1))
    sale = f"T2,2019-03-05,A,{JUNE},sell,3,25,close"
    assert raised(books, "2019-03-05", trades=sale, prices=daily(JUNE, 4, 50, 25)) == {"close_on_net_account": 75_000}
    assert "It is long 3 of ABA 2019-06" in message(books)


@pytest.mark.parametrize(("closed", "stake"), [(5, None), (6, 50_000)])
def test_the_days_opening_trades_count_before_its_closing_ones(books, closed, stake):
    books.given(**LONG_3)
    rows = (f"sell,{closed},50,close", "buy,2,50", "sell,4,50,open")
    trades = "\n".join(f"U{n},2019-03-05,A,{JUNE},{row}" for n, row in enumerate(rows))
    found = raised(books, "2019-03-05", trades=trades, prices=daily(JUNE, 4, 50, 50))
    assert found == ({"close_on_net_account": stake} if stake else {})


def test_a_correction_that_keeps_only_the_id_is_another_trade(books):
    books.given(**LONG_3)
    assert books.correct(trades=f"T1,2019-03-05,B,{JUNE},buy,3,50").doubts == ()
    (doubt,) = books.correct(trades="T1,2019-03-06,C,ABC 2019-09,sell,1,51").doubts
    assert (doubt.name, doubt.at_stake) == ("another_trade", 150_000)


def test_a_book_of_options_holds_the_eves_close_against_the_one_before(books):
    dividend = action("special_dividend", futures="", options="ABC>ABA", special_dividend=10)
    trade, closes = f"T1,2019-03-04,A,{JUNE} C 50,buy,1,2", "2019-03-04,00100,50\n2019-03-05,00100,500"
    found = raised(books, "2019-03-05", contracts=CONTRACTS, trades=trade, closes=closes, action=dividend)
    assert found == {"share_price": 450_000}


@pytest.mark.parametrize(("dividend", "stake"), [(3, None), (30, (47 - 20) * 2_500)])
def test_a_book_of_options_holds_the_ratio_against_the_ex_dates_close(books, dividend, stake):
    terms = action("special_dividend", "2019-03-05", futures="", options="ABC>ABA", special_dividend=dividend)
    trade, closes = f"T1,2019-03-04,A,{JUNE} C 50,buy,1,2", "2019-03-04,00100,50\n2019-03-05,00100,47"
    found = raised(books, "2019-03-05", contracts=CONTRACTS, trades=trade, closes=closes, action=terms)
    assert found == ({"price_jump": stake} if stake else {})


def test_a_day_trade_without_a_settlement_price_is_held_against_the_share(books):
    trades = f"T1,2019-03-04,A,{JUNE},buy,3,5\nT2,2019-03-04,A,{JUNE},sell,3,50"
    found = raised(books, "2019-03-04", contracts=CONTRACTS, trades=trades, closes="2019-03-04,00100,50")
    assert found == {"trade_price": 135_000}


@pytest.mark.parametrize(("strike", "stake"), [(76, None), (77, 54_000)])
def test_an_exercise_on_a_day_without_a_close_allows_for_a_move_since_the_last(books, strike, stake):
    series = f"{JUNE} C {strike}"
    trade, exercise = f"T1,2019-03-04,A,{series},buy,2,1", f"E1,2019-03-05,A,{series},exercise,2"
    closes = "2019-03-04,00100,50"
    found = raised(books, "2019-03-05", contracts=CONTRACTS, trades=trade, exercises=exercise, closes=closes)
    assert found == ({"exercise": stake} if stake else {})


def at(monkeypatch, moment):
    for module in ("questions", "closing"):
        monkeypatch.setattr(f"exdate.application.recording.doubts.{module}.now", lambda: moment)


@pytest.mark.parametrize(("hour", "days"), [(15, ["2019-03-05"]), (16, ["2019-03-06"])])
def test_a_day_begins_at_midnight_in_hong_kong_and_a_close_says_so_once(books, monkeypatch, hour, days):
    books.given(**LONG_3, prices=daily(JUNE, 4, 50, 50, 50, 50))
    books.close("2019-03-04")
    at(monkeypatch, dt.datetime(2019, 3, 4, hour, 30, tzinfo=dt.UTC))
    found = [doubt for day in books.close("2019-03-07") for doubt in day.doubts]
    assert [str(doubt.date) for doubt in found if doubt.subject == "day to come"] == days


@pytest.mark.parametrize(("days", "doubted"), [(-0.9, False), (-1.1, True), (365, False), (367, True)])
def test_a_clock_far_from_the_last_event(books, monkeypatch, days, doubted):
    books.given(**LONG_3)
    at(monkeypatch, dt.datetime.now(dt.UTC) + dt.timedelta(days=days))
    assert [doubt.name for doubt in books.given(prices=daily(JUNE, 4, 50)).doubts] == ["time"] * doubted


def test_a_threshold_holds_from_its_date(books):
    thresholds = "date,doubt,threshold\n2019-03-06,price_jump,5"
    found = raised(books, "2019-03-06", **LONG_3, prices=daily(JUNE, 4, 50, 60, 66), thresholds=thresholds)
    assert found == {"price_jump": Decimal(18_000)}


def test_a_dead_class_is_mentioned_once(books):
    offer = action("privatisation", "2019-03-05", futures="ABC", cash_price=50)
    said = list(books.given(**LONG_3, action=offer, prices=daily(JUNE, 4, 50)).warnings)
    for day in ("2019-03-06", "2019-03-08", "2019-03-11"):
        said += books.given(prices=f"{day},{JUNE} C 40,10").warnings
        said += (warning for closed in books.close(day) for warning in closed.warnings)
    assert [warning.partition(" but")[0] for warning in said] == ["2019-03-06: ABC is still priced,"]

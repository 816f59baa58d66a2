import decimal
from datetime import date
from decimal import Decimal

import pytest

from exdate.domain.market.calendar import Calendar
from exdate.domain.numbers import rounded
from exdate.projections.books.hkex_calendar import hkex_year
from tests.support.terms import CONTRACTS, action, daily

HKEX = Calendar(hkex_year)


@pytest.mark.parametrize(
    ("value", "cents"), [("0.005", "0.01"), ("-0.005", "-0.01"), ("2.665", "2.67"), ("0.0049", "0.00")]
)
def test_halves_round_away_from_zero(value, cents):
    assert str(rounded(Decimal(value), 2)) == cents


def test_the_callers_decimal_context_changes_nothing(books):
    with decimal.localcontext(prec=3, rounding=decimal.ROUND_DOWN, traps=[decimal.Inexact]):
        books.case("ck-hutchison-2015")
        [true_up] = books.cash(account="C1001", kind="true_up")
        [explained] = books.explain_cash(account="C1001", kind="true_up")
    assert true_up.amount == Decimal("129700.50")
    assert "167.90" in explained.workings


@pytest.mark.parametrize(
    "day",
    ["2015-05-28", "2015-09-29", "2015-12-30", "2016-09-29", "2017-09-28", "2018-03-28", "2018-06-28", "2018-12-28"],
)
def test_last_trading_days_are_those_of_the_circulars(day):
    assert str(HKEX.last_trading_day(day[:7])) == day


def test_a_typhoon_day_is_no_business_day():
    assert HKEX.next(date(2017, 8, 22)) == date(2017, 8, 24)


def test_a_closure_declared_late_moves_the_cash_that_was_due_on_it(books):
    books.given(contracts=CONTRACTS, trades="T1,2019-03-04,A,ABC 2019-06,buy,1,50", prices=daily("ABC 2019-06", 4, 51))
    books.close("2019-03-04")
    before = books.status().sequence
    books.given(calendar="2019-03-05,closed")
    assert books.paid("value_date") == {"2019-03-06": "1000.00"}
    assert [(str(row.value_date), row.amount) for row in books.balances(by="value_date")] == [("2019-03-06", 1000)]
    assert books.paid("value_date", known_at=before) == {"2019-03-05": "1000.00"}
    assert books.outlook().next_day == date(2019, 3, 6)
    assert books.verify().ok


def test_a_closure_can_be_removed(books):
    books.given(contracts=CONTRACTS, calendar="2017-08-23,open", trades="T1,2017-08-23,A,ABC 2017-09,buy,1,50")
    books.given(prices="2017-08-23,ABC 2017-09,50")
    assert [day.date for day in books.close("2017-08-23")] == [date(2017, 8, 23)]


def test_a_closed_day_or_a_day_with_trades_cannot_become_a_holiday(books):
    trades = "T1,2019-03-04,A,ABC 2019-06,buy,1,50\nT2,2019-03-05,A,ABC 2019-06,buy,1,50"
    books.given(contracts=CONTRACTS, trades=trades, prices=daily("ABC 2019-06", 4, 51))
    books.close("2019-03-04")
    with books.refuses("day_closed"):
        books.given(calendar="2019-03-04,closed")
    with books.refuses("day_has_dealings"):
        books.given(calendar="2019-03-05,closed")


def test_a_closure_on_an_eve_needs_the_action_amended_with_it(books):
    books.given(contracts=CONTRACTS, trades="T1,2019-03-04,A,ABC 2019-06,buy,1,50", prices=daily("ABC 2019-06", 4, 50))
    books.given(action=action("split", old_shares=1, new_shares=2))
    books.close("2019-03-04")
    with books.refuses("day_closed"):
        books.given(calendar="2019-03-05,closed")
    books.given(calendar="2019-03-05,closed", action=action("split", "2019-03-07", old_shares=1, new_shares=2))
    books.given(prices="2019-03-06,ABC 2019-06,50")
    books.close("2019-03-06")
    assert books.held() == {("A", "ABA 2019-06"): (1, 0)}

"""Deposits, withdrawals and other entries. They move on their own date."""

from collections import Counter

from exdate.domain.close.day import Day
from exdate.domain.events.clearing import CashEntered
from exdate.domain.events.decision import Cash
from exdate.domain.market.series import NO_SERIES
from exdate.domain.numbers import to_cents


def enter_cash(day: Day) -> None:
    cents: Counter[str] = Counter()
    for row, _ in day.inputs.cash_entries:
        if day.book.follows(row.account):
            cents[row.account] += to_cents(row.cash_entry)
    accounts = sorted(cents)
    if cash := Cash.of("cash_entry", day.date, day.date, accounts, [cents[account] for account in accounts]):
        day.decide(CashEntered(date=day.date, series=NO_SERIES, cash=cash))

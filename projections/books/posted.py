"""Reads back the opposite of all that stands from a day's close and its corrections."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable

from exdate.domain.close.differences import Differences
from exdate.domain.events.decision import Delivery
from exdate.domain.market.series import Series
from exdate.projections.books.cash import ValueDates
from exdate.projections.books.events import series_decisions
from exdate.projections.books.replayed import narrowed
from exdate.projections.tables import schema as t
from exdate.projections.tables.lookup import after, known_rows
from exdate.projections.tables.view import Scope, View


def negative_of_day(view: View, day: dt.date, codes: Scope, accounts: Scope) -> Differences:
    differences = Differences()
    _take_back(view, day, codes, accounts, lambda value_date: differences)
    return differences


def negative_by_value_date(view: View, day: dt.date) -> dict[dt.date, Differences]:
    """Of the whole book. Positions, which have no value date, are under the day itself."""
    by_value_date: defaultdict[dt.date, Differences] = defaultdict(Differences)
    _take_back(view, day, None, None, by_value_date.__getitem__, ValueDates(view))
    return by_value_date


def days_posted_after(view: View, day: dt.date) -> list[dt.date]:
    return sorted(later for (later,) in known_rows(view, t.entries, "day", day=after(day)))


def _take_back(
    view: View,
    day: dt.date,
    codes: Scope,
    accounts: Scope,
    into: Callable[[dt.date], Differences],
    due: Callable[[dt.date, int], dt.date] = lambda value_date, sequence: value_date,
) -> None:
    """From the events themselves: the tables only say which they are."""
    posted = known_rows(view, t.entries, "sequence", day=day, code=codes)
    posted += known_rows(view, t.delivering, "sequence", date=day, code=codes)
    delivered: list[tuple[Delivery, Series, int]] = []
    for sequence, decision in series_decisions(view, {sequence for (sequence,) in posted}):
        series = decision.series
        is_ours = codes is None or series.code in codes
        for cash in decision.cash if is_ours else ():
            differences = into(due(cash.value_date, sequence))
            for account, cents in zip(cash.accounts, cash.cents, strict=True):
                if accounts is None or account in accounts:
                    differences.add_cash(series, cash.kind, cash.date, account, -cents)
        for change in narrowed(decision.changes(), codes, accounts):
            for account, long, short in zip(change.accounts, change.long, change.short, strict=True):
                into(day).add_contracts(change.series, change.kind, account, -long, -short)
        delivered += [(each, series, sequence) for each in decision.delivered() if is_ours]
    for delivery, series, sequence in sorted(delivered, key=lambda each: each[0].account):
        if accounts is None or delivery.account in accounts:
            value_date = due(delivery.value_date, sequence)
            into(value_date).add_delivery(series, delivery._replace(value_date=value_date), -1)

"""Reads back the opposite of all that stands from a day's close and its corrections."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable

from sqlalchemy import select

from exdate.domain.close.differences import Differences
from exdate.domain.events.decision import Delivery
from exdate.domain.inputs.rows import CLEARING_HOUSE
from exdate.projections.books.cash import ValueDates
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import Scope, View, within

_e, _c, _p, _d = t.entries.c, t.cash.c, t.position_changes.c, t.deliveries.c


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
    return sorted(view.connection.scalars(select(_e.day).distinct().where(_e.day > day)))


def _take_back(
    view: View,
    day: dt.date,
    codes: Scope,
    accounts: Scope,
    into: Callable[[dt.date], Differences],
    due: Callable[[dt.date, int], dt.date] = lambda value_date, sequence: value_date,
) -> None:
    ours = (_e.day == day, *within(_e.code, codes))
    entries = view.all(select(_e.id, _e.series, _e.kind, _e.date, _e.value_date, _e.sequence).where(*ours))
    of_cash = {each.id: (each, into(due(each.value_date, each.sequence))) for each in entries if each.value_date}
    of_positions = {each.id: each for each in entries if not each.value_date}
    ids = select(_e.id).where(*ours)
    if of_cash:
        cash = select(_c.entry, _c.account, _c.cents).where(_c.date.in_({each.date for each, _ in of_cash.values()}))
        for key, account, cents in view.rows(cash.where((_c.entry + 0).in_(ids)), _c.account, accounts):
            if account != CLEARING_HOUSE:
                entry, differences = of_cash[key]
                differences.add_cash(entry.series, entry.kind, entry.date, account, -cents)
    if of_positions:
        changes = select(_p.entry, _p.account, _p.long, _p.short).where(_p.entry.in_(ids))
        for key, account, long, short in view.rows(changes, _p.account, accounts):
            into(day).add_contracts(of_positions[key].series, of_positions[key].kind, account, -long, -short)
    for row in view.rows(select(t.deliveries).where(_d.date == day, *within(_d.code, codes)), _d.account, accounts):
        value_date = due(row.value_date, row.sequence)
        delivery = Delivery(row.account, row.stock, row.cause, value_date, row.shares, row.cents)
        into(value_date).add_delivery(row.series, delivery, -1)

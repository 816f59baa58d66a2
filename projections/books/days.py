"""Reads back one business day: what its close takes in, and what stands from it."""

import datetime as dt
from collections.abc import Collection

from sqlalchemy import select

from exdate.domain.close import DayInputs
from exdate.domain.close.differences import Differences
from exdate.domain.events.decision import Delivery
from exdate.domain.inputs.kinds.cover import Cover
from exdate.domain.inputs.kinds.exercises import Exercise
from exdate.domain.inputs.kinds.opening_positions import OpeningPosition
from exdate.domain.inputs.kinds.series_sizes import SeriesSize
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.rows import CLEARING_HOUSE
from exdate.domain.market.reference import Reference
from exdate.projections.books.inputs import dated, dates_of
from exdate.projections.books.trades import trade_dates, traded_series, trades_on
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import Scope, View, within

DAILY_ROWS = (OpeningPosition, SeriesSize, SettlementPrice, Exercise, Cover)


def day_inputs(view: View, day: dt.date, codes: Scope = None, accounts: Scope = None) -> DayInputs:
    return DayInputs(
        trades=trades_on(view, day, codes, accounts),
        traded=traded_series(view, day, codes),
        openings=dated(view, OpeningPosition, day, codes),
        sizes=dated(view, SeriesSize, day, codes),
        prices=dated(view, SettlementPrice, day, codes),
        exercises=dated(view, Exercise, day, codes),
        cover=dated(view, Cover, day, codes),
    )


def open_dates(view: View, codes: Scope = None) -> set[dt.date]:
    """The open days that have inputs."""
    after = view.closed_through or dt.date.min
    rows = dates_of(view, DAILY_ROWS, t.inputs.c.date > after, *within(t.inputs.c.code, codes))
    return rows | trade_dates(view, t.traded.c.date > after, *within(t.traded.c.code, codes))


def first_dealing_day(view: View) -> dt.date | None:
    """The day of the earliest trade or opening position."""
    return min(trade_dates(view) | dates_of(view, [OpeningPosition]), default=None)


def first_open_day(view: View, reference: Reference) -> dt.date | None:
    """Prices and actions from before the first trade are taken in too, so that their series and codes exist."""
    calendar = reference.calendar()
    if view.closed_through:
        return calendar.next(view.closed_through)
    first = min((*open_dates(view), *(action.first_day(calendar) for action in reference.live_actions())), default=None)
    return first and calendar.on_or_after(first)


def negative_of_day(view: View, day: dt.date, codes: Collection[str], accounts: Scope) -> Differences:
    """The opposite of all that stands from that day's close and its corrections."""
    differences = Differences()
    e, c, p, d = t.entries.c, t.cash.c, t.position_changes.c, t.deliveries.c
    found = view.all(select(e.id, e.series, e.kind, e.date, e.value_date).where(e.day == day, *within(e.code, codes)))
    of_cash = {entry.id: entry for entry in found if entry.value_date}
    of_positions = {entry.id: entry for entry in found if not entry.value_date}
    ours = select(e.id).where(e.day == day, *within(e.code, codes))

    if of_cash:
        cash = select(c.entry, c.account, c.cents).where(c.date.in_({entry.date for entry in of_cash.values()}))
        for entry, account, cents in view.rows(cash.where((c.entry + 0).in_(ours)), c.account, accounts):
            if account != CLEARING_HOUSE:
                _, series, kind, date, _ = of_cash[entry]
                differences.add_cash(series, kind, date, account, -cents)
    if of_positions:
        changes = select(p.entry, p.account, p.long, p.short).where(p.entry.in_(ours))
        for entry, account, long, short in view.rows(changes, p.account, accounts):
            differences.add_contracts(of_positions[entry].series, of_positions[entry].kind, account, -long, -short)
    delivered = select(d.series, d.account, d.stock, d.cause, d.value_date, d.shares, d.cents)
    for series, *delivery in view.rows(delivered.where(d.date == day, *within(d.code, codes)), d.account, accounts):
        differences.add_delivery(series, Delivery(*delivery), -1)
    return differences

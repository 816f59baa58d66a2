"""Reads back what a business day's close takes in."""

import datetime as dt

from exdate.domain.close.day import DayInputs
from exdate.domain.inputs.kinds.cash_entries import CashEntry
from exdate.domain.inputs.kinds.charges import Charge
from exdate.domain.inputs.kinds.cover import Cover
from exdate.domain.inputs.kinds.exercises import Exercise
from exdate.domain.inputs.kinds.net_downs import NetDown
from exdate.domain.inputs.kinds.opening_positions import OpeningPosition
from exdate.domain.inputs.kinds.series_sizes import SeriesSize
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.transfers import Transfer
from exdate.domain.inputs.rows import R, Sourced
from exdate.domain.market.reference import Reference
from exdate.projections.books.inputs import dated, dates_of, in_rows, kinds_dated, standing
from exdate.projections.books.inputs.reported import ReportedNames
from exdate.projections.books.trades import trade_dates, traded_series, trades_on
from exdate.projections.tables import schema as t
from exdate.projections.tables.lookup import after, until
from exdate.projections.tables.view import Scope, View, outermost_day

DAILY_ROWS = (OpeningPosition, SeriesSize, SettlementPrice, Exercise, Cover, Transfer, NetDown, CashEntry)


def day_inputs(view: View, day: dt.date, codes: Scope = None, accounts: Scope = None) -> DayInputs:
    return day_dealings(view, day, codes, accounts)._replace(
        traded=traded_series(view, day, codes),
        prices=in_rows(view, SettlementPrice, date=day, code=codes),
        reported=ReportedNames(view, day, codes),
    )


def day_dealings(view: View, day: dt.date, codes: Scope = None, accounts: Scope = None) -> DayInputs:
    """Without the series that anyone traded and the prices, which grow with the market."""
    present = kinds_dated(view, DAILY_ROWS, day)

    def rows(row_type: type[R]) -> list[Sourced[R]]:
        return dated(view, row_type, day, codes) if row_type in present else []

    return DayInputs(
        trades=trades_on(view, day, codes, accounts),
        openings=rows(OpeningPosition),
        sizes=rows(SeriesSize),
        exercises=rows(Exercise),
        cover=rows(Cover),
        transfers=rows(Transfer),
        net_downs=rows(NetDown),
        cash_entries=rows(CashEntry),
        charges=[row for row, _ in standing(view, Charge, date=until(day))],
    )


def open_dates(view: View, codes: Scope = None) -> set[dt.date]:
    """The open days that have inputs."""
    still_open = after(view.closed_through or dt.date.min)
    return dates_of(view, DAILY_ROWS, date=still_open, code=codes) | trade_dates(view, codes, date=still_open)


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


def earliest_day(view: View) -> dt.date:
    """Of anything decided. A correction may lie before the first closed day."""
    days = (t.days.c.date, t.entries.c.day, t.market_facts.c.date)
    firsts = (outermost_day(view.connection, view.checked.parts if view.checked else None, day) for day in days)
    return min(filter(None, firsts), default=dt.date.max)

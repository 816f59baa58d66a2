"""What was held in the options that expired on a day. HKEX's report of that day still shows them."""

import datetime as dt

from exdate.domain.close import close_day
from exdate.domain.events.clearing import OptionsExercised, OptionsLapsed, SeriesDelisted
from exdate.domain.market.holdings import FLAT, Position
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import Series
from exdate.projections.books.book import family_book
from exdate.projections.books.days import day_dealings, day_inputs
from exdate.projections.books.market import market_at
from exdate.projections.books.trades import traded_series
from exdate.projections.tables.view import View


def held_at_expiry(view: View, reference: Reference, day: dt.date) -> dict[Series, Position]:
    """Over all accounts when their trading ended, found by running the day again. Nothing for an open day."""
    if day > view.as_of or not (codes := _expiring_codes(view, reference, day)):
        return {}
    family = reference.family(codes)
    closed = close_day(family_book(view, reference, family, None, day), day, day_inputs(view, day, family))
    held: dict[Series, Position] = {}
    for decision in closed.decisions:
        if isinstance(decision, SeriesDelisted):
            held |= {series: held.get(series, FLAT) for series in decision.delisted if not series.is_future}
        elif isinstance(decision, OptionsExercised | OptionsLapsed) and closed.expires(decision.series):
            for change in (each for each in decision.changes() if each.kind == "open"):
                long, short = held.get(change.series, FLAT)
                held[change.series] = (long - sum(change.long), short - sum(change.short))
    return held


def _expiring_codes(view: View, reference: Reference, day: dt.date) -> set[str]:
    """Those with options whose last day this is. Weekly ones expire on the last business day of a week."""
    calendar = reference.calendar()
    if day != calendar.last_trading_day(f"{day:%Y-%m}") and calendar.next(day).weekday() > day.weekday():
        return set()
    before = market_at(view.on(calendar.previous(day)), expiring_in=f"{day:%Y-%m}").sizes
    openings = day_dealings(view, day, accounts=()).openings
    every = (*before, *traded_series(view, day), *(row.series for row, _ in openings))
    expiries = {expiry for expiry in {series.expiry for series in every} if calendar.expires_by(expiry, day)}
    return {series.code for series in every if series.expiry in expiries and not series.is_future}

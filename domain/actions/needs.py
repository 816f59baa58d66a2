"""Every input that an action's steps take, with the day whose close takes it."""

import datetime as dt
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.actions import Action
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.takeover import Takeover
from exdate.domain.actions.timeline import dates_of
from exdate.domain.inputs.kinds.share_prices import ShareFigure
from exdate.domain.market.calendar import Calendar
from exdate.domain.market.series import Series


class Need(NamedTuple):
    date: dt.date | None  # whose close takes it; None while that day is unknown
    action: str
    input: str


class SharePriceNeed(NamedTuple):
    closing: dt.date | None
    stock: str
    day: dt.date | None
    figure: ShareFigure
    purpose: str


def share_prices_for(action: Action, calendar: Calendar) -> list[SharePriceNeed]:
    eve = calendar.previous(action.ex_date)
    if isinstance(action, SpinOff):
        return list(_of_spin_off(action, eve))
    asked: list[SharePriceNeed] = []

    def close(stock: str, day: dt.date) -> Decimal:
        asked.append(SharePriceNeed(eve, stock, day, "close", "the ratio"))
        return Decimal(1)

    if action.ratio is None:
        action.figures(close, eve)
    return asked


def _of_spin_off(action: SpinOff, eve: dt.date) -> Iterator[SharePriceNeed]:
    stock, listing = action.underlying, action.listing_date
    estimated = all(estimate.date > action.ex_date for estimate in action.estimates)
    for_ratio = action.ratio is None and action.method == "close"
    if estimated or for_ratio:
        purpose = " and ".join(("the estimate",) * estimated + ("the ratio",) * for_ratio)
        yield SharePriceNeed(action.ex_date if estimated else listing, stock, eve, "close", purpose)
    if estimated:
        yield SharePriceNeed(action.ex_date, stock, action.ex_date, action.estimate_from, "the estimate")
    if action.spun_off and action.ratio != 1:
        yield SharePriceNeed(listing, action.spun_off, listing, "vwap", "the entitlement")
    if action.ratio is None and action.method == "vwap":
        yield SharePriceNeed(listing, stock, listing, "vwap", "the ratio")


def priced_days(action: Action, calendar: Calendar) -> list[dt.date]:
    """The days on which the action's futures need settlement prices. A company that is taken over keeps its last."""
    dates = dates_of(action, calendar)
    last = dates.first_step if isinstance(action, Takeover) else dates.last_step or action.ex_date
    return calendar.days(dates.first_step, last)


def closes_at_expiry(action: Action, calendar: Calendar, held: Collection[Series]) -> Iterator[SharePriceNeed]:
    """For held months that expire while the action runs: options, and futures once the shares have stopped."""
    dates, gone = dates_of(action, calendar), isinstance(action, Takeover)
    for series in sorted(held, key=lambda each: each.order):
        expiry = calendar.last_trading_day(series.expiry)
        during = dates.first_step <= expiry <= (dates.last_step or action.ex_date)
        if during and (not series.is_future or (gone and expiry > dates.first_step)):
            purpose = f"the {series.product}s that expire on {expiry}"
            yield SharePriceNeed(expiry, action.underlying, dates.first_step if gone else expiry, "close", purpose)

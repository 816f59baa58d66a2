"""The dates of a corporate action, from its terms and the calendar."""

import datetime as dt
from collections.abc import Iterable
from typing import NamedTuple

from exdate.domain.actions import Action
from exdate.domain.actions.kinds.merger import Merger
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.takeover import Takeover
from exdate.domain.market.calendar import Calendar


class Step(NamedTuple):
    date: dt.date | None  # whose close takes it; None while a listing date is unknown
    action: str
    step: str


class Dates(NamedTuple):
    first_step: dt.date
    last_step: dt.date | None
    suspended_from: dt.date | None  # None: no day of trading is lost
    suspended_through: dt.date | None  # None: for good, or until a listing date is known
    trades_from: dt.date | None  # in the new codes


def dates_of(action: Action, calendar: Calendar) -> Dates:
    first, eve = action.first_day(calendar), calendar.previous(action.ex_date)
    if isinstance(action, SpinOff):
        listing = action.listing_date
        return Dates(first, listing, action.ex_date, listing, listing and calendar.next(listing))
    if isinstance(action, Merger) and first < eve:
        return Dates(first, eve, calendar.next(first), eve, action.ex_date)
    if isinstance(action, Takeover) and not isinstance(action, Merger):
        return Dates(first, action.ex_date, calendar.next(first), None, None)
    return Dates(first, eve, None, None, action.ex_date)


def dates_among(action: Action, actions: Iterable[Action], calendar: Calendar) -> Dates:
    """A merger into a spin-off's temporary code leaves its positions suspended until that ends too."""
    dates, filled = dates_of(action, calendar), {(product, leg.to) for product, leg in action.legs}
    for other in actions:
        joins = any(leg.source is None and (product, leg.via) in filled for product, leg in other.legs)
        if (
            isinstance(other, SpinOff)
            and joins
            and other.ex_date <= action.ex_date <= (other.listing_date or dt.date.max)
        ):
            _, _, _, through, resumes = dates_of(other, calendar)
            first = dates.suspended_from or action.ex_date
            return dates._replace(suspended_from=first, suspended_through=through, trades_from=resumes)
    return dates


def steps_of(action: Action, calendar: Calendar) -> list[Step]:
    def moves(start: str, end: str) -> str:
        pairs = ((getattr(leg, start), getattr(leg, end)) for _, leg in action.legs)
        return ", ".join(dict.fromkeys(f"{old} to {new}" for old, new in pairs if old))

    dates, steps = dates_of(action, calendar), []
    if isinstance(action, SpinOff):
        steps.append(Step(dates.first_step, action.id, f"transfer {moves('source', 'via')}, and suspend"))
        last = f"true up, and adjust {moves('via', 'to')}"
    else:
        if isinstance(action, Takeover):
            steps.append(Step(dates.first_step, action.id, f"suspend the codes of {action.underlying}"))
        last = f"adjust {moves('source', 'to')}" if dates.trades_from else "settle every series in cash"
    return [*steps, Step(dates.last_step, action.id, last)]

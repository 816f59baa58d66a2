"""Runs one action's days again, and on past the last close, to show its whole course. It records nothing."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from exdate.domain.actions import Action
from exdate.domain.close import close_day
from exdate.domain.course import Course
from exdate.domain.problems import Refused
from exdate.domain.reference import Reference
from exdate.domain.rows import SettlementPrice, ShareFigure, Sourced
from exdate.domain.series import code_of
from exdate.domain.timeline import dates_among
from exdate.projections.book import days_from, family_book
from exdate.projections.days import day_inputs, first_open_day
from exdate.projections.inputs import RecordedStockMarket
from exdate.projections.view import Scope, View

SharePrices = Mapping[tuple[str, dt.date, ShareFigure], Decimal]


@dataclass(frozen=True)
class Supposed:
    """Prices that win over the ledger's."""

    shares: SharePrices = field(default_factory=dict)
    settlements: Sequence[Sourced[SettlementPrice]] = ()


class _SupposedStockMarket(RecordedStockMarket):
    def __init__(self, view: View, prices: SharePrices) -> None:
        super().__init__(view)
        self._supposed = prices

    def share_price(self, stock: str, day: dt.date, figure: ShareFigure) -> Decimal | None:
        return self._supposed.get((stock, day, figure)) or super().share_price(stock, day, figure)


def course_of(view: View, reference: Reference, action: Action, accounts: Scope, supposed: Supposed) -> Course:
    """Raises Refused where the terms cannot be carried out."""
    calendar, place = reference.calendar(), reference.actions[action.id].place
    dates, family = dates_among(action, reference.live_actions(), calendar), reference.family([action.underlying])
    first = min(dates.first_step, first_open_day(view, reference) or dt.date.max)
    last = dates.last_step or max(action.ex_date, view.as_of)
    book = family_book(view, reference, family, accounts, first)
    book.stock_market = _SupposedStockMarket(view, supposed.shares)
    course = Course(action, calendar, dates)
    for date in days_from(view, reference, first, last):
        book.forecast, sizes = not view.is_closed(date), dict(book.market.sizes)
        inputs = day_inputs(view, date, family, accounts)
        prices = [each for each in supposed.settlements if each.row.date == date and code_of(each.row.series) in family]
        day = close_day(book, date, inputs._replace(prices=[*inputs.prices, *prices]))
        if wrong := [problem for problem in day.problems if problem.place == place and not problem.waiting]:
            raise Refused(wrong)
        course.follow(day, sizes)
        course.needs += (
            problem.message for problem in day.problems if problem.waiting and action.id in problem.message
        )
        course.needs += (f"load {missing}" for key, missing in day.lacking.items() if key == action.id)
        course.warnings += (warning for warning in day.warnings if warning.startswith(action.id))
    course.final &= dates.last_step is not None
    course.needs = [need for need in dict.fromkeys(course.needs) if "cannot be settled" not in need]
    course.finish()
    return course

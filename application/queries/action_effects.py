"""Runs one action's days again, and on past the last close, to show its whole effects. It records nothing."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from exdate.domain.actions import Action
from exdate.domain.actions.timeline import dates_among, dates_of
from exdate.domain.close import DayInputs, close_day
from exdate.domain.close.day import Applied
from exdate.domain.close.effects import ActionEffects
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.share_prices import ShareFigure
from exdate.domain.inputs.rows import Sourced
from exdate.domain.market.calendar import Calendar
from exdate.domain.market.reference import Reference
from exdate.domain.problems import Refused
from exdate.projections.books.book import days_from, family_book
from exdate.projections.books.days import day_inputs, first_open_day
from exdate.projections.books.inputs import RecordedStockMarket
from exdate.projections.tables.view import Scope, View

SharePrices = Mapping[tuple[str, dt.date, ShareFigure], Decimal]


@dataclass(frozen=True)
class SupposedPrices:
    """Prices that win over the ledger's."""

    shares: SharePrices = field(default_factory=dict)
    settlements: Sequence[Sourced[SettlementPrice]] = ()


class _SupposedStockMarket(RecordedStockMarket):
    def __init__(self, view: View, prices: SharePrices) -> None:
        super().__init__(view)
        self._supposed = prices

    def share_price(self, stock: str, day: dt.date, figure: ShareFigure) -> Decimal | None:
        return self._supposed.get((stock, day, figure)) or super().share_price(stock, day, figure)


def effects_of(
    view: View,
    reference: Reference,
    action: Action,
    accounts: Scope,
    supposed: SupposedPrices,
    restated: Action | None = None,
) -> ActionEffects:
    """Raises Refused where the terms cannot be carried out. `restated` has the terms that were applied instead."""
    calendar, place = reference.calendar(), reference.actions[action.id].place
    dates, family = dates_among(action, reference.live_actions(), calendar), reference.family([action.underlying])
    first = min(dates.first_step, first_open_day(view, reference) or dt.date.max)
    if restated:
        first = min(first, dates_of(restated, calendar).first_step)
    last = dates.last_step or max(action.ex_date, view.as_of)
    book = family_book(view, reference, family, accounts, first)
    book.stock_market = _SupposedStockMarket(view, supposed.shares)
    book.really_closed = view.closed_through or dt.date.min
    if restated:
        book.applied = Applied()
    names = (each.company for each in (action, *reference.live_actions()) if each.underlying == action.underlying)
    effects = ActionEffects(action, calendar, dates, company=next(filter(None, names), None))
    for date in days_from(view, reference, first, last):
        book.forecast, sizes = not view.is_closed(date), dict(book.market.sizes)
        inputs = day_inputs(view, date, family, accounts)
        prices = [each for each in supposed.settlements if each.row.date == date and each.row.series.code in family]
        if book.forecast and date <= dates.first_step:
            prices += _opening_prices(inputs, prices, calendar)
        day = close_day(book, date, inputs._replace(prices=[*inputs.prices, *prices]))
        if wrong := [problem for problem in day.problems if problem.place == place and not problem.waiting]:
            raise Refused(wrong)
        effects.follow(day, sizes)
        effects.needs += (problem.message for problem in day.problems if problem.action == action.id)
        effects.needs += (f"load {missing}" for key, missing in day.lacking.items() if key == action.id)
        effects.warnings += (warning for warning, about in day.warnings.items() if about == action.id)
    effects.final &= dates.last_step is not None
    effects.needs = list(dict.fromkeys(effects.needs))
    effects.finish()
    return effects


def _opening_prices(
    inputs: DayInputs, supposed: Sequence[Sourced[SettlementPrice]], calendar: Calendar
) -> list[Sourced[SettlementPrice]]:
    """Until its month has a newer one, an opening position's price is the future's last."""
    priced = {row.series.expiry for row, _ in (*inputs.prices, *supposed) if row.series.is_future}
    return [
        Sourced(SettlementPrice(row.date, row.series, row.price), place)
        for row, place in inputs.openings
        if row.price and row.series.is_future and row.series.expiry not in priced
        if not calendar.expires_by(row.series.expiry, row.date)
    ]

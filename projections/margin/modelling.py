"""Gathers a class's prices and volatilities for the model, which runs once for all of its series."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from exdate.domain.actions.takeover import Takeover
from exdate.domain.inputs.kinds.option_margin_rates import OptionMarginRate
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.volatilities import Volatility
from exdate.domain.inputs.rows import Sourced
from exdate.domain.margin.scanning import Risk
from exdate.domain.market.calendar import ONE_DAY
from exdate.domain.market.series import Series
from exdate.domain.problems import Missing
from exdate.projections.margin.held import Held
from exdate.projections.margin.published import Price, Published
from exdate.projections.margin.terms import History, Terms


class ModelInputs(NamedTuple):
    volatility: Sourced[Volatility]  # its own, or the nearest strike's
    close: Price  # the share's
    entitlement: Decimal | None  # added to the close, in a temporary code
    dividends: float
    rate: OptionMarginRate


_Modelled = dict[Series, tuple[list[int], int, ModelInputs]]  # losses and delta


class Modelling:
    def __init__(self, held: Held, history: History, published: Published) -> None:
        self._held, self._history, self._published = held, history, published
        self._classes: dict[tuple[str, dt.date, tuple[dt.date, ...]], _Modelled] = {}
        self._last_trading_day = cache(held.reference.calendar().last_trading_day)

    def risk(
        self, terms: Terms, quoted_on: dt.date, days: tuple[dt.date, ...], rate: OptionMarginRate | None
    ) -> tuple[Risk, ModelInputs] | None:
        """None if that day has no volatility for it. It is valued on the first of `days`, at their latest prices."""
        series = terms.series
        key = (series.code, quoted_on, days)
        if key not in self._classes:
            volatilities = self._published.of_series(Volatility, quoted_on, series.code)
            if not volatilities:
                return None
            if rate is None:
                raise Missing(f"the option margin rate of {terms.standard_code} on {self._held.day}")
            self._classes[key] = self._model(terms, volatilities, days, rate)
        if series not in self._classes[key]:
            return None
        losses, delta, source = self._classes[key][series]
        return Risk(losses, delta, terms.scale), source

    def _model(
        self,
        terms: Terms,
        volatilities: Mapping[Series, Sourced[Volatility]],
        days: tuple[dt.date, ...],
        rate: OptionMarginRate,
    ) -> _Modelled:
        from exdate.domain.margin.model import Option, modelled_arrays  # numpy is slow to import

        code, sizes = terms.series.code, self._history.sizes_on(days[0])
        close, entitlement = self._underlying(terms, days)
        prices: dict[Series, Sourced[SettlementPrice]] = {}
        for day in reversed(days):
            prices |= self._published.of_series(SettlementPrice, day, code)
        quotes = _with_nearest(volatilities, [each for each in prices if not each.is_future])
        options = [
            Option(
                direction=1 if series.right == "C" else -1,
                strike=float(series.strike or 0),
                days=(self._last_trading_day(series.expiry) - days[0]).days,
                volatility=float(quote.row.percent),
                size=float(sizes.get(series, 1)),
                premium=float(prices[series].row.price) if quote.row.series == series and series in prices else 0,
            )
            for series, quote in quotes.items()
        ]
        arrays = modelled_arrays(options, float(close.price + (entitlement or 0)), rate) if options else []
        return {
            series: (array.losses, array.delta, ModelInputs(quote, close, entitlement, array.dividends, rate))
            for (series, quote), array in zip(quotes.items(), arrays, strict=True)
        }

    def _underlying(self, terms: Terms, days: tuple[dt.date, ...]) -> tuple[Price, Decimal | None]:
        code, reference = terms.code, self._held.reference
        action = reference.actions[code.action].terms if code.action else None
        if isinstance(action, Takeover) and code.status in ("suspended", "ended"):
            days = (min(days[0], action.first_day(reference.calendar())),)
        close = next(filter(None, (self._published.close(code.underlying, day) for day in days)), None)
        if close is None:
            raise Missing(f"the close of {code.underlying} on {days[0]}")
        if spin_off := self._history.spin_off(code):
            if self._history.went_ex(code.underlying, spin_off.ex_date - ONE_DAY, days[0], besides=spin_off.id):
                wanted = f"the risk arrays of {terms.series.code} on {days[0]}"
                raise Missing(f"{wanted}, since an action on its parent leaves no price to model them on")
            progress = self._held.market.actions[spin_off.id]
            worth = progress.estimate if progress.entitlement is None else progress.entitlement
            if worth is None:
                raise Missing(f"the estimate of {spin_off.id}")
            return close, worth
        return close, None


def _with_nearest(
    volatilities: Mapping[Series, Sourced[Volatility]], priced: list[Series]
) -> dict[Series, Sourced[Volatility]]:
    """HKEX gives no volatility far from the money, so the nearest strike's stands in."""
    quotes = {series: each for series, each in volatilities.items() if each.row.percent}
    if unquoted := [series for series in {*priced, *volatilities} if series not in quotes]:
        quoted = sorted(quotes, key=lambda each: each.order)
        orders = [each.order for each in quoted]
        for series in sorted(unquoted):
            at = bisect_left(orders, series.order)
            if beside := [each for each in quoted[max(at - 1, 0) : at + 1] if each.differs_in_strike_alone(series)]:
                quotes[series] = quotes[min(beside, key=lambda each: abs(each.order[3] - series.order[3]))]
    return quotes

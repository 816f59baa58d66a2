"""Finds the rates, prices and risk arrays that one day's margin needs. What is absent raises Missing."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property
from typing import Any, TypeVar

from sqlalchemy import select

from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.takeover import Takeover
from exdate.domain.close.options import share_direction, strike_of
from exdate.domain.inputs.kinds.futures_margin_rates import FuturesMarginRate
from exdate.domain.inputs.kinds.option_margin_rates import OptionMarginRate
from exdate.domain.inputs.kinds.risk_arrays import RiskArray
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.volatilities import Volatility
from exdate.domain.margin.options import OptionRisk
from exdate.domain.margin.scenarios import Option, modelled_array
from exdate.domain.market.series import Series, contract_name
from exdate.domain.market.state import Code, Market
from exdate.domain.problems import Missing
from exdate.projections.books import inputs
from exdate.projections.books.market import code_at
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

Rate = TypeVar("Rate", FuturesMarginRate, OptionMarginRate)


class RiskData:
    def __init__(self, view: View, market: Market) -> None:
        self.view, self.day, self.market, self.reference = view, view.as_of, market, inputs.reference(view)
        self._stock_market = inputs.RecordedStockMarket(view)
        self._in_force: Any = cache(lambda row_type: inputs.in_force(view, row_type, self.day))
        self._of_code: Any = cache(
            lambda row_type, code: {row.series: row for row, _ in inputs.dated(view, row_type, self.day, [code])}
        )
        # Each is asked for again by every account that holds the series.
        self.code, self.group = cache(self._code), cache(self._group)
        self.scale, self.option_risk = cache(self._scale), cache(self._option_risk)

    def _code(self, series: Series) -> Code:
        code = code_at(self.market, self.reference, series.contract)
        assert code is not None, f"{series} is held in no code"
        return code

    def spin_off(self, code: Code) -> SpinOff | None:
        action = self.reference.actions[code.action].terms if code.role == "temporary" and code.action else None
        return action if isinstance(action, SpinOff) else None

    def _group(self, series: Series) -> str:
        """The underlying. A temporary code's is the parent plus the entitlement."""
        code = self.code(series)
        action = self.spin_off(code)
        return f"{code.underlying}+{action.spun_off or 'entitlement'}" if action else code.underlying

    def rate(self, row_type: type[Rate], series: Series) -> Rate:
        """A temporary group's own, or else the standard code's."""
        code, product = self.code(series), series.product
        action = self.spin_off(code)
        own: list[str | None] = [leg.via for each, leg in action.legs if each == product] if action else []
        standard = code.standard_code or series.code
        for name in (*own, standard, series.code):
            if name in self._in_force(row_type):
                rate: Rate = self._in_force(row_type)[name]
                return rate
        raise Missing(f"the {'futures' if product == 'future' else 'option'} margin rate of {standard} on {self.day}")

    def _scale(self, series: Series, size: Decimal) -> Fraction:
        code, product = self.code(series), series.product
        standard = code_at(self.market, self.reference, contract_name(code.standard_code or "", product))
        if not (standard and standard.size):
            raise Missing(f"a standard contract on {code.underlying}, whose size scales {series.code}")
        return Fraction(size) / Fraction(standard.size)

    def _option_risk(self, series: Series) -> OptionRisk:
        priced, size = self._as_priced(series)
        premium = self._of_code(SettlementPrice, priced.code).get(priced)
        if premium is None:
            raise Missing(f"the settlement price of {priced} on {self.day}")
        value, scale = premium.price * size, self.scale(series, size)
        if published := self._of_code(RiskArray, priced.code).get(priced):
            return OptionRisk(value, published.losses, published.delta, scale, modelled=False)
        days = (self.reference.calendar().last_trading_day(priced.expiry) - self.day).days
        option = Option(share_direction(priced), strike_of(priced), days, size)
        volatility, rate = self._volatility(priced), self.rate(OptionMarginRate, series)
        return OptionRisk(value, *modelled_array(option, self._underlying_price(priced), volatility, rate), scale, True)

    def _as_priced(self, series: Series) -> tuple[Series, Decimal]:
        """A series adjusted tonight was priced today on its old terms. New terms must not meet that price."""
        size = self.market.sizes[series]
        for new, old, old_size in self._moved_tonight:
            if new == series:
                series, size = old, Decimal(old_size)
        return series, size

    @cached_property
    def _moved_tonight(self) -> Sequence[Any]:
        a = t.adjustments.c
        moved = select(a.new_series, a.series, a.old_size).where(a.date == self.day, self.view.known(t.adjustments))
        return self.view.all(moved.order_by(a.sequence.desc()))

    def _volatility(self, series: Series) -> Decimal:
        """HKEX gives none far from the money, so the nearest strike's stands in."""
        quoted = self._of_code(Volatility, series.code)
        alike = (name for name, row in quoted.items() if row.percent and name.differs_in_strike_alone(series))
        nearest = min(alike, key=lambda name: (abs(strike_of(name) - strike_of(series)), name), default=None)
        if nearest is None:
            raise Missing(f"the risk array of {series} on {self.day}, or its volatility")
        return Decimal(quoted[nearest].percent)

    def _underlying_price(self, series: Series) -> Decimal:
        code, day = self.code(series), self.day
        action = self.reference.actions[code.action].terms if code.action else None
        if isinstance(action, Takeover) and code.status in ("suspended", "ended"):
            day = min(day, action.first_day(self.reference.calendar()))
        close = self._stock_market.share_price(code.underlying, day, "close")
        if close is None:
            raise Missing(f"the close of {code.underlying} on {day}")
        if spin_off := self.spin_off(code):
            progress = self.market.actions[spin_off.id]
            worth = progress.estimate if progress.entitlement is None else progress.entitlement
            if worth is None:
                raise Missing(f"the estimate of {spin_off.id}")
            return close + worth
        return close

"""Reads the rates, prices and risk arrays that margin needs, each kind once for a day."""

import datetime as dt
from collections.abc import Mapping
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple, TypeVar

from exdate.domain.inputs.kinds.risk_arrays import RiskArray
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.share_prices import SharePrice
from exdate.domain.inputs.kinds.volatilities import Volatility
from exdate.domain.inputs.risk_file import WHOLE_DELTA, RiskClass
from exdate.domain.inputs.rows import R, Sourced
from exdate.domain.margin.amounts import exact
from exdate.domain.margin.scanning import Risk
from exdate.domain.market.series import Product, Series
from exdate.domain.problems import Place
from exdate.projections.books import inputs
from exdate.projections.margin.held import Memory
from exdate.projections.tables.view import Scope, View

OfSeries = TypeVar("OfSeries", SettlementPrice, Volatility, RiskArray)


class FileClass:
    """A class of the risk parameter file, by series."""

    def __init__(self, row: RiskClass, place: Place) -> None:
        self.row, self.place = row, place

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return dict(zip(self.row.names, range(len(self.row.names)), strict=True))

    def find(self, series: Series) -> int | None:
        """The series with this expiry, right and strike, whatever its code."""
        return self._numbers.get(series[len(series.code) + 1 :])

    def risk(self, n: int, expiry: str) -> Risk:
        scale = exact(self.row.delta_scaling.get(expiry, WHOLE_DELTA), WHOLE_DELTA)
        return Risk(self.row.losses_of(n), self.row.deltas[n], scale)

    def line(self, line: int) -> Place:
        return self.place._replace(line=line)


class Price(NamedTuple):
    price: Decimal
    date: dt.date
    place: Place


class Published:
    def __init__(self, view: View, memory: Memory, codes: Scope) -> None:
        """`codes` are those that may be asked for, and are read together."""
        self._view, self._memory, self._codes = view, memory, codes

    def in_force(self, row_type: type[R]) -> Mapping[str, R]:
        day = self._view.as_of
        return self._memory.recall((row_type, day), lambda: inputs.in_force(self._view, row_type, day))

    def place_of(self, row: R) -> Place:
        return inputs.standing(self._view, type(row), keys=[row.identity])[0].place

    def of_series(self, row_type: type[OfSeries], day: dt.date, code: str) -> Mapping[Series, Sourced[OfSeries]]:
        def read() -> dict[Series, Sourced[OfSeries]]:
            return {each.row.series: each for each in self._of_code(row_type, day, code)}

        return self._memory.recall((row_type, day, code, "by series"), read)

    def file_class(self, day: dt.date, code: str, product: Product) -> FileClass | None:
        def read() -> FileClass | None:
            found = self._of_code(RiskClass, day, code)
            return next((FileClass(row, place) for row, place in found if row.product == product and row.names), None)

        return self._memory.recall((RiskClass, day, code, product), read)

    def price(self, series: Series, day: dt.date) -> Price | None:
        """Its settlement price, or else the one in that day's risk parameter file."""
        if settled := self.of_series(SettlementPrice, day, series.code).get(series):
            return Price(settled.row.price, day, settled.place)
        listed = self.file_class(day, series.code, series.product)
        if listed and (n := listed.find(series)) is not None and (listed.row.prices[n] or not series.is_future):
            return Price(listed.row.price_of(n), day, listed.line(listed.row.lines[n] + 1))
        return None

    def close(self, stock: str, day: dt.date) -> Price | None:
        def read() -> dict[str, Price]:
            closes = (each for each in inputs.dated(self._view, SharePrice, day) if each.row.figure == "close")
            return {row.stock: Price(row.price, day, place) for row, place in closes}

        return self._memory.recall((SharePrice, day), read).get(stock)

    def _of_code(self, row_type: type[R], day: dt.date, code: str) -> list[Sourced[R]]:
        found: dict[str | None, list[Sourced[R]]] = self._memory.recall((row_type, day, "by code"), dict)
        if code not in found and None not in found:
            unread = None if self._codes is None else {code, *self._codes} - found.keys()
            read: dict[str | None, list[Sourced[R]]] = {name: [] for name in unread or [None]}  # None: all were read
            for each in inputs.dated(self._view, row_type, day, unread):
                row = each.row
                name = row.code if isinstance(row, RiskClass) else row.series.code  # type: ignore[attr-defined]
                read.setdefault(name, []).append(each)
            found.update(read)
        return found.get(code, [])

"""The prices and volatilities of HKEX's daily option report."""

import datetime as dt
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain, compress, repeat
from typing import ClassVar, Self

from pydantic import model_validator

from exdate.domain.events.event import Event
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.volatilities import Volatility
from exdate.domain.inputs.reported import Strikes, names_in, rows_from_columns
from exdate.domain.market.series import Series, series_of
from exdate.domain.numbers import counted


class OptionClassesPriced(Event):
    """Whole classes of one report. Each price and each volatility counts as a row of its table would.

    So one of them is corrected or cancelled as any other row is, by a later event that names it.
    """

    row_type: ClassVar = SettlementPrice
    replaced: ClassVar[tuple[SettlementPrice, ...]] = ()

    date: dt.date
    classes: dict[str, tuple[Strikes, ...]]  # by code

    @model_validator(mode="after")
    def _has_whole_columns(self) -> Self:
        for part in chain.from_iterable(self.classes.values()):
            if not part.strikes.count(" ") == part.prices.count(" ") == part.volatilities.count(" "):
                raise ValueError("a strike lacks its price or its volatility")
        return self

    @property
    def rows(self) -> list[SettlementPrice]:
        return [row for code in self.classes for row in self.prices(code)[0]]

    @property
    def lines(self) -> list[int]:
        return [line for code in self.classes for line in self._lines(code)]

    def prices(self, code: str) -> tuple[Iterator[SettlementPrice], Iterator[int]]:
        """Of one class, with their lines."""
        prices = map(Decimal, " ".join(part.prices for part in self.classes[code]).split())
        rows = rows_from_columns(SettlementPrice, date=repeat(self.date), series=self._series(code), price=prices)
        return rows, self._lines(code)

    def volatilities(self, code: str) -> tuple[Iterator[Volatility], Iterator[int]]:
        """Those that HKEX gives."""
        percents = list(map(Decimal, " ".join(part.volatilities for part in self.classes[code]).split()))
        rows = rows_from_columns(Volatility, date=repeat(self.date), series=self._series(code), percent=percents)
        return compress(rows, percents), compress(self._lines(code), percents)

    def outline(self, codes: Iterable[str]) -> "OptionClassesPriced":
        """Names those classes without their figures, for a commit to keep in memory."""
        return OptionClassesPriced(date=self.date, classes=dict.fromkeys(codes, ()))

    def summary(self) -> str:
        series = sum(len(part.lines) for parts in self.classes.values() for part in parts)
        codes = list(self.classes)
        shown = ", ".join(codes[:3]) + (f" and {len(codes) - 3} more" if len(codes) > 3 else "")
        return f"{shown}: {counted(series, 'series')}"

    def _series(self, code: str) -> Iterator[Series]:
        return map(series_of, names_in(code, self.classes[code]))

    def _lines(self, code: str) -> Iterator[int]:
        return chain.from_iterable(part.lines for part in self.classes[code])

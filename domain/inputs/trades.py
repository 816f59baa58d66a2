"""Trades, one at a time and by the column."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from operator import itemgetter
from typing import Any, NamedTuple

from exdate.domain.market.series import Series, series_of
from exdate.domain.problems import Place


class Trade(NamedTuple):
    id: str
    date: dt.date
    account: str
    series: Series
    quantity: int  # contracts: positive bought, negative sold
    price: Decimal
    closing: bool  # says `close`, which matters in an omnibus account alone

    @property
    def identity(self) -> str:
        return self.id


class Trades(NamedTuple):
    """One day's trades from one file. Columns keep a million of them small and quick."""

    date: dt.date
    ids: Sequence[str]
    accounts: Sequence[str]
    series: Sequence[str]  # bare names: the one place where a series is not a `Series`, since this is the hot path
    quantities: Sequence[int]
    prices: Sequence[str]  # decimal text
    closing: Sequence[bool]
    lines: Sequence[int]
    file: str = ""
    sequence: int = 0

    def trade(self, n: int) -> Trade:
        price = Decimal(self.prices[n])
        return Trade(
            self.ids[n],
            self.date,
            self.accounts[n],
            series_of(self.series[n]),
            self.quantities[n],
            price,
            self.closing[n],
        )

    def place(self, n: int, column: str | None = None) -> Place:
        return Place(self.file, self.lines[n], column, self.sequence)

    def only(self, kept: Iterable[int]) -> "Trades":
        picks = list(kept)
        return self._each_column(lambda column: [column[n] for n in picks])

    def chunks(self, size: int) -> Iterator["Trades"]:
        for start in range(0, len(self.ids), size):
            yield self._each_column(itemgetter(slice(start, start + size)))

    def _each_column(self, pick: Callable[[Any], Any]) -> "Trades":
        return self._replace(**{name: pick(getattr(self, name)) for name in COLUMNS})


COLUMNS = ("ids", "accounts", "series", "quantities", "prices", "closing", "lines")

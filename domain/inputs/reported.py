"""One option class in HKEX's daily report. A report has some 34,000 series, so they travel in columns of text."""

import zlib
from collections.abc import Container, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, compress, repeat
from typing import NamedTuple, TypeVar

from pydantic_core import from_json, to_json

from exdate.domain.market.series import Series, series_of

N = TypeVar("N", bound=tuple[object, ...])


class ReportedSeries(NamedTuple):
    series: Series
    settlement_price: Decimal
    volatility: Decimal  # percent; 0 where HKEX gives none
    volume: int
    open_interest: int
    line: int


class Strikes(NamedTuple):
    """The series of one expiry and right that stand on consecutive lines. A column's figures are parted by spaces."""

    expiry: str
    right: str
    line: int  # of the first
    strikes: str  # as in the names of the series
    prices: str
    volatilities: str  # percent; 0 where HKEX gives none

    @property
    def lines(self) -> range:
        return range(self.line, self.line + self.strikes.count(" ") + 1)

    def names(self, code: str) -> list[str]:
        before = f"{code} {self.expiry} {self.right} "
        return (before + self.strikes.replace(" ", f",{before}")).split(",")


class ReportedStrikes(NamedTuple):
    priced: Strikes
    volumes: str
    open_interest: str

    def rows(self, code: str, among: Container[str] | None = None) -> Iterator[ReportedSeries]:
        names = self.priced.names(code)
        wanted = [True] * len(names) if among is None else list(map(among.__contains__, names))
        if not any(wanted):
            return iter(())
        return rows_from_columns(
            ReportedSeries,
            series=map(series_of, compress(names, wanted)),
            settlement_price=map(Decimal, compress(self.priced.prices.split(), wanted)),
            volatility=map(Decimal, compress(self.priced.volatilities.split(), wanted)),
            volume=map(int, compress(self.volumes.split(), wanted)),
            open_interest=map(int, compress(self.open_interest.split(), wanted)),
            line=compress(self.priced.lines, wanted),
        )


class ReportedClass:
    """Its series, in the report's order."""

    def __init__(self, code: str, parts: Sequence[ReportedStrikes]) -> None:
        self.code, self._count = code, sum(len(part.priced.lines) for part in parts)
        self._parts: Sequence[ReportedStrikes] | bytes = parts

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[ReportedSeries]:
        return self.rows()

    def rows(self, among: Container[str] | None = None) -> Iterator[ReportedSeries]:
        return chain.from_iterable(part.rows(self.code, among) for part in self.parts())

    def parts(self) -> Sequence[ReportedStrikes]:
        if not isinstance(self._parts, bytes):
            return self._parts
        return [
            ReportedStrikes(priced=Strikes._make(priced), volumes=volumes, open_interest=open_interest)
            for priced, volumes, open_interest in from_json(zlib.decompress(self._parts))
        ]

    def priced(self) -> tuple[Strikes, ...]:
        return tuple(part.priced for part in self.parts())

    def names(self) -> list[str]:
        return names_in(self.code, self.priced())

    def first_line(self) -> int:
        return self.parts()[0].priced.line

    def pack(self) -> None:
        """So that years of reports fit in memory."""
        if not isinstance(self._parts, bytes):
            self._parts = zlib.compress(to_json(self._parts), 1)


def names_in(code: str, parts: Iterable[Strikes]) -> list[str]:
    return list(chain.from_iterable(part.names(code) for part in parts))


def have_the_same_figures(one: Sequence[Strikes], other: Sequence[Strikes]) -> bool:
    return one == other or [part._replace(line=0) for part in one] == [part._replace(line=0) for part in other]


def rows_from_columns(row_type: type[N], **columns: Iterable[object]) -> Iterator[N]:
    """Named tuples, as many as the shortest column has values. Several times as quick as calling their class."""
    fields: tuple[str, ...] = row_type._fields  # type: ignore[attr-defined]
    return map(tuple.__new__, repeat(row_type), zip(*(columns[name] for name in fields), strict=False))

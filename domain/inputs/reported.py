"""One option class in HKEX's daily report. A report has some 34,000 series, so they travel in columns."""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, count, repeat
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
    """The series of one expiry and right that stand on consecutive lines. Figures are decimal text."""

    expiry: str
    right: str
    line: int  # of the first
    strikes: Sequence[str]  # as in the names of the series
    prices: Sequence[str]
    volatilities: Sequence[str]  # percent; 0 where HKEX gives none

    def series(self, code: str) -> Iterator[Series]:
        return map(series_of, map(f"{code} {self.expiry} {self.right} ".__add__, self.strikes))


class ReportedStrikes(NamedTuple):
    priced: Strikes
    volumes: Sequence[int]
    open_interest: Sequence[int]


class ReportedClass:
    """Its series, in the report's order. It is kept compressed, so that years of reports fit in memory."""

    def __init__(self, code: str, parts: Sequence[ReportedStrikes]) -> None:
        self.code, self._count = code, sum(len(part.volumes) for part in parts)
        self._packed = zlib.compress(to_json(parts), 1)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[ReportedSeries]:
        return chain.from_iterable(
            rows_from_columns(
                ReportedSeries,
                series=priced.series(self.code),
                settlement_price=map(Decimal, priced.prices),
                volatility=map(Decimal, priced.volatilities),
                volume=volumes,
                open_interest=open_interest,
                line=count(priced.line),
            )
            for priced, volumes, open_interest in self.parts()
        )

    def __getitem__(self, n: int) -> ReportedSeries:
        return list(self)[n]

    def __contains__(self, each: object) -> bool:
        return each in iter(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Iterable) and list(self) == list(other)

    def parts(self) -> list[ReportedStrikes]:
        return [
            ReportedStrikes(priced=Strikes._make(priced), volumes=volumes, open_interest=open_interest)
            for priced, volumes, open_interest in from_json(zlib.decompress(self._packed))
        ]


def rows_from_columns(row_type: type[N], **columns: Iterable[object]) -> Iterator[N]:
    """Named tuples, as many as the shortest column has values. Several times as quick as calling their class."""
    fields: tuple[str, ...] = row_type._fields  # type: ignore[attr-defined]
    return map(tuple.__new__, repeat(row_type), zip(*(columns[name] for name in fields), strict=False))

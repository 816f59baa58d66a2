"""The sizes of series in a code that was adjusted before the ledger began."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable
from exdate.domain.market.series import Series


class SeriesSize(NamedTuple):
    """Makes a series of an adjusted code known, with its size."""

    date: dt.date
    series: Series
    size: Decimal

    @property
    def identity(self) -> str:
        return f"{self.date} {self.series}"


class SizesPublished(RowsRecorded, noun="series size"):
    rows: tuple[SeriesSize, ...]
    replaced: tuple[SeriesSize, ...] = ()


TABLE = InputTable(
    "series sizes",
    SeriesSize,
    {"date": Cell.DATE, "series": Cell.SERIES, "size": Cell.SIZE},
    never=("account",),
    example="date,code,expiry,right,strike,size\n2025-03-18,XYA,2025-06,C,90.91,1099.9890",
)

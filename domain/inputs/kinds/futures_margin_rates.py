"""The clearing house's margin on a future and on a spread."""

import datetime as dt
from decimal import Decimal
from typing import ClassVar, NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable


class FuturesMarginRate(NamedTuple):
    date: dt.date  # from this day on
    code: str
    outright_rate: Decimal  # HK$ a standard contract
    spread_rate: Decimal  # HK$ a spread

    @property
    def identity(self) -> str:
        return f"{self.date} {self.code}"


class FuturesMarginRatesPublished(RowsRecorded, noun="futures margin rate"):
    feeds_its_close: ClassVar = False
    holds_from_its_date: ClassVar = True
    product: ClassVar = "future"

    rows: tuple[FuturesMarginRate, ...]
    replaced: tuple[FuturesMarginRate, ...] = ()


TABLE = InputTable(
    "futures margin rates",
    FuturesMarginRate,
    {"date": Cell.DATE, "code": Cell.CODE, "outright_rate": Cell.PRICE, "spread_rate": Cell.PRICE},
    headers={"outright_rate": "outright outright_margin 基本按金 單邊按金"},
    example="date,code,outright_rate,spread_rate\n2025-03-18,XYZ,10000,3000",
)

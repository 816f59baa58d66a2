"""Each option's implied volatility, for modelled margin."""

import datetime as dt
from decimal import Decimal
from typing import ClassVar, NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable, options_only
from exdate.domain.market.series import Series


class Volatility(NamedTuple):
    date: dt.date
    series: Series
    percent: Decimal  # implied, a year

    @property
    def identity(self) -> str:
        return f"{self.date} {self.series}"


class VolatilitiesPublished(RowsRecorded, noun="volatility figure"):
    feeds_its_close: ClassVar = False

    rows: tuple[Volatility, ...]
    replaced: tuple[Volatility, ...] = ()


def volatility(date: dt.date, series: Series, volatility: Decimal) -> Volatility:
    options_only(series, "a volatility")
    return Volatility(date, series, volatility)


TABLE = InputTable(
    "volatilities",
    volatility,
    {"date": Cell.DATE, "series": Cell.SERIES, "volatility": Cell.PERCENT},
    headers={"volatility": "implied_volatility iv 引伸波幅 隱含波動率 | 波幅"},
    example="date,code,expiry,right,strike,volatility\n2025-03-18,XYZ,2025-06,C,100.00,25",
)

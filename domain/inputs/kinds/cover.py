"""Shares that cover short calls."""

import datetime as dt
from typing import NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable, options_only
from exdate.domain.market.series import Series


class Cover(NamedTuple):
    """The shares that cover an account's short calls from this day on. 0 lifts the cover."""

    date: dt.date
    account: str
    series: Series
    shares: int
    quantity: int | None = None  # contracts, if the row says

    @property
    def identity(self) -> str:
        return f"{self.date} {self.series} of {self.account}"


class CoverLodged(RowsRecorded, noun="cover row"):
    rows: tuple[Cover, ...]
    replaced: tuple[Cover, ...] = ()


def cover(date: dt.date, account: str, series: Series, shares: int, quantity: int | None) -> Cover:
    options_only(series, "cover")
    return Cover(date, account, series, shares, quantity)


TABLE = InputTable(
    "cover",
    cover,
    {"date": Cell.DATE, "account": Cell.ACCOUNT, "series": Cell.SERIES, "shares": Cell.SHARES},
    {"quantity": Cell.COUNT},
    never=("amount", "side"),
    example="date,account,code,expiry,right,strike,shares\n2025-03-19,C1001,XYZ,2025-06,C,100.00,2000",
)

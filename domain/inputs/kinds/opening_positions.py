"""The positions with which an account enters the ledger."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import BadValue, Cell, InputTable, futures_price_of_zero, long_and_short
from exdate.domain.market.series import Series


class OpeningPosition(NamedTuple):
    date: dt.date  # held at the start of this day
    account: str
    series: Series
    long: int
    short: int
    price: Decimal | None = None  # a future's last settlement price; its interim one, if it awaits a true-up
    size: Decimal | None = None

    @property
    def identity(self) -> str:
        return f"{self.date} {self.series} of {self.account}"


class OpeningPositionsRecorded(RowsRecorded, noun="opening position"):
    rows: tuple[OpeningPosition, ...]
    replaced: tuple[OpeningPosition, ...] = ()


def opening_position(
    date: dt.date,
    account: str,
    series: Series,
    long: int | None,
    short: int | None,
    price: Decimal | None,
    size: Decimal | None,
) -> OpeningPosition:
    long, short = long_and_short(long, short)
    if series.is_future and (long or short) and price is None:
        raise BadValue("a futures position needs a price; give its last settlement price", "price", "missing_value")
    if series.is_future and (long or short) and not price:
        raise futures_price_of_zero("price")
    return OpeningPosition(date, account, series, long, short, price, size)


TABLE = InputTable(
    "opening positions",
    opening_position,
    {"date": Cell.DATE, "account": Cell.ACCOUNT, "series": Cell.SERIES, "long": Cell.COUNT, "short": Cell.COUNT},
    {"price": Cell.PRICE, "size": Cell.SIZE},
    may_be_blank=("long", "short"),
    borrows={"price": "settlement_price"},
    example=(
        "date,account,code,expiry,right,strike,long,short,price,size\n2025-03-18,C1001,XYZ,2025-06,,,10,0,100.00,"
    ),
)

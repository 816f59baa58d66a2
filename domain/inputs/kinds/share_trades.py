"""The trades in a share, from which a VWAP is worked out."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable


class ShareTrade(NamedTuple):
    date: dt.date
    time: dt.time
    stock: str
    price: Decimal
    quantity: int  # shares; a correction to 0 strikes the trade out
    trade_type: str  # blank or one letter
    ordinal: int = 1  # among its file's trades in that stock at that time, which have no ids

    @property
    def identity(self) -> str:
        return f"{self.date} {self.time} {self.stock} #{self.ordinal}"


class ShareTradesReported(RowsRecorded, noun="share trade"):
    rows: tuple[ShareTrade, ...]
    replaced: tuple[ShareTrade, ...] = ()


def share_trade(
    date: dt.date, time: dt.time, stock: str, price: Decimal, quantity: int, trade_type: str | None
) -> ShareTrade:
    return ShareTrade(date, time, stock, price, quantity, trade_type or "")


TABLE = InputTable(
    "share trades",
    share_trade,
    {
        "date": Cell.DATE,
        "time": Cell.TIME,
        "stock": Cell.STOCK,
        "price": Cell.POSITIVE_PRICE,
        "quantity": Cell.SHARES,
        "trade_type": Cell.TRADE_TYPE,
    },
    may_be_blank=("trade_type",),
    borrows={"quantity": "shares"},
    headers={"trade_type": "成交類別 成交類型 交易類別 交易類型 | type 類別 類型"},
    example="date,time,stock,price,quantity,trade_type\n2025-03-25,09:30:01,09998,20.00,5000,",
)

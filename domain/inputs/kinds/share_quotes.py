"""A share's five-minute bid and ask, for final settlement before July 2018."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import BadValue, Cell, InputTable


class ShareQuote(NamedTuple):
    date: dt.date
    time: dt.time
    stock: str
    bid: Decimal
    ask: Decimal

    @property
    def identity(self) -> str:
        return f"{self.date} {self.time} {self.stock}"


class ShareQuotesReported(RowsRecorded, noun="share quote"):
    rows: tuple[ShareQuote, ...]
    replaced: tuple[ShareQuote, ...] = ()


def share_quote(date: dt.date, time: dt.time, stock: str, bid: Decimal, ask: Decimal) -> ShareQuote:
    if bid > ask:
        raise BadValue(f"the bid of {bid} is above the ask of {ask}; check whether they are swapped", "bid")
    return ShareQuote(date, time, stock, bid, ask)


TABLE = InputTable(
    "share quotes",
    share_quote,
    {"date": Cell.DATE, "time": Cell.TIME, "stock": Cell.STOCK, "bid": Cell.POSITIVE_PRICE, "ask": Cell.POSITIVE_PRICE},
    headers={"bid": "bid_price 買入價 買盤價 買價", "ask": "ask_price offer 賣出價 賣盤價 賣價"},
    example="date,time,stock,bid,ask\n2017-09-28,09:35,09999,99.95,100.00",
)

"""A share's open, close and VWAP."""

import datetime as dt
from decimal import Decimal
from typing import Literal, NamedTuple, get_args

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable, Skipped

ShareFigure = Literal["open", "close", "vwap"]


class SharePrice(NamedTuple):
    date: dt.date
    stock: str
    figure: ShareFigure
    price: Decimal

    @property
    def identity(self) -> str:
        return f"{self.date} {self.stock} {self.figure}"


class SharePricesPublished(RowsRecorded, noun="share price"):
    rows: tuple[SharePrice, ...]
    replaced: tuple[SharePrice, ...] = ()


def share_prices(date: dt.date, stock: str, **figures: Decimal | None) -> list[SharePrice]:
    given = [(figure, figures[figure]) for figure in get_args(ShareFigure)]
    prices = [SharePrice(date, stock, figure, price) for figure, price in given if price]
    if not prices:
        raise Skipped("a row with no open, close or vwap")
    return prices


TABLE = InputTable(
    "share prices",
    share_prices,
    {"date": Cell.DATE, "stock": Cell.STOCK},
    dict.fromkeys(("open", "close", "vwap"), Cell.POSITIVE_PRICE),
    one_of=("open", "close", "vwap"),
    headers={
        "open": "opening_price open_price 開市價 開盤價",
        "close": "closing_price close_price 收市價 收盤價",
        "vwap": "成交量加權平均價 加權平均價",
    },
    example="date,stock,open,close,vwap\n2025-03-18,09999,,100.00,",
)

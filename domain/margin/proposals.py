"""Trades that are only proposed. They are never recorded."""

import datetime as dt
from decimal import Decimal
from typing import Literal, NamedTuple

from exdate.domain.inputs.kinds import trades
from exdate.domain.inputs.table import Cell, InputTable, futures_price_of_zero
from exdate.domain.market.series import Series


class Proposal(NamedTuple):
    account: str
    series: Series
    quantity: int  # contracts: positive bought, negative sold
    price: Decimal | None  # None: at the latest price
    closing: bool


def proposal(
    account: str,
    series: Series,
    side: Literal["buy", "sell"],
    quantity: int,
    price: Decimal | None,
    open_close: str | None,
    date: dt.date | None,  # which only tells the year of a name such as CKHM5
) -> Proposal:
    if series.is_future and price == 0:
        raise futures_price_of_zero("price")
    return Proposal(account, series, quantity if side == "buy" else -quantity, price, open_close == "close")


TABLE = InputTable(
    "proposed trades",
    proposal,
    {name: trades.TABLE.required[name] for name in ("account", "series", "side", "quantity")},
    {"price": Cell.PRICE, **trades.TABLE.optional, "date": Cell.DATE},
    example="account,code,expiry,right,strike,side,quantity,price\nC1001,XYZ,2025-09,,,sell,4,",
)

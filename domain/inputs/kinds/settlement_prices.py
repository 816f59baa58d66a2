"""Each series' daily or final settlement price."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable, futures_price_of_zero
from exdate.domain.market.series import Series


class SettlementPrice(NamedTuple):
    date: dt.date
    series: Series
    price: Decimal

    @property
    def identity(self) -> str:
        return f"{self.date} {self.series}"


class SettlementPricesPublished(RowsRecorded, noun="settlement price"):
    rows: tuple[SettlementPrice, ...]
    replaced: tuple[SettlementPrice, ...] = ()


def settlement_price(date: dt.date, series: Series, settlement_price: Decimal) -> SettlementPrice:
    if not settlement_price and series.is_future:
        raise futures_price_of_zero("settlement_price")
    return SettlementPrice(date, series, settlement_price)


TABLE = InputTable(
    "settlement prices",
    settlement_price,
    {"date": Cell.DATE, "series": Cell.SERIES, "settlement_price": Cell.PRICE},
    never=("side",),
    example="date,code,expiry,right,strike,settlement_price\n2025-03-18,XYZ,2025-06,,,100.00",
)

"""An option class's scan ranges and charges."""

import datetime as dt
from decimal import Decimal
from typing import ClassVar, NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable


class OptionMarginRate(NamedTuple):
    date: dt.date  # from this day on
    code: str
    price_scan: Decimal  # percent of the share price
    volatility_scan: Decimal  # percentage points
    spread_rate: Decimal  # HK$ a spread of one standard contract's delta between expiries
    short_option_minimum: Decimal  # HK$ a standard contract
    interest_rate: Decimal = Decimal(0)  # percent a year

    @property
    def identity(self) -> str:
        return f"{self.date} {self.code}"


class OptionMarginRatesPublished(RowsRecorded, noun="option margin rate"):
    feeds_its_close: ClassVar = False
    holds_from_its_date: ClassVar = True
    product: ClassVar = "option"

    rows: tuple[OptionMarginRate, ...]
    replaced: tuple[OptionMarginRate, ...] = ()


def option_margin_rate(date: dt.date, code: str, interest_rate: Decimal | None, **rates: Decimal) -> OptionMarginRate:
    return OptionMarginRate(date, code, interest_rate=interest_rate or Decimal(0), **rates)


TABLE = InputTable(
    "option margin rates",
    option_margin_rate,
    {
        "date": Cell.DATE,
        "code": Cell.CODE,
        "price_scan": Cell.PERCENT,
        "volatility_scan": Cell.PERCENT,
        "spread_rate": Cell.PRICE,
        "short_option_minimum": Cell.PRICE,
    },
    {"interest_rate": Cell.SIGNED_PERCENT},
    headers={
        "price_scan": "price_scan_range",
        "volatility_scan": "volatility_scan_range vol_scan",
        "interest_rate": "利率",
    },
    example=(
        "date,code,price_scan,volatility_scan,spread_rate,short_option_minimum,interest_rate\n"
        "2025-03-18,XYZ,10,5,900,200,1.5"
    ),
)

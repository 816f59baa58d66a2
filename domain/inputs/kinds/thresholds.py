"""How far out a figure may be before it is doubted."""

import datetime as dt
from decimal import Decimal
from typing import ClassVar, NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable


class Thresholds(NamedTuple):
    """In percent, but for the last two. All are our assumptions."""

    price_against_share: Decimal = Decimal(10)
    price_jump: Decimal = Decimal(30)
    trade_price: Decimal = Decimal(30)
    intrinsic_value: Decimal = Decimal(50)  # of which an option's price must be at least this much
    entitlement: Decimal = Decimal(25)  # of the share's close on the eve
    entitlement_scale: Decimal = Decimal(15)  # the same, where it is also out of scale with the estimate
    vwap: Decimal = Decimal(1)
    ratio: Decimal = Decimal(0)
    published_terms: Decimal = Decimal(30)
    small_dividend: Decimal = Decimal(1)  # half of HKEX's 2%, since the share may have risen since the announcement
    exercise: Decimal = Decimal(5)  # of the strike
    share_price: Decimal = Decimal(50)
    small_percent: Decimal = Decimal(1)
    clock_behind: Decimal = Decimal(1)  # days
    clock_ahead: Decimal = Decimal(366)


class Threshold(NamedTuple):
    date: dt.date  # from this day on
    doubt: str  # a field of Thresholds
    threshold: Decimal

    @property
    def identity(self) -> str:
        return f"{self.date} {self.doubt}"


class ThresholdsSet(RowsRecorded, noun="threshold"):
    feeds_its_close: ClassVar = False
    holds_from_its_date: ClassVar = True

    rows: tuple[Threshold, ...]
    replaced: tuple[Threshold, ...] = ()


TABLE = InputTable(
    "thresholds",
    Threshold,
    {"date": Cell.DATE, "doubt": dict.fromkeys(Thresholds._fields, ""), "threshold": Cell.PERCENT},
    example="date,doubt,threshold\n2025-03-18,price_jump,40",
)

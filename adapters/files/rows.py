"""The typed rows that `Ledger.load` takes in place of files. Each field is the column of that name.

A series is its HKATS name, `CKHM5`, or the ledger's: `CKH 2015-06`, `GWM 2015-09 C 30.00`.
Any other table is given as dicts by column.
"""

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import ClassVar, Literal

from exdate.adapters.files.paths import File

Day = dt.date | str
Figure = Decimal | int | str  # never a float
Value = Figure | dt.date | dt.time | None


class InputRow:
    table: ClassVar[str]


@dataclass(frozen=True, kw_only=True)
class Trade(InputRow):
    table: ClassVar[str] = "trades"

    id: str
    date: Day
    account: str
    series: str
    side: Literal["buy", "sell"]
    quantity: int
    price: Figure
    open_close: Literal["open", "close"] | None = None


@dataclass(frozen=True, kw_only=True)
class ProposedTrade(InputRow):
    """For `what_if`. It is never recorded."""

    table: ClassVar[str] = "proposed trades"

    account: str
    series: str
    side: Literal["buy", "sell"]
    quantity: int
    price: Figure | None = None
    open_close: Literal["open", "close"] | None = None


@dataclass(frozen=True, kw_only=True)
class SettlementPrice(InputRow):
    table: ClassVar[str] = "settlement prices"

    date: Day
    series: str
    settlement_price: Figure


@dataclass(frozen=True, kw_only=True)
class SharePrice(InputRow):
    table: ClassVar[str] = "share prices"

    date: Day
    stock: str | int
    open: Figure | None = None
    close: Figure | None = None
    vwap: Figure | None = None


@dataclass(frozen=True, kw_only=True)
class Exercise(InputRow):
    table: ClassVar[str] = "exercises"

    id: str
    date: Day
    account: str
    series: str
    instruction: Literal["exercise", "assign", "abandon"]
    quantity: int


AnyRow = InputRow | Mapping[str, Value]
Source = File | AnyRow | Iterable[AnyRow]

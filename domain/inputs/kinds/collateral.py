"""What an account has pledged, after haircuts."""

import datetime as dt
from decimal import Decimal
from typing import ClassVar, NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import BadValue, Cell, InputTable


class Collateral(NamedTuple):
    date: dt.date  # from this day on
    account: str
    collateral: Decimal  # HK$: the whole of it, not a change

    @property
    def identity(self) -> str:
        return f"{self.date} {self.account}"


class CollateralValued(RowsRecorded, noun="collateral value"):
    feeds_its_close: ClassVar = False
    holds_from_its_date: ClassVar = True

    rows: tuple[Collateral, ...]
    replaced: tuple[Collateral, ...] = ()


def collateral(date: dt.date, account: str, collateral: Decimal) -> Collateral:
    if collateral < 0:
        raise BadValue("collateral is below 0; give the whole value that is pledged, not a change", "collateral")
    return Collateral(date, account, collateral)


TABLE = InputTable(
    "collateral",
    collateral,
    {"date": Cell.DATE, "account": Cell.ACCOUNT, "collateral": Cell.AMOUNT},
    headers={"collateral": "collateral_value pledged_value 抵押品 抵押品價值"},
    example="date,account,collateral\n2025-03-18,C1001,30000.00",
)

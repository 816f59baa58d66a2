"""What one long option loses in each of the 16 scenarios."""

import datetime as dt
from decimal import Decimal
from typing import ClassVar, NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.risk_file import RiskClass
from exdate.domain.inputs.table import BadValue, Cell, InputTable, options_only
from exdate.domain.market.series import Series


class RiskArray(NamedTuple):
    date: dt.date
    series: Series
    losses: tuple[Decimal, ...]  # HK$ lost by one long contract in each of the 16 scenarios, already weighted
    delta: Decimal  # composite, from -1 to 1

    @property
    def identity(self) -> str:
        return f"{self.date} {self.series}"


class RiskArraysPublished(RowsRecorded, noun="risk array"):
    feeds_its_close: ClassVar = False

    rows: tuple[RiskArray, ...]
    replaced: tuple[RiskArray, ...] = ()


class RiskClassesPublished(RowsRecorded, noun="risk parameter set"):
    """From HKEX's risk parameter file, where the arrays above are typed in."""

    feeds_its_close: ClassVar = False

    rows: tuple[RiskClass, ...]
    replaced: tuple[RiskClass, ...] = ()


SCENARIOS = 16
LOSSES = [f"loss_{n}" for n in range(1, SCENARIOS + 1)]


def risk_array(date: dt.date, series: Series, delta: Decimal, **losses: Decimal) -> RiskArray:
    options_only(series, "risk arrays")
    if delta.copy_abs() > 1:
        raise BadValue(f"a delta of {delta} is not possible; write it from -1 to 1", "delta")
    return RiskArray(date, series, tuple(losses[name] for name in LOSSES), delta)


TABLE = InputTable(
    "risk arrays",
    risk_array,
    {"date": Cell.DATE, "series": Cell.SERIES, **dict.fromkeys(LOSSES, Cell.SIGNED), "delta": Cell.SIGNED},
    headers={"delta": "composite_delta 對沖值"},
    example=(
        f"date,code,expiry,right,strike,{','.join(LOSSES)},delta\n2025-03-18,XYZ,2025-06,C,100.00,{'0,' * SCENARIOS}0.5"
    ),
)

"""The factors from the clearing house's margin to a client's."""

import datetime as dt
from decimal import Decimal
from typing import ClassVar, NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable


class ClientMarginRate(NamedTuple):
    date: dt.date  # from this day on
    initial_factor: Decimal  # times the clearing house's margin
    maintenance_factor: Decimal  # times the initial margin

    @property
    def identity(self) -> str:
        return str(self.date)


class ClientMarginRatesSet(RowsRecorded, noun="client margin rate"):
    feeds_its_close: ClassVar = False
    holds_from_its_date: ClassVar = True

    rows: tuple[ClientMarginRate, ...]
    replaced: tuple[ClientMarginRate, ...] = ()


TABLE = InputTable(
    "client margin rates",
    ClientMarginRate,
    {"date": Cell.DATE, "initial_factor": Cell.FACTOR, "maintenance_factor": Cell.FACTOR},
    example="date,initial_factor,maintenance_factor\n2025-03-18,1.33,0.8",
)

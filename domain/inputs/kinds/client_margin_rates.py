"""The factors from the clearing house's margin to a client's."""

import datetime as dt
from decimal import Decimal
from typing import ClassVar, NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import BadValue, Cell, InputTable

A_PERCENTAGE = 50  # no participant asks for this many times the clearing house's margin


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


def client_margin_rate(date: dt.date, initial_factor: Decimal, maintenance_factor: Decimal) -> ClientMarginRate:
    if initial_factor >= A_PERCENTAGE:
        cause = f"client margin would be {initial_factor:f} times the clearing house's"
        raise BadValue(f"{cause}; write a multiple, such as 1.33 for 133%", "initial_factor")
    if maintenance_factor > 1:
        cause = f"maintenance would be {maintenance_factor:f} times initial margin, and cannot be above it"
        raise BadValue(f"{cause}; write it as a part of initial margin, such as 0.8 for 80%", "maintenance_factor")
    return ClientMarginRate(date, initial_factor, maintenance_factor)


TABLE = InputTable(
    "client margin rates",
    client_margin_rate,
    {"date": Cell.DATE, "initial_factor": Cell.FACTOR, "maintenance_factor": Cell.FACTOR},
    example="date,initial_factor,maintenance_factor\n2025-03-18,1.33,0.8",
)

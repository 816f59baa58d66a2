"""Days that HKEX opens or closes against its published calendar, as for a typhoon."""

import datetime as dt
from typing import ClassVar, NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable


class CalendarChange(NamedTuple):
    date: dt.date
    open: bool

    @property
    def identity(self) -> str:
        return str(self.date)


class CalendarChanged(RowsRecorded, noun="calendar change"):
    feeds_its_close: ClassVar = False
    holds_from_its_date: ClassVar = True
    standing_data: ClassVar = True

    rows: tuple[CalendarChange, ...]
    replaced: tuple[CalendarChange, ...] = ()


def calendar_change(date: dt.date, status: str) -> CalendarChange:
    return CalendarChange(date, status == "open")


TABLE = InputTable(
    "calendar changes",
    calendar_change,
    {"date": Cell.DATE, "status": {"closed": "close holiday 休市", "open": "開市"}},
    never=("account", "code", "series", "stock"),
    foundation=True,
    headers={"status": "狀態"},
    example="date,status\n2025-03-21,closed",
)

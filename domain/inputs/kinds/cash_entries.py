"""Deposits, withdrawals and other cash that no contract gives rise to."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable


class CashEntry(NamedTuple):
    id: str
    date: dt.date
    account: str
    cash_entry: Decimal  # HK$; positive where it adds to the account. So named that no statement is taken for it
    note: str | None = None

    @property
    def identity(self) -> str:
        return self.id


class CashEntriesRecorded(RowsRecorded, noun="cash entry"):
    rows: tuple[CashEntry, ...]
    replaced: tuple[CashEntry, ...] = ()


TABLE = InputTable(
    "cash entries",
    CashEntry,
    {"id": Cell.LABEL, "date": Cell.DATE, "account": Cell.ACCOUNT, "cash_entry": Cell.AMOUNT},
    {"note": Cell.TEXT},
    headers={"note": "| notes remark remarks memo description 備註 摘要"},
    example="id,date,account,cash_entry,note\nD1,2025-03-18,C1001,80000.00,cheque",
)

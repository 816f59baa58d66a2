"""Amounts of which only the credits are marked, so that the bare ones may be debits."""

from collections.abc import Iterator

from exdate.adapters.tables.cells.memo import Values
from exdate.adapters.tables.cells.notation import narrow
from exdate.adapters.tables.formats.grid import Block
from exdate.adapters.tables.header import Header
from exdate.domain.inputs.table import BadValue

_AMOUNTS = ("amount", "cash_entry")


class CreditMarks:
    def __init__(self, header: Header, *, reversed_sign: bool) -> None:
        self._indexes, self._reversed = header.indexes, reversed_sign
        signed_elsewhere = not {"debit_credit", "debit", "credit"}.isdisjoint((*header.found, *header.constants))
        self._column = None if signed_elsewhere else next((c for c in _AMOUNTS if c in header.indexes), None)
        self._first_line: dict[str, int] = {}  # of each way of writing an amount

    def see(self, block: Block, values: Values) -> None:
        if self._column is None:
            return
        written, amounts = block.column(self._indexes[self._column]), values[self._column]
        given = list(filter(None, amounts))
        if given and (max(given) > 0 if self._reversed else min(given) < 0):
            self._column = None  # debits have a mark of their own
        elif "bare" not in self._first_line or "CR" in narrow("".join(written)).upper():
            for line, cell, amount in zip(block.lines, written, amounts, strict=True):
                if amount:
                    self._first_line.setdefault("credit" if narrow(cell).upper().endswith("CR") else "bare", line)

    def faults(self) -> Iterator[tuple[int, BadValue]]:
        if self._column and len(self._first_line) == 2:
            cause = (
                f"this amount has no mark but that of line {self._first_line['credit']} has CR, so it may be a debit"
            )
            fault = BadValue(f"{cause}; write DR or CR after every amount", self._column, "mixed_signs")
            yield self._first_line["bare"], fault

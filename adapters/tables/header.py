"""A table's header, once it is known which of our columns its cells name."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from exdate.adapters.files.toml_files import printable
from exdate.adapters.tables.kinds import Kind

_STAND_INS = {
    "series": ("series", "code"),
    "strike": ("strike", "old_price", "series"),
    "expiry": ("expiry", "series"),
    "amount": ("amount", "debit"),
    "long": ("long", "position"),
    "open_close": ("open_close", "side"),
}


class Rank(IntEnum):
    """How surely a header names a column."""

    MAPPED = 0
    FILL = 1  # `Trade Price`, which wins over `Price`
    FIRM = 2
    LOOSE = 3
    LAST = 4
    VALUES = 5  # the cells tell, and the header does not


class Header(NamedTuple):
    kind: Kind
    line: int
    cells: list[str]  # up to the last that has a name
    found: dict[str, list[int]]  # for each of our columns, the cells that name it
    ranks: dict[str, Rank]
    constants: dict[str, str]
    missing: list[str]
    score: float
    sample: Sequence[Sequence[str]]  # the first full rows below it
    own_id: int | None = None  # the cell that names the file's ids, where a mapping builds others

    @property
    def indexes(self) -> dict[str, int]:
        return {column: indexes[0] for column, indexes in self.found.items()}

    @property
    def unread(self) -> dict[int, str]:
        used = self.indexes.values()
        return {index: cell for index, cell in enumerate(self.cells) if index not in used}

    def title(self, column: str | None) -> str | None:
        """Our column as the file calls it."""
        for name in _STAND_INS.get(column or "", (column,)):
            if name in self.found:
                return self.title_at(self.found[name][0])
        return column

    def title_at(self, index: int) -> str:
        return printable(" ".join(self.cells[index].split())) or str(index + 1)

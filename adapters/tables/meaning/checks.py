"""What an unread column is held against, once its header and its first cells have shown what it is."""

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells.memo import Values
from exdate.adapters.tables.cells.parsers import Parser
from exdate.adapters.tables.header import Header
from exdate.adapters.tables.mapping import to_ignore, to_read
from exdate.adapters.tables.meaning import words
from exdate.adapters.tables.meaning.titles import Title
from exdate.adapters.tables.vocabulary import folded

FIGURE = cells.Number(0, 12, negative=True, below=10**15)


@dataclass
class Column:
    """An unread column, in some rows in which it is not blank."""

    header: Header
    at: int  # among the header's cells
    notation: cells.Notation
    cells: Sequence[str]
    values: Values  # of the same rows
    _held: dict[Parser, bool] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.header.cells[self.at]

    @cached_property
    def title(self) -> Title:
        return Title(self.name)

    @cached_property
    def written(self) -> set[str]:
        return {cell for cell in set(self.cells) if folded(cell) not in words.NOTHING}

    def number(self, cell: str) -> Decimal | None:
        number: Decimal | None = cells.value_or_none(FIGURE, cell, self.notation)
        return number

    def day(self, cell: str) -> dt.date | None:
        day: dt.date | None = cells.value_or_none(cells.date, cell, self.notation)
        return day

    def holds(self, parse: Parser) -> bool:
        if parse not in self._held:
            parsed = (cells.value_or_none(parse, cell, self.notation) for cell in self.written)
            self._held[parse] = all(value is not None for value in parsed)
        return self._held[parse]

    def read_or_ignore(self, ours: str) -> str:
        return (
            f"in a mapping file, read it with {to_read(ours, self.name)}, or pass it over with {to_ignore(self.name)}"
        )


class Check(NamedTuple):
    against: tuple[str, ...]  # our columns, whose values follow the cell as arguments
    cause: Callable[..., str | None]  # what is wrong with a row whose cell is not blank
    advice: str
    name: str = "unclear_column"

"""How a report is declared."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection
from exdate.projections.tables.view import View

RowT = TypeVar("RowT")


@dataclass(frozen=True)
class Alarm(Generic[RowT]):
    """The rows that make the command exit with 1, and what one or many of them are called."""

    raised_by: Callable[[RowT], bool]
    one: str
    many: str


@dataclass(frozen=True)
class Definition(Generic[RowT]):
    row: type[RowT]  # a named tuple
    rows: Callable[[View, Selection], Iterator[RowT]]
    options: tuple[str, ...] = ()  # the fields of Selection that it takes, beside account and code
    pick_columns: Callable[[Selection], tuple[str, ...]] | None = None
    layout: Layout | None = None  # in a terminal; by default every column
    page: str = ""  # the console's columns, written as a layout's; by default all
    # The fields of Selection that skip ahead to a row, each with the column that gives its value.
    resumes_by: Mapping[str, str] = field(default_factory=dict)
    alarm: Alarm[RowT] | None = None

    def columns(self, selection: Selection) -> tuple[str, ...]:
        return self.pick_columns(selection) if self.pick_columns else tuple(self.row.__annotations__)

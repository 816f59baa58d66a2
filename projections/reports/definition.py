"""How a report is declared."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Generic, TypeVar

from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection
from exdate.projections.tables.view import View

if TYPE_CHECKING:
    from exdate.projections.margin.held import Source

RowT = TypeVar("RowT")

COMPARED = ("before", "difference")


@dataclass(frozen=True)
class Alarm(Generic[RowT]):
    """The rows that make the command exit with 1, and what one or many of them are called."""

    raised_by: Callable[[RowT], bool]
    one: str
    many: str


@dataclass(frozen=True)
class Comparison(Generic[RowT]):
    """How a what-if fills a row's `before` and `difference`. Rows come in the order of their key's first part."""

    key: Callable[[RowT], tuple[str, ...]]
    column: str  # the one compared
    # What a row becomes when nothing is held. None if it is listed only above a threshold, so its absence says nothing.
    emptied: Callable[[RowT], RowT | None]


@dataclass(frozen=True)
class Definition(Generic[RowT]):
    row: type[RowT]  # a named tuple
    rows: Callable[[View, Selection], Iterator[RowT]]
    options: tuple[str, ...] = ()  # the fields of Selection that it takes, beside account and code
    pick_columns: Callable[[Selection], tuple[str, ...]] | None = None
    layout: Layout | None = None  # in a terminal; by default every column
    page: str = ""  # the console's columns, written as a layout's; by default all
    summed: tuple[str, ...] = ()  # the columns that have a total in the console
    # The fields of Selection that skip ahead to a row, each with the column that gives its value.
    resumes_by: Mapping[str, str] = field(default_factory=dict)
    alarm: Alarm[RowT] | None = None
    of_held: "Callable[[Source, Selection], Iterator[RowT]] | None" = None  # for `live`: the rows, from any positions
    comparison: Comparison[RowT] | None = None  # for `what_if`

    def columns(self, selection: Selection) -> tuple[str, ...]:
        names = self.pick_columns(selection) if self.pick_columns else tuple(self.row.__annotations__)
        hidden = COMPARED if self.comparison and not selection.what_if else ()
        return tuple(name for name in names if name not in hidden)

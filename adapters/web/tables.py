"""A page's table, and the part of it that is shown: filtered, sorted, added up and cut into pages."""

import heapq
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple

from exdate.adapters.output.table import read_column, value_of
from exdate.adapters.web.words import cell_text, in_words
from exdate.domain.market.series import series_of
from exdate.domain.problems import BadParameter

ROWS_A_PAGE = 100
LAST_PAGE = 1_000  # past it, a download serves better
ROWS_READ = 5_000  # to count and add up a table, unless all are asked for


@dataclass
class Table:
    name: str  # in its links
    title: str
    columns: Sequence[str]  # of a download
    rows: Callable[[], Iterable[object]]
    shown: str = ""  # the columns on the page, if fewer. `label=column` renames, and `column?` is left out when blank
    empty: str = "None."
    fixed: dict[str, Any] = field(default_factory=dict)  # what every row has in common, for links
    summed: Sequence[str] = ()  # the columns that have a total
    sortable: bool = True
    latest_first: bool = False  # on the page; a download keeps the rows' own order

    @property
    def layout(self) -> list[tuple[str, str, bool]]:
        return [read_column(each) for each in self.shown.split() or self.columns]


class Arrangement(NamedTuple):
    """What the reader asked of one table."""

    page: int = 1
    sort: str | None = None  # a column, after a minus for descending
    find: str | None = None
    whole: bool = False  # read every row, for the count and the totals


class Slice(NamedTuple):
    rows: list[object]
    first: int
    more: bool
    size: int | None  # all the rows; None if there are more than were read
    totals: dict[str, Decimal | int | None]  # over all the rows; None where one of them is not known
    arrangement: Arrangement


class _Tally:
    def __init__(self, rows: Iterable[object], summed: Sequence[str]) -> None:
        self.size, self.is_whole = 0, False
        self.totals: dict[str, Any] = dict.fromkeys(summed, 0)
        self.rows = self._counted(rows)

    def _counted(self, rows: Iterable[object]) -> Iterator[object]:
        totals = self.totals
        for row in rows:
            self.size += 1
            for name, total in totals.items():
                value = getattr(row, name)
                # A blank added as zero would understate a margin.
                totals[name] = None if total is None or value is None else total + value
            yield row
        self.is_whole = True


def slice_of(table: Table, arrangement: Arrangement) -> Slice:
    first = (arrangement.page - 1) * ROWS_A_PAGE
    wanted, tally = first + ROWS_A_PAGE + 1, _Tally(_matching(table, arrangement.find), table.summed)
    if arrangement.sort:
        key, descending = _order(table, arrangement.sort)
        rows = (heapq.nlargest if descending else heapq.nsmallest)(wanted, tally.rows, key)
    elif table.latest_first:
        rows = list(reversed(deque(tally.rows, wanted)))
    else:
        rows = list(islice(tally.rows, wanted))
        deque(islice(tally.rows, None if arrangement.whole else max(ROWS_READ + 1 - len(rows), 0)), 0)
    return Slice(
        rows=rows[first : first + ROWS_A_PAGE],
        first=first,
        more=len(rows) == wanted and arrangement.page < LAST_PAGE,
        size=tally.size if tally.is_whole else None,
        totals=tally.totals if tally.is_whole else {},
        arrangement=arrangement,
    )


def arranged(table: Table, arrangement: Arrangement) -> Iterable[object]:
    """Every row, for a download."""
    rows = _matching(table, arrangement.find)
    if arrangement.sort:
        key, descending = _order(table, arrangement.sort)
        return sorted(rows, key=key, reverse=descending)
    return rows


def _matching(table: Table, find: str | None) -> Iterable[object]:
    """The rows that show each of the words. A figure is found with or without its commas."""
    if not find:
        return table.rows()
    words = [in_words(word).replace(",", "").casefold() for word in find.split()]
    fields = [name for _, name, _ in table.layout]

    def text(row: object) -> str:
        cells = " ".join([cell_text(name, value_of(row, name)) for name in fields])
        return cells.replace(",", "").replace("_", " ").casefold()

    return (row for row in table.rows() if all(map(text(row).__contains__, words)))


def _order(table: Table, sort: str) -> tuple[Callable[[object], tuple[Any, ...]], bool]:
    name, descending = sort.removeprefix("-"), sort.startswith("-")
    if name not in (fields := [each for _, each, _ in table.layout if table.sortable]):
        raise BadParameter("sort", f"this table sorts by {', '.join(fields) or 'nothing'}")

    def key(row: object) -> tuple[Any, ...]:
        """Blanks come last either way."""
        if (value := value_of(row, name)) in (None, ""):
            return (not descending,)
        return descending, series_of(value).order if name == "series" else value

    return key, descending

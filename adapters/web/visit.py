"""One request for a page: its point in time, its links and its tables."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple
from urllib.parse import quote, urlencode

from exdate.adapters.web.requests import POINT, whole_number
from exdate.application.queries.console.points import View, neighbouring_days, recent_commits
from exdate.application.queries.reports import report_of

ROWS_A_PAGE = 100
LAST_PAGE = 1_000  # past it, a download serves better


@dataclass
class Table:
    name: str  # in its download's link
    title: str
    columns: Sequence[str]  # of a download
    rows: Callable[[], Iterable[Any]]
    shown: str = ""  # the columns on the page, if fewer. `label=column` renames, and `column?` is left out when blank
    empty: str = "None."
    fixed: dict[str, Any] = field(default_factory=dict)  # what every row has in common, for links


class Slice(NamedTuple):
    rows: list[Any]
    first: int
    earlier: str | None  # links
    later: str | None


class Visit:
    def __init__(self, view: View, path: str, parameters: dict[str, str]) -> None:
        self.view, self.path, self.parameters = view, path, parameters
        self.point = {name: parameters[name] for name in POINT if name in parameters}
        self.tables: dict[str, Table] = {}

    def table(self, table: Table) -> Table:
        self.tables[table.name] = table
        return table

    def report(self, report: str, title: str, shown: str = "", name: str = "", **query: Any) -> Table:
        columns = report_of(self.view, report, **query).columns
        fixed = {key: query.get(key) for key in ("account", "code", "kind")} | {"from": query.get("from_date")}
        return self.table(Table(name or report, title, columns, lambda: self.rows(report, **query), shown, fixed=fixed))

    def rows(self, report: str, **query: Any) -> Iterator[Any]:
        return report_of(self.view, report, **query).rows

    def slice(self, table: Table) -> Slice:
        page = whole_number(self.parameters, "page", 1, LAST_PAGE) if self.parameters.get("table") == table.name else 1
        first = (page - 1) * ROWS_A_PAGE
        rows = list(islice(table.rows(), first, first + ROWS_A_PAGE + 1))

        def to(number: int) -> str:
            return f"{self.here(table=table.name, page=number, known_at=self.view.sequence)}#{table.name}"

        more = len(rows) > ROWS_A_PAGE and page < LAST_PAGE
        return Slice(rows[:ROWS_A_PAGE], first, to(page - 1) if page > 1 else None, to(page + 1) if more else None)

    def link(self, *path: object, **parameters: object) -> str:
        """To another page, at the same point in time."""
        query = urlencode({name: value for name, value in {**self.point, **parameters}.items() if value is not None})
        return "/" + "/".join(quote(str(part), safe="") for part in path) + (f"?{query}" if query else "")

    def here(self, **changes: object) -> str:
        kept = {name: value for name, value in self.parameters.items() if name not in ("table", "page")}
        return self.link(*filter(None, self.path.split("/")), **kept | changes)

    def pinned(self, **changes: object) -> str:
        """With both axes fixed, so that it shows the same for good."""
        return self.here(as_of=self.day, known_at=self.view.sequence, **changes)

    @property
    def day(self) -> dt.date | None:
        return self.view.day

    def neighbours(self) -> tuple[dt.date | None, dt.date | None]:
        return neighbouring_days(self.view)

    def commits(self) -> list[tuple[int, str]]:
        """The latest points that the books can be known at, and the one shown."""
        return [
            (sequence, f"{f'close of {day}' if day else (reason or 'load')[:30]}, {time[:16].replace('T', ' ')} UTC")
            for sequence, time, day, reason in recent_commits(self.view)
        ]

"""One request for a page: its point in time, its links and its tables."""

import datetime as dt
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote, urlencode

from exdate.adapters.web.requests import POINT, switch, whole_number
from exdate.adapters.web.tables import LAST_PAGE, ROWS_A_PAGE, Arrangement, Slice, Table, slice_of
from exdate.application.queries.catalogue import definition_of
from exdate.application.queries.console.points import View, neighbouring_days, recent_commits
from exdate.application.queries.console.replaced import LaterCorrections
from exdate.application.queries.parameters import checked, selection, text
from exdate.application.queries.reports import report_of

__all__ = ["ARRANGING", "ROWS_A_PAGE", "Context", "Table", "Visit"]

Context = dict[str, object]  # what a page gives its template

ARRANGING = ("table", "page", "sort", "find", "whole")  # `table` names the one that the others apply to


class Visit:
    def __init__(self, view: View, path: str, parameters: dict[str, str]) -> None:
        self.view, self.path, self.parameters = view, path, parameters
        self.point = {name: parameters[name] for name in POINT if name in parameters}
        self.live = switch(parameters, "live")
        self.live_day: dt.date | None = None  # the open day that the live figures run through
        self.later = LaterCorrections(view)
        self.tables: dict[str, Table] = {}
        self._slices: dict[str, Slice] = {}

    def table(self, table: Table) -> Table:
        self.tables[table.name] = table
        return table

    def report(self, report: str, title: str, shown: str = "", name: str = "", **query: Any) -> Table:
        definition = definition_of(report)
        table = Table(
            name=name or report,
            title=title,
            columns=definition.columns(selection(report, definition.options, query)),
            rows=lambda: self.rows(report, **query),
            shown=shown,
            fixed={key: query.get(key) for key in ("account", "code", "kind")} | {"from": query.get("from_date")},
            summed=definition.summed,
        )
        return self.table(table)

    def rows(self, report: str, **query: Any) -> Iterator[Any]:
        live = self.live_query() if "live" in definition_of(report).options else {}
        found = report_of(self.view, report, **query | live)
        self.counts_through(found.as_of)
        return found.rows

    def counts_through(self, day: dt.date | None) -> None:
        if day and not self.view.is_closed(day):
            self.live_day = day

    def live_query(self) -> dict[str, object]:
        return {"live": True, "as_of": self.point.get("as_of")} if self.live else {}

    def arrangement(self, table: Table) -> Arrangement:
        given = self.parameters
        if given.get("table") != table.name:
            return Arrangement()
        return Arrangement(
            page=whole_number(given, "page", 1, LAST_PAGE),
            sort=given.get("sort"),
            find=checked("find", given.get("find"), text),
            whole=switch(given, "whole"),
        )

    def slice(self, table: Table) -> Slice:
        if table.name not in self._slices:
            self._slices[table.name] = slice_of(table, self.arrangement(table))
        return self._slices[table.name]

    def rearranged(self, table: Table, **changes: object) -> str:
        """A link to this page, with one table arranged otherwise."""
        _, sort, find, whole = self.arrangement(table)
        return self.here(**{"table": table.name, "sort": sort, "find": find, "whole": whole or None} | changes)

    def link(self, *path: object, **parameters: object) -> str:
        """To another page, at the same point in time."""
        given = {name: value for name, value in {**self.point, **parameters}.items() if value is not None}
        query = urlencode({name: "true" if value is True else value for name, value in given.items()})
        return "/" + "/".join(quote(str(part), safe="") for part in path) + (f"?{query}" if query else "")

    def here(self, **changes: object) -> str:
        kept = {name: value for name, value in self.parameters.items() if name != "page"}
        return self.link(*filter(None, self.path.split("/")), **kept | changes)

    def pinned(self, **changes: object) -> str:
        """With both axes fixed, so that it shows the same for good."""
        day = self.point.get("as_of") if self.live else self.day
        return self.here(as_of=day, known_at=self.view.sequence, **changes)

    @property
    def day(self) -> dt.date | None:
        return self.view.day

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys(self.view.notes))

    def neighbours(self) -> tuple[dt.date | None, dt.date | None]:
        return neighbouring_days(self.view)

    def commits(self) -> list[tuple[int, str]]:
        """The latest points that the books can be known at, and the one shown."""
        return [
            (sequence, f"{f'close of {day}' if day else (reason or 'load')[:30]}, {time[:16].replace('T', ' ')} UTC")
            for sequence, time, day, reason in recent_commits(self.view)
        ]

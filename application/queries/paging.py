"""A report in pages. The cursor holds the first page's sequence, so later events cannot shift the rest."""

import base64
import datetime as dt
import json
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice, takewhile
from typing import Any, NamedTuple

from exdate.application.queries import parameters
from exdate.application.queries.reports import run_report
from exdate.domain.problems import BadParameter
from exdate.projections.reports.catalogue import definition_of
from exdate.projections.tables.view import View

_READERS = {"from_date": parameters.day, "from_account": parameters.text, "from_sequence": parameters.count}


class Cursor(NamedTuple):
    sequence: int
    start: dict[str, Any]  # the key of the page's first row, for a report that can skip ahead to it
    skip: int  # rows with that key that earlier pages gave

    def __str__(self) -> str:
        return base64.urlsafe_b64encode(json.dumps(self, default=str).encode()).decode().rstrip("=")

    @classmethod
    def read(cls, text: str) -> "Cursor":
        try:
            sequence, start, skip = json.loads(base64.urlsafe_b64decode(f"{parameters.text(text)}==="))
            key = {name: _READERS[name](value) for name, value in start.items()}
            return cls(parameters.count(sequence), key, parameters.count(skip))
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
            raise BadParameter("cursor", "it is not one that this API gave; pass it on unchanged") from None


@dataclass(frozen=True)
class Page:
    columns: tuple[str, ...]
    rows: list[Any]
    next: Cursor | None
    as_of: dt.date | None


def page_of(view: View, name: str, query: Mapping[str, Any], limit: int, cursor: Cursor | None) -> Page:
    definition, (_, start, skip) = definition_of(name), cursor or Cursor(view.sequence, {}, 0)
    if start and start.keys() != definition.resumes_by.keys():
        raise BadParameter("cursor", "it is another report's")
    report = run_report(view, name, query, start)
    rows = list(islice(report.rows, skip, skip + limit + 1))
    if len(rows) <= limit:
        return Page(report.columns, rows, None, report.as_of)

    def key(row: Any) -> dict[str, Any]:
        return {field: getattr(row, column) for field, column in definition.resumes_by.items()}

    following = key(rows.pop())
    given = sum(1 for _ in takewhile(lambda row: key(row) == following, reversed(rows)))
    cursor = Cursor(view.sequence, following, given + (skip if following == start else 0))
    return Page(report.columns, rows, cursor, report.as_of)

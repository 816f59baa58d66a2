"""Runs any report."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from exdate.application.queries import parameters
from exdate.projections.reports.catalogue import definition_of
from exdate.projections.tables.view import View


@dataclass(frozen=True)
class Report:
    name: str
    columns: tuple[str, ...]
    rows: Iterator[Any]  # named tuples, streamed
    sequence: int  # the last event that it reflects
    as_of: dt.date | None
    notes: list[str]  # whole once the rows have been read


def report_of(view: View, name: str, **query: Any) -> Report:
    definition = definition_of(name)
    selection = parameters.selection(name, definition.options, query)
    columns, as_of = definition.columns(selection), view.day
    return Report(name, columns, definition.rows(view, selection), view.sequence, as_of, view.notes)

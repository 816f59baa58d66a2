"""Runs any report."""

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from exdate.application.queries import parameters
from exdate.application.queries.margin.open_trades import note_open_trades
from exdate.projections.reports.catalogue import definition_of
from exdate.projections.reports.unseen import note_unseen
from exdate.projections.tables.view import View


@dataclass(frozen=True)
class Report:
    name: str
    columns: tuple[str, ...]
    rows: Iterator[Any]  # named tuples, streamed
    sequence: int  # the last event that it reflects
    as_of: dt.date | None
    notes: list[str]  # whole once the rows have been read
    unseen: bool = False  # it is for an account or a code that the ledger has never met, as a note says


def report_of(view: View, name: str, **query: object) -> Report:
    return run_report(view, name, query, {})


def run_report(view: View, name: str, query: Mapping[str, object], start: Mapping[str, object]) -> Report:
    """`start` has the fields of the selection at which a later page picks up."""
    definition = definition_of(name)
    selection = parameters.selection(name, definition.options, query).but(**start)
    columns, as_of = definition.columns(selection), view.day
    if selection.live or selection.what_if:
        from exdate.application.queries.margin.live import live_rows

        as_of, rows = live_rows(view, definition, selection, parameters.checked("as_of", query.get("as_of")))
    else:
        rows = definition.rows(view, selection)
        if definition.of_held:
            note_open_trades(view, selection.accounts)
    unseen = not selection.what_if and note_unseen(view, selection)
    return Report(name, columns, rows, view.sequence, as_of, view.notes, unseen)


def day_to_view(query: Mapping[str, object]) -> parameters.Day | None:
    """A live report starts from the last closed day, and takes `as_of` as the open day to stop at."""
    looks_ahead = query.get("live") or query.get("what_if") is not None
    day: dt.date | None = parameters.checked("as_of", query.get("as_of"))
    return None if looks_ahead else day

"""A report that counts the open days' trades, and proposed ones."""

import datetime as dt
from collections.abc import Iterator
from heapq import merge
from itertools import groupby
from typing import Any, TypeVar

from exdate.application.queries.margin.open_days import OpenDays
from exdate.projections.reports.definition import Comparison, Definition
from exdate.projections.reports.selection import Selection
from exdate.projections.tables.view import View

RowT = TypeVar("RowT")


def live_rows(
    view: View, definition: Definition[RowT], selection: Selection, until: dt.date | None
) -> tuple[dt.date | None, Iterator[RowT]]:
    """With the day that they are for."""
    assert definition.of_held
    days = OpenDays(view, until, selection.what_if)
    rows = definition.of_held(days.source(), selection)
    if selection.what_if:
        assert definition.comparison
        rows = _compared(definition.of_held(days.source(proposed=False), selection), rows, definition.comparison)
    return days.day, rows


def _compared(before: Iterator[Any], after: Iterator[Any], comparison: Comparison[Any]) -> Iterator[Any]:
    """Each row after the trades, with its figure before them. One that they close out stays, at nothing."""
    key, column, emptied = comparison.key, comparison.column, comparison.emptied
    both = merge(((True, row) for row in after), ((False, row) for row in before), key=lambda each: key(each[1])[0])
    for _, group in groupby(both, lambda each: key(each[1])[0]):
        rows = list(group)
        new, old = ({key(row): row for is_after, row in rows if is_after == wanted} for wanted in (True, False))
        for each in new | old:
            if now := new.get(each) or emptied(old[each]):
                was = old.get(each) or emptied(now)
                first, last = was and getattr(was, column), getattr(now, column)
                yield now._replace(before=first, difference=None if first is None or last is None else last - first)

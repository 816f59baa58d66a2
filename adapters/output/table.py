"""Rows as a table for people, with aligned figures."""

import datetime as dt
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache, partial
from itertools import chain, islice
from operator import attrgetter
from string import Formatter
from typing import Any

from exdate.adapters.output.columns import ROWS_A_WRITE, Column, cells, written
from exdate.adapters.output.text import terminal_width, wrap
from exdate.application.queries.catalogue import Layout
from exdate.domain.batches import batches

ROWS_TO_MEASURE = 20_000  # a longer table streams on at the widths that these need
GAP = "  "
INDENT = "    "
NARROWEST_WRAP = 20


def table_lines(columns: Sequence[str], rows: Iterable[object], layout: Layout | None = None) -> Iterator[str]:
    layout, rest = layout or Layout(" ".join(columns)), iter(rows)
    first = list(islice(rest, ROWS_TO_MEASURE))
    if not first:
        yield "No rows."
        return
    labels, fields = [], []
    for column in layout.columns.split():
        label, field, optional = read_column(column)
        may_come_later = len(first) == ROWS_TO_MEASURE and field in columns
        if not optional or may_come_later or any(_column(first, field)):
            labels.append(label.replace("_", " "))
            fields.append(field)
    grid = _Grid(labels, [_column(first, field) for field in fields])

    yield from grid.rows([[label] for label in labels])
    yield GAP.join("-" * each for each in grid.widths)
    heading = ""
    for some in batches(chain(first, rest), ROWS_A_WRITE):
        lines = grid.rows([_column(some, field) for field in fields])
        for now, line, details in zip(_headings(some, layout), lines, _details(some, layout), strict=True):
            if now != heading:
                yield from ("", now) if heading else (now,)
                heading = now
            yield from (f"{line}\n{details}" if details else line).split("\n")


def _column(rows: Sequence[object], field: str) -> Column:
    return list(map(attrgetter(field), rows)) if hasattr(rows[0], field) else [value_of(row, field) for row in rows]


def _headings(rows: Sequence[object], layout: Layout) -> list[str]:
    names = [name for _, name, _, _ in Formatter().parse(layout.heading) if name]
    if not names:
        return [layout.heading] * len(rows)
    heading = cache(lambda values: layout.heading.format(**dict(zip(names, values, strict=True))))
    return list(map(heading, cells(names, rows)))


def _details(rows: Sequence[object], layout: Layout) -> list[str]:
    """The lines under each row, of those of its other fields that are filled in."""

    def labelled(column: str) -> list[str]:
        label, field, _ = read_column(column)
        label = label.replace("_", " ")
        return written(_column(rows, field), lambda value: f"{label}: {shown(value)}" if value else "")

    def lines(parts: Sequence[str]) -> str:
        text = "; ".join(filter(None, parts))
        fits = len(INDENT + text) <= room and text.isprintable()
        return text and (INDENT + text if fits else "\n".join(wrap(text, room, INDENT)))

    room, columns = terminal_width(), list(filter(any, map(labelled, layout.details.split())))
    return list(map(cache(lines), zip(*columns, strict=True))) if columns else [""] * len(rows)


def read_column(column: str) -> tuple[str, str, bool]:
    """The label and field of `label=field`, and whether a `?` leaves it out when blank."""
    label, _, field = column.rstrip("?").rpartition("=")
    return label or field, field, column.endswith("?")


def aligned(rows: Sequence[Sequence[object]], labels: Sequence[str] = (), indent: str = "") -> Iterator[str]:
    """A small table of plain values, for a story or a summary."""
    if not rows:
        return
    grid = _Grid(labels or [""] * len(rows[0]), list(zip(*rows, strict=True)), len(indent))
    for text in grid.rows(list(zip(*((labels, *rows) if labels else rows), strict=True))):
        yield from (indent + line for line in text.split("\n"))


def shown(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case int():
            return f"{value:,}"
        case Decimal():
            return f"{value:,f}"
        case dt.date():
            return value.isoformat()
    return str(value)


def width(text: str) -> int:
    """In a terminal, where a Chinese character takes two columns."""
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def value_of(row: Any, field: str) -> Any:
    if field == "series" and "series" not in row._fields:
        return " ".join(str(part) for part in (row.code, row.expiry, row.right, row.strike) if part)
    return getattr(row, field)


class _Grid:
    def __init__(self, labels: Sequence[str], columns: Sequence[Column], indent: int = 0) -> None:
        self.figures = [not {int, Decimal}.isdisjoint(map(type, column)) for column in columns]
        self.widths = [
            max(map(width, {label, *written(column, shown)})) for label, column in zip(labels, columns, strict=True)
        ]
        # Only a last column of text gives way. A figure is never cut.
        self.margin = sum(self.widths[:-1]) + len(GAP) * (len(columns) - 1)
        room = max(terminal_width() - indent - self.margin, NARROWEST_WRAP)
        self.wraps = not self.figures[-1] and self.widths[-1] > room
        if self.wraps:
            self.widths[-1] = room

    def rows(self, columns: Sequence[Column]) -> Iterator[str]:
        """A row whose last cell is wrapped has several lines."""
        texts = (written(column, partial(self._cell, n)) for n, column in enumerate(columns))
        return map(str.rstrip, map(GAP.join, zip(*texts, strict=True)))

    def _cell(self, n: int, value: object) -> str:
        text = shown(value)
        if self.wraps and text and n == len(self.widths) - 1:
            return ("\n" + " " * self.margin).join(wrap(text, self.widths[n]))
        padding = " " * (self.widths[n] - width(text))
        return padding + text if self.figures[n] else text + padding

"""Rows as a table for people, with aligned figures."""

import datetime as dt
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, islice
from typing import Any

from exdate.adapters.output.text import terminal_width, wrap
from exdate.application.queries.catalogue import Layout

ROWS_TO_MEASURE = 20_000  # a longer table streams on at the widths that these need
GAP = "  "
NARROWEST_WRAP = 20


def table_lines(columns: Sequence[str], rows: Iterable[Any], layout: Layout | None = None) -> Iterator[str]:
    layout, rest = layout or Layout(" ".join(columns)), iter(rows)
    first = list(islice(rest, ROWS_TO_MEASURE))
    if not first:
        yield "No rows."
        return
    labels, fields = [], []
    for column in layout.columns.split():
        label, field, optional = read_column(column)
        if not optional or len(first) == ROWS_TO_MEASURE or any(value_of(row, field) for row in first):
            labels.append(label.replace("_", " "))
            fields.append(field)
    grid = _Grid(labels, [[value_of(row, field) for field in fields] for row in first])

    yield from grid.lines(labels)
    yield GAP.join("-" * each for each in grid.widths)
    heading = ""
    for row in chain(first, rest):
        if layout.heading and (now := layout.heading.format(**row._asdict())) != heading:
            yield from ("", now) if heading else (now,)
            heading = now
        yield from grid.lines([value_of(row, field) for field in fields])
        named = map(read_column, layout.details.split())
        details = ((label.replace("_", " "), getattr(row, field)) for label, field, _ in named)
        if text := "; ".join(f"{label}: {shown(value)}" for label, value in details if value):
            yield from wrap(text, terminal_width(), " " * 4)


def read_column(column: str) -> tuple[str, str, bool]:
    """The label and field of `label=field`, and whether a `?` leaves it out when blank."""
    label, _, field = column.rstrip("?").rpartition("=")
    return label or field, field, column.endswith("?")


def aligned(rows: Sequence[Sequence[Any]], labels: Sequence[str] = (), indent: str = "") -> Iterator[str]:
    """A small table of plain values, for a story or a summary."""
    if not rows:
        return
    grid = _Grid(labels or [""] * len(rows[0]), rows, len(indent))
    for row in (labels, *rows) if labels else rows:
        yield from (indent + line for line in grid.lines(row))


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
    def __init__(self, labels: Sequence[str], rows: Sequence[Sequence[Any]], indent: int = 0) -> None:
        columns = list(zip(*rows, strict=True))
        self.figures = [any(type(value) in (int, Decimal) for value in column) for column in columns]
        self.widths = [
            max(width(label), *map(width, map(shown, column))) for label, column in zip(labels, columns, strict=True)
        ]
        # Only a last column of text gives way. A figure is never cut.
        self.margin = sum(self.widths[:-1]) + len(GAP) * (len(columns) - 1)
        room = max(terminal_width() - indent - self.margin, NARROWEST_WRAP)
        self.wraps = not self.figures[-1] and self.widths[-1] > room
        if self.wraps:
            self.widths[-1] = room

    def lines(self, row: Sequence[Any]) -> Iterator[str]:
        texts = [shown(value) for value in row]
        more: list[str] = []
        if self.wraps and texts[-1]:
            texts[-1], *more = wrap(texts[-1], self.widths[-1])
        padded = (
            " " * (size - width(text)) + text if figure else text + " " * (size - width(text))
            for text, size, figure in zip(texts, self.widths, self.figures, strict=True)
        )
        yield GAP.join(padded).rstrip()
        yield from (" " * self.margin + line for line in more)

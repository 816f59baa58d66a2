"""Rows as CSV, JSON, xlsx or a table. Each streams."""

import codecs
import datetime as dt
import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, repeat
from typing import Any, BinaryIO, Literal

from exdate.adapters.output.columns import ROWS_A_WRITE, by_column, cells, written
from exdate.application.queries.catalogue import Layout
from exdate.domain.batches import batches

Format = Literal["table", "csv", "excel-csv", "json", "xlsx"]

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')


def write_rows(
    file: BinaryIO,
    format: Format,
    name: str,
    columns: Sequence[str],
    rows: Iterable[object],
    layout: Layout | None = None,
) -> None:
    """`rows` are named tuples with at least these columns. `name` is the sheet's, and `layout` the table's."""
    if format == "xlsx":
        from exdate.adapters.output.workbook import write_workbook

        write_workbook(file, name, columns, cells(columns, rows))
        return
    if format == "table":
        from exdate.adapters.output.table import table_lines

        texts: Iterable[str] = (
            "\n".join(some) + "\n" for some in batches(table_lines(columns, rows, layout), ROWS_A_WRITE)
        )
    else:
        texts = _json(columns, rows) if format == "json" else _csv(columns, rows)
    if format == "excel-csv":
        # Without the mark Excel reads the local code page. With it some programs misread the header.
        file.write(codecs.BOM_UTF8)
    for text in texts:
        file.write(text.encode(errors="replace"))


def plain(value: object) -> Any:
    """For JSON: decimals and dates become text."""
    convert = _PLAIN.get(type(value))
    return convert(value) if convert else value


def json_rows(columns: Sequence[str], rows: Iterable[object]) -> Iterator[dict[str, Any]]:
    return (dict(zip(columns, map(plain, row), strict=True)) for row in cells(columns, rows))


_PLAIN: dict[type, Callable[[Any], str]] = {Decimal: "{:f}".format, dt.date: dt.date.isoformat}


def _csv(columns: Sequence[str], rows: Iterable[object]) -> Iterator[str]:
    yield ",".join(map(_csv_cell, columns)) + "\n"
    for some in by_column(columns, rows):
        lines = map(",".join, zip(*(written(column, _csv_cell) for column in some), strict=True))
        yield "\n".join(lines if len(columns) > 1 else (line or '""' for line in lines)) + "\n"


def _csv_cell(value: object) -> str:
    if isinstance(value, str):
        # A spreadsheet would run an account named `=1+1`. The apostrophe is dropped when the file is read back.
        text = f"'{value}" if value.startswith(FORMULA_STARTS) else value
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
    if convert := _PLAIN.get(type(value)):
        return convert(value)
    return "" if value is None else json.dumps(value) if isinstance(value, bool) else str(value)


def _json(columns: Sequence[str], rows: Iterable[object]) -> Iterator[str]:
    encode, between = json.JSONEncoder(ensure_ascii=False).encode, "[\n"
    keys = [f"{', ' if n else '{'}{encode(name)}: " for n, name in enumerate(columns)]
    for some in by_column(columns, rows):
        values = (written(column, lambda value: encode(plain(value))) for column in some)
        parts = chain.from_iterable(zip(map(repeat, keys), values, strict=True))
        yield between + "},\n".join(map("".join, zip(*parts, strict=False))) + "}"
        between = ",\n"
    yield "[]\n" if between == "[\n" else "\n]\n"

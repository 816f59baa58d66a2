"""Rows as CSV, JSON, xlsx or a table. Each streams."""

import codecs
import csv
import datetime as dt
import io
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain
from operator import attrgetter
from typing import Any, BinaryIO, Literal

from exdate.application.queries.catalogue import Layout
from exdate.domain.batches import batches
from exdate.domain.market.series import Series

Format = Literal["table", "csv", "excel-csv", "json", "xlsx"]

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
ROWS_A_WRITE = 1_000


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
    if (
        format == "excel-csv"
    ):  # without the mark Excel reads the local code page; with it some programs misread the header
        file.write(codecs.BOM_UTF8)
    for text in texts:
        file.write(text.encode(errors="replace"))


def cells(columns: Sequence[str], rows: Iterable[object]) -> Iterator[Sequence[object]]:
    pick = attrgetter(*columns)
    return map(pick, rows) if len(columns) > 1 else ((pick(row),) for row in rows)


def plain(value: object) -> Any:
    """For JSON: decimals and dates become text."""
    convert = _PLAIN.get(type(value))
    return convert(value) if convert else value


def json_rows(columns: Sequence[str], rows: Iterable[object]) -> Iterator[dict[str, Any]]:
    return (dict(zip(columns, map(plain, row), strict=True)) for row in cells(columns, rows))


def _as_text(text: str) -> str:
    """A spreadsheet would run an account named `=1+1`. The apostrophe is dropped when the file is read back."""
    return f"'{text}" if text.startswith(FORMULA_STARTS) else text


_PLAIN: dict[type, Callable[[Any], str]] = {Decimal: "{:f}".format, dt.date: dt.date.isoformat}
_CSV: dict[type, Callable[[Any], str]] = {
    **_PLAIN,
    str: _as_text,
    Series: str,
    bool: json.dumps,
    int: str,
    type(None): lambda _: "",
}


def _csv(columns: Sequence[str], rows: Iterable[object]) -> Iterator[str]:
    lines = ([_CSV[type(value)](value) for value in row] for row in cells(columns, rows))
    for some in batches(chain([columns], lines), ROWS_A_WRITE):
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(some)
        yield text.getvalue()


def _json(columns: Sequence[str], rows: Iterable[object]) -> Iterator[str]:
    encode, between = json.JSONEncoder(ensure_ascii=False).encode, "[\n"
    for some in batches(json_rows(columns, rows), ROWS_A_WRITE):
        yield between + ",\n".join(map(encode, some))
        between = ",\n"
    yield "[]\n" if between == "[\n" else "\n]\n"

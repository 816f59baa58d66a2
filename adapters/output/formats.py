"""Rows as CSV, JSON, xlsx or a table. Each streams."""

import csv
import datetime as dt
import io
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from operator import attrgetter
from typing import Any, BinaryIO, Literal, TextIO

from exdate.application.queries.catalogue import Layout
from exdate.domain.market.series import Series

Format = Literal["table", "csv", "json", "xlsx"]

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_rows(
    file: BinaryIO, format: Format, name: str, columns: Sequence[str], rows: Iterable[Any], layout: Layout | None = None
) -> None:
    """`rows` are named tuples with at least these columns. `name` is the sheet's, and `layout` the table's."""
    if format == "xlsx":
        from exdate.adapters.output.workbook import write_workbook

        write_workbook(file, name, columns, cells(columns, rows))
        return
    text = io.TextIOWrapper(file, encoding="utf-8", errors="replace", newline="")
    try:
        if format == "table":
            from exdate.adapters.output.table import table_lines

            text.writelines(f"{line}\n" for line in table_lines(columns, rows, layout))
        else:
            (_write_csv if format == "csv" else _write_json)(text, columns, rows)
    finally:
        text.detach()


def cells(columns: Sequence[str], rows: Iterable[Any]) -> Iterator[Sequence[Any]]:
    pick = attrgetter(*columns)
    return map(pick, rows) if len(columns) > 1 else ((pick(row),) for row in rows)


def plain(value: object) -> Any:
    """For JSON: decimals and dates become text."""
    convert = _PLAIN.get(type(value))
    return convert(value) if convert else value


def json_rows(columns: Sequence[str], rows: Iterable[Any]) -> Iterator[dict[str, Any]]:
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


def _write_csv(text: TextIO, columns: Sequence[str], rows: Iterable[Any]) -> None:
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows([_CSV[type(value)](value) for value in row] for row in cells(columns, rows))


def _write_json(text: TextIO, columns: Sequence[str], rows: Iterable[Any]) -> None:
    encode, between = json.JSONEncoder(ensure_ascii=False).encode, "[\n"
    for row in json_rows(columns, rows):
        text.write(between + encode(row))
        between = ",\n"
    text.write("[]\n" if between == "[\n" else "\n]\n")

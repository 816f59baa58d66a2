"""Rows as an xlsx workbook, with real numbers and dates.

The sheets' XML is written here, a column at a time and straight into the archive. Libraries that write a cell at a
time take ten times as long, and need room in the temporary folder.
"""

import datetime as dt
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from html import escape
from itertools import chain, islice, repeat
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile

from exdate.adapters.output import workbook_parts as parts
from exdate.adapters.output.columns import written
from exdate.adapters.output.table import shown, width
from exdate.domain.batches import batches

ROWS_A_SHEET = 1_048_575  # Excel's most, less the header
ROWS_TO_MEASURE = 200
ROWS_A_WRITE = 5_000
LONGEST_TEXT = 32_767  # that a cell holds
WIDEST = 70
DAY_ZERO = dt.date(1899, 12, 30).toordinal()

Row = Sequence[object]

# What XML cannot hold is written _x0001_, and so is the underscore of a text that looks like that.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def write_workbook(file: BinaryIO, name: str, columns: Sequence[str], rows: Iterable[Row]) -> None:
    rest = iter(rows)
    sheets: list[parts.Sheet] = []
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        while (first := list(islice(rest, min(ROWS_TO_MEASURE, ROWS_A_SHEET)))) or not sheets:
            number, count = len(sheets) + 1, 1
            with archive.open(parts.sheet_path(number), "w") as sheet:
                heading = "".join(_text(column, parts.HEADING) for column in columns)
                sheet.write(f'{parts.sheet_start(_widths(columns, first))}<row r="1">{heading}</row>'.encode())
                for some in batches(chain(first, islice(rest, ROWS_A_SHEET - len(first))), ROWS_A_WRITE):
                    sheet.write(_rows(some, count + 1).encode())
                    count += len(some)
                sheets.append(parts.Sheet(f"{name} {number}" if sheets else name, len(columns), count))
                sheet.write(parts.sheet_end(sheets[-1]).encode())
        for path, content in parts.around(sheets).items():
            archive.writestr(path, content)


def _widths(columns: Sequence[str], rows: Sequence[Row]) -> Iterator[int]:
    for x, column in enumerate(columns):
        yield min(max([len(column) + 2, *(width(shown(row[x])) for row in rows)]) + 2, WIDEST)


def _rows(rows: Sequence[Row], first: int) -> str:
    starts = [f'<row r="{y}">' for y in range(first, first + len(rows))]
    cells = (written(column, _cell) for column in zip(*rows, strict=True))
    return "".join(chain.from_iterable(zip(starts, *cells, repeat("</row>"))))


def _cell(value: object) -> str:
    if value is None:
        return "<c/>"
    if isinstance(value, bool):
        return f'<c t="b"><v>{value:d}</v></c>'
    if isinstance(value, int | Decimal):
        figure = f"{value:f}" if isinstance(value, Decimal) else str(value)
        whole, _, fraction = figure.partition(".")
        if len(fraction) > parts.MOST_PLACES or len((whole + fraction).lstrip("-0")) > parts.EXACT_DIGITS:
            return _text(figure)  # too long for a spreadsheet's number, so it stays exact as text
        return f'<c s="{parts.NUMBER + len(fraction)}"><v>{figure}</v></c>'
    if type(value) is dt.date:
        return f'<c s="{parts.DATE}"><v>{value.toordinal() - DAY_ZERO}</v></c>'
    return _text(str(value))


def _text(text: str, style: int = 0) -> str:
    """Never a formula or a link."""
    safe = escape(_UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:LONGEST_TEXT]), quote=False)
    styled, spaced = f' s="{style}"' if style else "", "" if text == text.strip() else ' xml:space="preserve"'
    return f'<c{styled} t="inlineStr"><is><t{spaced}>{safe}</t></is></c>'

"""Rows as an xlsx workbook, with real numbers and dates."""

import datetime as dt
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache
from itertools import chain, islice
from typing import Any, BinaryIO

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from exdate.adapters.output.table import shown, width

ROWS_A_SHEET = 1_048_575  # Excel's most, less the header
ROWS_TO_MEASURE = 200
EXACT_DIGITS = 15  # that a spreadsheet's number holds
WIDEST = 70


def write_workbook(file: BinaryIO, name: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    book = xlsxwriter.Workbook(file, {"constant_memory": True, "use_zip64": True})
    style = cache(lambda pattern: book.add_format({"num_format": pattern}))
    heading = book.add_format({"bold": True, "bottom": 1})
    rest = iter(rows)
    while (first := list(islice(rest, min(ROWS_TO_MEASURE, ROWS_A_SHEET)))) or not book.worksheets():
        sheet = book.add_worksheet(f"{name} {len(book.worksheets()) + 1}" if book.worksheets() else name)
        sheet.freeze_panes(1, 0)
        for x, column in enumerate(columns):
            sheet.set_column(x, x, min(max([len(column) + 2, *(width(shown(row[x])) for row in first)]) + 2, WIDEST))
            sheet.write_string(0, x, column, heading)
        y = 0
        for y, row in enumerate(chain(first, islice(rest, ROWS_A_SHEET - len(first))), 1):
            for x, value in enumerate(row):
                _write_cell(sheet, y, x, value, style)
        sheet.autofilter(0, 0, y, len(columns) - 1)
    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None


def _write_cell(sheet: Any, y: int, x: int, value: object, style: Any) -> None:
    match value:
        case None:
            pass
        case bool():
            sheet.write_boolean(y, x, value)
        case dt.date():
            sheet.write_datetime(y, x, value, style("yyyy-mm-dd"))
        case int():
            sheet.write_number(y, x, value, style("#,##0"))
        case Decimal() if len(value.as_tuple().digits) <= EXACT_DIGITS:
            places = len(f"{value:f}".partition(".")[2])
            sheet.write_number(y, x, value, style(f"#,##0.{'0' * places}".rstrip(".")))
        case _:
            # Text is never a formula or a link. A number too long for a spreadsheet stays exact as text.
            text = f"{value:f}" if isinstance(value, Decimal) else str(value)
            if text.startswith("<r>") and text.endswith("</r>"):  # which XlsxWriter would take for its own markup
                sheet.write_rich_string(y, x, text[:1], text[1:2], text[2:])
            else:
                sheet.write_string(y, x, text)

"""Turns a workbook on standard input into JSON lines: each sheet's name and what it hides, then its cells as text.

`workbooks.py` runs this as a script. It imports next to nothing, so that it starts at once.
"""

import datetime as dt
import io
import json
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import islice

from exdate.adapters.tables.formats.sheet_display import EXACT_DIGITS, Display, as_shown, displays_of

# calamine gives an error cell, and a formula that was never calculated, as a blank. They are made to show first.
_XLSX_ERROR = re.compile(rb"""( t=["'])e(["'][^<>]*>)""")
_XLSX_UNCALCULATED = re.compile(
    rb'<c( r="\w+")(?: s="\d+"| t="n")*><f(?:[^<>]*/>|[^<>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_XLS_CODES = rb"[\x00\x07\x0f\x17\x1d\x24\x2a\x2b]"
_XLS_ERROR = re.compile(rb"(?s)(\x05\x02\x08\x00.{6})%b\x01" % _XLS_CODES)  # the record BOOLERR
_XLS_FORMULA_ERROR = re.compile(rb"(?s)(\x06\x00.{8})\x02\x00%b(...\xff\xff)" % _XLS_CODES)  # the record FORMULA


def _xlsx_showing_errors(data: bytes) -> bytes:
    import zipfile

    source, copy = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    changed = {}
    for name in source.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            sheet = source.read(name)
            shown = _XLSX_ERROR.sub(rb"\1str\2", sheet)
            if b"<f" in shown:
                shown = _XLSX_UNCALCULATED.sub(rb'<c\1 t="str"><v>#NO VALUE!</v></c>', shown)
            if shown != sheet:
                changed[name] = shown
    if not changed:
        return data
    with zipfile.ZipFile(copy, "w") as target:
        for name in source.namelist():
            target.writestr(name, changed.get(name) or source.read(name))
    return copy.getvalue()


def _xls_with_errors_as_truth(data: bytes) -> bytes:
    """A truth value is the only other thing that fits in an error's bytes."""
    return _XLS_FORMULA_ERROR.sub(b"\\1\x01\x00\x01\\2", _XLS_ERROR.sub(b"\\1\x01\x00", data))


class Cells:
    def __init__(self, decimal_mark: str, longest: int, true: str) -> None:
        self._mark, self._longest, self._true = decimal_mark, longest, true

    def text(self, value: object) -> str:
        match value:
            case str():
                return value if len(value) <= self._longest else value.strip()[: self._longest + 1]
            case bool():
                return self._true if value else "FALSE"
            case int() | float():
                return self._number(value).replace(".", self._mark)
            case dt.date() if not isinstance(value, dt.datetime):
                return f"{value} 00:00:00"  # unlike typed text, so that a month turned into a date can be told
        return str(value)

    @staticmethod
    def _number(value: float) -> str:
        """Without binary noise. A number that has lost digits keeps its exponent, and is refused for it."""
        if not abs(value) < 10**EXACT_DIGITS:
            return f"{value:.2E}"
        text = f"{value:.{EXACT_DIGITS}g}"
        return f"{Decimal(text):f}" if "e" in text else text


def _lines(data: bytes, decimal_mark: str, columns: int, longest: int, rows_a_block: int) -> Iterator[object]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    xlsx = data.startswith(b"PK")
    shown = _xlsx_showing_errors(data) if xlsx else _xls_with_errors_as_truth(data)
    cells = Cells(decimal_mark, longest, "TRUE" if xlsx or shown == data else "#ERROR!")
    book = CalamineWorkbook.from_filelike(io.BytesIO(shown))
    displays = displays_of(data)
    for index, metadata in enumerate(book.sheets_metadata):
        display = (displays or {}).get(metadata.name, Display([], [], {}))
        hidden = metadata.visible != SheetVisibleEnum.Visible
        yield {
            "name": metadata.name,
            "hidden": hidden,
            "hidden_rows": None if displays is None else display.hidden_rows,
            "struck_rows": display.struck_rows,
        }
        sheet = book.get_sheet_by_index(index) if metadata.typ == SheetTypeEnum.WorkSheet else None
        if sheet is None or sheet.start is None:
            continue
        if sheet.width > columns:
            raise MemoryError
        rows: Iterator[tuple[int, Sequence[object]]] = (
            (line, row) for line, row in enumerate(sheet.iter_rows(), 1) if row.count("") < len(row)
        )
        while block := list(islice(rows, rows_a_block)):
            if display.formats:
                block = [(line, as_shown(row, line - 1, sheet.start[1], display)) for line, row in block]
            by_column = zip(*(row for _, row in block), strict=True)
            yield [line for line, _ in block], [list(map(cells.text, column)) for column in by_column]


def main(decimal_mark: str, memory: str, *sizes: str) -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has such limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (int(memory), int(memory)))
    for line in _lines(sys.stdin.buffer.read(), decimal_mark, *map(int, sizes)):
        print(json.dumps(line, separators=(",", ":")))


if __name__ == "__main__":
    main(*sys.argv[1:])

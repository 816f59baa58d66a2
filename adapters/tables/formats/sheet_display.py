"""A workbook's hidden and struck rows, padded numbers and currencies. Part of `sheet_worker.py`, and as light."""

import io
import re
from collections.abc import Sequence
from typing import IO, NamedTuple

EXACT_DIGITS = 15  # that a spreadsheet's number holds


class Display(NamedTuple):
    """What a sheet shows otherwise than it holds. calamine does not tell."""

    hidden_rows: list[int]  # from 1
    struck_rows: list[int]  # those with a line through most of their cells
    formats: dict[tuple[int, int], str]  # by row and column from 0, those that pad a number or name a currency


# A format such as 000000, "C"0000 or 000-000: the cell holds 1234, and its owner knows it as 001234.
_PADDING = re.compile(r"""(?:"[^"]*"|\\.|[-0#])+""")
# A bare $ or ¥ is only the default of somebody's spreadsheet.
_CURRENCY = re.compile(r"US\$|USD|CN[YH]|RMB|EUR|GBP|JPY|SGD|AUD|TWD|美元|人民[幣币]")
_FORMAT_PART = re.compile(r""""([^"]*)"|\\(.)|(.)""")
_XLSX_ROW = re.compile(rb"<(?:\w+:)?row\b([^<>]*)>")
_XLSX_CELL = re.compile(rb"<(?:\w+:)?c\b([^<>]*)>")
_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")


def _currency(code: str) -> str | None:
    found = _CURRENCY.search(code.replace("\\", ""))
    return found[0] if found else None


def _matters(code: str) -> bool:
    if _currency(code):
        return True
    code = code.partition(";")[0]
    return bool(_PADDING.fullmatch(code)) and [part[2] for part in _FORMAT_PART.findall(code)].count("0") > 1


def _padded(number: int, code: str) -> str:
    parts = _FORMAT_PART.findall(code.partition(";")[0])
    places = [n for n, (_, _, mark) in enumerate(parts) if mark in ("0", "#")]
    shown, digits = ["".join(part) for part in parts], str(number)
    for n in reversed(places):
        digit, digits = (digits, "") if n == places[0] else (digits[-1:], digits[:-1])
        shown[n] = digit or shown[n].replace("#", "")
    return "".join(shown)


def _xlsx_displays(data: bytes) -> dict[str, Display]:
    import zipfile
    from xml.etree.ElementTree import Element, fromstring

    source = zipfile.ZipFile(io.BytesIO(data))
    names = {name.lower(): name for name in source.namelist()}

    def found(part: str, path: str) -> list[Element]:
        return fromstring(source.read(names[part])).findall(path) if part in names else []

    def elements(part: str, path: str) -> list[dict[str, str]]:
        return [{key.rpartition("}")[2]: value for key, value in each.attrib.items()} for each in found(part, path)]

    codes = {each.get("numFmtId"): each.get("formatCode", "") for each in elements("xl/styles.xml", "{*}numFmts/*")}
    styles = {str(n).encode(): style for n, style in enumerate(elements("xl/styles.xml", "{*}cellXfs/*"))}
    padding = {n: code for n, style in styles.items() if _matters(code := codes.get(style.get("numFmtId"), ""))}
    strikes = (font.find("{*}strike") for font in found("xl/styles.xml", "{*}fonts/*"))
    fonts = {
        str(n) for n, strike in enumerate(strikes) if strike is not None and strike.get("val") in (None, "1", "true")
    }
    struck = {n for n, style in styles.items() if style.get("fontId") in fonts}
    targets = {each["Id"]: each["Target"] for each in elements("xl/_rels/workbook.xml.rels", "*")}
    displays = {}
    for each in elements("xl/workbook.xml", "{*}sheets/*"):
        part = "xl/" + targets.get(each.get("id", ""), "").removeprefix("/").removeprefix("xl/")
        if part.lower() in names:
            displays[each["name"]] = _xlsx_display(source.read(names[part.lower()]), padding, struck)
    return displays


def _xlsx_display(sheet: bytes, padding: dict[bytes, str], struck: set[bytes]) -> Display:
    display, line = Display([], [], {}), 0
    pieces = _XLSX_ROW.split(sheet) if padding or struck or b"hidden=" in sheet or b' ht="0"' in sheet else [b""]
    for attributes, cells in zip(pieces[1::2], pieces[2::2], strict=True):
        row = dict(_ATTRIBUTE.findall(attributes))
        line, column = int(row.get(b"r", line + 1)), 0
        if row.get(b"hidden") in (b"1", b"true") or row.get(b"ht") == b"0":
            display.hidden_rows.append(line)
        styled = list(map(dict, map(_ATTRIBUTE.findall, _XLSX_CELL.findall(cells)))) if padding or struck else []
        if sum(cell.get(b"s") in struck for cell in styled) * 2 > len(styled):
            display.struck_rows.append(line)
        for cell in styled if padding else ():
            letters = cell.get(b"r", b"").rstrip(b"0123456789")
            column = sum((letter - 64) * 26**n for n, letter in enumerate(reversed(letters))) or column + 1
            if code := padding.get(cell.get(b"s", b"")):
                display.formats[line - 1, column - 1] = code
    return display


def _xls_displays(data: bytes, log: IO[str]) -> dict[str, Display]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, logfile=log, ragged_rows=True, ignore_workbook_corruption=True
    )
    codes = (
        book.format_map[style.format_key].format_str if style.format_key in book.format_map else ""
        for style in book.xf_list
    )
    padding = {n: code for n, code in enumerate(codes) if _matters(code or "")}
    struck = {n for n, style in enumerate(book.xf_list) if book.font_list[style.font_index].struck_out}
    displays = {}
    for sheet in book.sheets():
        hidden = sorted(row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden)
        cells = ((row, column) for row in range(sheet.nrows if padding else 0) for column in range(sheet.row_len(row)))
        formats = {cell: code for cell in cells if (code := padding.get(sheet.cell_xf_index(*cell)))}
        struck_rows = [
            row + 1
            for row in range(sheet.nrows if struck else 0)
            if sum(sheet.cell_xf_index(row, n) in struck for n in range(sheet.row_len(row))) * 2 > sheet.row_len(row)
        ]
        displays[sheet.name] = Display(hidden, struck_rows, formats)
    return displays


def displays_of(data: bytes) -> dict[str, Display] | None:
    """None for a workbook whose cells can be read, but whose formats cannot."""
    try:
        return _xlsx_displays(data) if data.startswith(b"PK") else _xls_displays(data, io.StringIO())
    except (MemoryError, ImportError):
        raise
    except Exception:  # xlrd raises all sorts
        return None


def as_shown(row: Sequence[object], line: int, first_column: int, display: Display) -> list[object]:
    shown = list(row)
    for n, value in enumerate(row):
        code = display.formats.get((line, first_column + n))
        if not (code and isinstance(value, int | float)):
            continue
        if currency := _currency(code):
            shown[n] = f"{currency} {value:.{EXACT_DIGITS}g}"
        elif 0 <= value < 10**EXACT_DIGITS and value == int(value):
            shown[n] = _padded(int(value), code)
    return shown

"""What a workbook or a web page shows is what is read."""

import io

import openpyxl
import pytest
import xlwt

from exdate.adapters.files import limits
from tests.support.exports import CLEAN, RIGHT, trades_of
from tests.support.samples import as_zip, cells_of, read, refusals

ROWS = cells_of(CLEAN + "T3,2025-03-18,C,XYZ,2025-06,buy,40,99\n")


def xlsx(struck):
    """Account A is the number 1234, shown as 001234. Line 4 is hidden, or struck through."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    for sheet in (book.active, book.create_sheet("Old"), book.create_sheet("Cancelled")):
        for row in ROWS:
            sheet.append(row)
    book["Old"].sheet_state = "hidden"
    book.active["C2"], book.active["C2"].number_format = 1234, "000000"
    book.active.row_dimensions[4].hidden = not struck
    for cell in book.active[4]:
        cell.font = openpyxl.styles.Font(strike=struck)
    book.save(file)
    return file.getvalue()


def xls(struck):
    book, file = xlwt.Workbook(), io.BytesIO()
    first, old, _ = sheets = [book.add_sheet(name, cell_overwrite_ok=True) for name in ("Sheet", "Old", "Cancelled")]
    for sheet in sheets:
        for y, row in enumerate(ROWS):
            for x, cell in enumerate(row):
                sheet.write(y, x, cell, xlwt.easyxf(f"font: struck_out {int(struck and y == 3)}"))
    old.visibility, first.row(3).hidden = 1, not struck
    first.write(1, 2, 1234, xlwt.easyxf(num_format_str="000000"))
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("workbook", [xlsx, xls])
def test_hidden_sheets_are_left_out_hidden_rows_are_told_and_zeros_stay(tmp_path, workbook):
    inputs = read(tmp_path, workbook(struck=False))
    assert [account for account, *_ in trades_of(inputs)] == ["001234", "B", "C"]
    notes = "\n".join(inputs.notes)
    assert "read 1 hidden row with the others: line 4" in notes
    assert "[Old]: skipped: a hidden sheet" in notes
    assert "[Cancelled]: skipped" in notes


@pytest.mark.parametrize("workbook", [xlsx, xls])
def test_a_row_that_is_struck_through_is_refused(tmp_path, workbook):
    assert refusals(read(tmp_path, workbook(struck=True))) == [("unclear_rows", 4, None)]


@pytest.mark.parametrize(
    ("struck", "mapping", "accounts"),
    [
        (False, 'hidden_rows = "leave_out"', ["001234", "B"]),
        (True, 'struck_rows = "leave_out"', ["001234", "B"]),
        (True, 'sheets = ["old"]', ["A", "B", "C"]),
    ],
)
def test_a_mapping_chooses_sheets_and_rows(tmp_path, struck, mapping, accounts):
    assert [account for account, *_ in trades_of(read(tmp_path, xlsx(struck), mapping))] == accounts


def page(table=CLEAN, cell="<td>{}</td>", head=""):
    rows = "".join(f"<tr>{''.join(map(cell.format, row))}</tr>\n" for row in cells_of(table))
    return f"<html><head>{head}</head><body><table>{rows}</table></body></html>"


CHINESE = CLEAN.replace("account", "客戶號碼").replace("buy", "買").replace("sell", "沽")
PAGES = {
    "plain": page(),
    "a table alone": page().partition("<body>")[2],
    "cells never closed": page(cell="<TD class=x><font>&nbsp;{}"),
    "in a table for layout": page().replace("<body>", "<body><table><tr><td>").replace("</body>", "</table>"),
    "a date that spans two rows": page()
    .replace("<td>2025-03-18", "<td rowspan=2>2025-03-18", 1)
    .replace("<td>2025-03-18</td>", ""),
    "Big5": page(CHINESE, head='<meta charset="big5">').encode("big5"),
    "UTF-16": page(CHINESE).encode("utf-16"),
    "zipped": as_zip({"trades.xls": page()}),
}


@pytest.mark.parametrize("what", PAGES)
def test_a_web_page_saved_as_xls_gives_its_table(tmp_path, what):
    assert trades_of(read(tmp_path, PAGES[what], name="trades.xls")) == RIGHT


BAD_PAGES = {
    "deep tables": (lambda: "<html>" + "<table><tr><td>" * 100_000, "too_large"),
    "deep divisions": (lambda: "<html>" + "<div>" * 100_000, "too_large"),
    "too many tags": (lambda: "<html>" + "<p>" * limits.WEB_PAGE_TAGS, "too_large"),
    "tags and no rows": (lambda: "<html><table><tr><td>" + "<p>" * 100_000, "too_large"),
    "oversized": (lambda: page() + " " * limits.WEB_PAGE_BYTES, "too_large"),
    "a comment with no end": (lambda: "<html><!--" + "x" * limits.MB, "too_large"),
    "a cell as wide as can be": (lambda: page(cell="<td colspan=999999999>{}"), "too_large"),
    "cut off": (lambda: page().partition("</table>")[0], "cut_off"),
}


@pytest.mark.parametrize("what", BAD_PAGES)
def test_a_page_past_a_limit_or_cut_off_is_refused(tmp_path, what):
    content, name = BAD_PAGES[what]
    assert [problem.name for problem in read(tmp_path, content(), name="trades.xls").problems] == [name]

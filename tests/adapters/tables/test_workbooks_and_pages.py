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


def styled_page(quantity="5", row=""):
    """The two trades, with the first one's quantity and the attributes of its row."""
    head, first, second = ("".join(f"<td>{cell}</td>" for cell in cells) for cells in cells_of(CLEAN))
    style = "<style><!-- tr.gone, .x {text-decoration: line-through} .key {display: none}"
    style += " @media print {.screen {display: none}} --></style>"
    first = first.replace(">5<", f">{quantity}<")
    return f"<html>{style}<table><tr>{head}</tr><tr {row}>{first}</tr><tr>{second}</tr></table></html>"


@pytest.mark.parametrize(
    "quantity",
    [
        '<span style="display:none"><b>0005</b></span>5',
        '<span class="key">5</span>5',
        '<span class="screen">5</span>',
        "<del>1</del>5",
    ],
)
def test_a_cell_of_a_page_is_what_it_shows(tmp_path, quantity):
    assert trades_of(read(tmp_path, styled_page(quantity))) == RIGHT


def test_a_footnote_mark_is_no_digit(tmp_path):
    assert refusals(read(tmp_path, styled_page("5<sup>1</sup>"))) == [("bad_value", 2, "quantity")]


@pytest.mark.parametrize("row", ['style="text-decoration: line-through"', 'class="odd gone"'])
def test_a_row_of_a_page_may_be_struck_through(tmp_path, row):
    assert refusals(read(tmp_path, styled_page(row=row))) == [("unclear_rows", 2, None)]
    assert trades_of(read(tmp_path, styled_page(row=row), 'struck_rows = "leave_out"')) == RIGHT[1:]


def book_of(*names, price_format="General"):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for sheet in map(book.create_sheet, names):
        for row in cells_of(CLEAN.replace("T", sheet.title)):
            sheet.append(row)
        sheet["H2"], sheet["H2"].number_format = 99, price_format
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("names", [("Orders", "Fills"), ("当日成交", "当日委托"), ("Orders",)])
def test_orders_beside_their_fills_are_not_booked_twice(tmp_path, names):
    assert trades_of(read(tmp_path, book_of(*names))) == RIGHT


def test_a_currency_that_only_the_format_shows_is_seen(tmp_path):
    assert refusals(read(tmp_path, book_of("A", price_format="[$USD] 0.00"))) == [("other_currency", 2, "price")]
    assert trades_of(read(tmp_path, book_of("A", price_format='"HK$"#,##0.00'))) == RIGHT


def test_a_workbook_in_xml_is_named(tmp_path):
    book = '<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Table/></Workbook>'
    (problem,) = read(tmp_path, book).problems
    assert "save it as xlsx" in problem.message

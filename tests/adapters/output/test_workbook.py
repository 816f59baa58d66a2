import datetime as dt
import io
from decimal import Decimal

import openpyxl
from python_calamine import CalamineWorkbook

from exdate.adapters.output.workbook import write_workbook


def written(columns, rows):
    write_workbook(file := io.BytesIO(), "sheet", columns, rows)
    file.seek(0)
    return file


def test_equal_values_keep_their_own_kind_and_places():
    rows = [(Decimal("1.0"), True), (Decimal("1.00"), 1), (None, None), (Decimal("1234567890123456.78"), False)]
    sheet = openpyxl.load_workbook(written(["a", "b"], rows)).active
    assert [sheet[cell].number_format for cell in ("A2", "A3")] == ["#,##0.0", "#,##0.00"]
    assert [sheet[cell].data_type for cell in ("B2", "B3")] == ["b", "n"]
    assert (sheet["A4"].value, sheet["A5"].value, sheet.auto_filter.ref) == (None, "1234567890123456.78", "A1:B5")


def test_a_second_reader_finds_each_cell_in_its_place_whatever_the_text():
    row = [None, " a&<b> ", dt.date(2015, 6, 3), "bell\x07", "_x0041_", *range(30)]
    book = CalamineWorkbook.from_filelike(written([f"c{n}" for n in range(len(row))], [row] * 6000))
    header, *rows = book.get_sheet_by_index(0).to_python()
    assert (len(header), len(rows), rows[-1][:3], rows[-1][5:]) == (35, 6000, ["", *row[1:3]], row[5:])

"""Past a limit comes a quick refusal."""

import pytest

from exdate.adapters.files import limits
from exdate.adapters.files.inputs import read_inputs
from tests.support.samples import ACTION, TRADE_HEADER, TRADES, as_xlsx, as_zip, members_of, read, refusals, sheet_of


def with_stray_cell(reference):
    members = members_of(as_xlsx(trades=sheet_of(TRADES)))
    row = f'<row r="1048576"><c r="{reference}1048576"><v>1</v></c></row></sheetData>'
    members["xl/worksheets/sheet1.xml"] = members["xl/worksheets/sheet1.xml"].replace(b"</sheetData>", row.encode())
    return as_zip(members)


TOO_LARGE = {
    "a long line": lambda: TRADES + "x" * 70_000 + "\n",
    "many columns": lambda: TRADES + "," * 1_000 + "\n",
    "a zip bomb": lambda: as_zip({"trades.csv": bytes(20 * limits.MB)}),
    "an xlsx bomb": lambda: as_zip({"xl/workbook.xml": bytes(20 * limits.MB)}),
    "a sheet of all the cells": lambda: with_stray_cell("XFD"),
    "a sheet of all the rows": lambda: with_stray_cell("AZ"),
    "a long action": lambda: ACTION + "#\n" * limits.MB,
    "a deep key": lambda: ACTION + "a." * 20_000 + "a = 1\n",
}


@pytest.mark.parametrize("what", TOO_LARGE)
def test_a_file_past_a_limit_is_refused(tmp_path, what):
    inputs = read(tmp_path, TOO_LARGE[what]())
    assert ([problem.name for problem in inputs.problems], inputs.broken) == (["too_large"], True)


def test_an_oversize_table_is_refused_unread_and_an_oversize_ledger_is_skipped(tmp_path):
    for name, start in {"trades.csv": TRADES * 100, "exdate.db": "SQLite format 3"}.items():
        with (tmp_path / name).open("w") as file:
            file.write(start)
            file.truncate(limits.FILE_BYTES + 1)
    (problem,) = read_inputs([tmp_path]).problems
    assert (problem.name, problem.place.file) == ("too_large", str(tmp_path / "trades.csv"))


def test_a_quotation_that_never_ends_is_refused_where_it_starts(tmp_path):
    assert refusals(read(tmp_path, TRADES + '"\n",' * 100_000)) == [("bad_quoting", 5, None)]


def test_a_zip_inside_a_zip_is_not_unpacked(tmp_path):
    nested = as_zip({"inner.zip": as_zip({"trades.csv": TRADES})})
    assert refusals(read(tmp_path, nested)) == [("unreadable_file", None, None)]


def test_a_cause_is_told_once_with_a_count(tmp_path):
    (problem,) = read(tmp_path, TRADE_HEADER + "T,2015-05-26,C1,CKH,2015-06,,,buy,1,free,\n" * 1_234).problems
    assert problem.message.endswith("(1,234 rows: lines 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, ...)")

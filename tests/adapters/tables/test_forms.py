"""However a back office saves a table, it gives the rows of the clean file."""

import csv
import datetime as dt
import re

import pytest

from exdate.adapters.files.inputs import read_inputs
from tests.support.samples import (
    ROOT,
    TRADES,
    as_csv,
    as_xls,
    as_xlsx,
    as_zip,
    cells_of,
    contents,
    read,
    refusals,
    rows_of,
    sheet_of,
)

HEADER, *BODY = cells_of(TRADES)
TRADITIONAL = "成交編號,交易日期,帳戶,合約代碼,合約月份,認購/認沽,行使價,買/賣,數量,成交價(港元),開平倉"
SIMPLIFIED = "成交编号,交易日期,账户,合约代码,合约月份,认购/认沽,行使价,买/卖,数量,成交价(港元),开平仓"
ENGLISH = "Trade No.,Trade Date,A/C,Class,Contract Month,Call/Put,Strike Price,B/S,Qty,Price (HK$),O/C"
WIDE = {n: n + 0xFEE0 for n in range(0x21, 0x7F)}


def headed(header):
    return header + TRADES[TRADES.index("\n") :]


def changed(columns, change):
    """The trades with the filled cells of some columns written another way."""
    picked = [name in columns.split() for name in HEADER]
    body = [[change(cell) if pick and cell else cell for pick, cell in zip(picked, row, strict=True)] for row in BODY]
    return [HEADER, *body]


def dated(pattern):
    return as_csv(changed("date", lambda cell: pattern.format(dt.date.fromisoformat(cell))))


def with_months(pattern):
    return as_csv(changed("expiry", lambda cell: pattern.format(dt.date.fromisoformat(f"{cell}-01"))))


def with_series(*names):
    return as_csv([*row[:3], name, *row[7:]] for name, row in zip(("series", *names), [HEADER, *BODY], strict=True))


FORMS = {
    "tabs": as_csv([HEADER, *BODY], delimiter="\t"),
    "bars": as_csv([HEADER, *BODY], delimiter="|"),
    "all quoted": as_csv([HEADER, *BODY], quoting=csv.QUOTE_ALL),
    "decimal commas": TRADES.replace(",", ";").replace(".", ",").replace("1234,", "1.234,").replace("1200", "1.200"),
    "semicolons with points": "sep=;\n" + TRADES.replace(",", ";"),
    "old Mac line ends": TRADES.replace("\n", "\r"),
    "no last line end": TRADES.rstrip(),
    "blanks left off the end": TRADES.replace(",\n", "\n"),
    "UTF-8 with a mark": TRADES.encode("utf-8-sig"),
    "UTF-16": headed(TRADITIONAL).replace(",", "\t").encode("utf-16"),
    "UTF-16 with no mark": TRADES.encode("utf-16-be"),
    "Big5": headed(TRADITIONAL).encode("big5hkscs"),
    "GB18030": headed(SIMPLIFIED).encode("gb18030"),
    "traditional in GB18030": headed(TRADITIONAL).encode("gb18030"),
    "Big5 in the sides alone": TRADES.replace("buy", "買").replace("sell", "賣").encode("big5hkscs"),
    "GB18030 in the sides alone": TRADES.replace("buy", "买").replace("sell", "卖").encode("gb18030"),
    "English headers": headed(ENGLISH),
    "two languages": TRADES.replace("date,account", "Date 日期,帳戶 Account"),
    "capitals and spaces": TRADES.upper().replace(",", " , ").replace("OPEN_", "OPEN "),
    "columns reversed": as_csv(row[::-1] for row in [HEADER, *BODY]),
    "sides as letters": TRADES.replace("buy", "B").replace("sell", "S"),
    "rights as words": TRADES.replace(",C,", ",Call,").replace(",P,", ",認沽,").replace(",,,", ",F,0,"),
    "thousands": as_csv(changed("price", lambda cell: f"HK${float(cell):,.3f}")).replace("1200", '"1,200"'),
    "full width": as_csv(changed("date code expiry strike quantity price", lambda cell: cell.translate(WIDE))),
    "zeros kept by a formula": TRADES.replace("007", '="007"'),
    "HKATS names": with_series("CKHM5", "GWM30.00I5", "A5014.50X5"),
    "the ledger's names": with_series("CKH 2015-06", "GWM 2015-09 C 30", "a50 2015-12 p 14.5"),
    "last trading days": TRADES.replace("-06,", "-06-29,").replace("-09,", "-09-29,").replace("-12,", "-12-30,"),
    "zipped": as_zip({"trades.txt": TRADES}),
    **{
        pattern: dated(pattern)
        for pattern in (
            "{:%d/%m/%Y}",
            "{0.day}/{0.month}/{0:%y}",
            "{:%Y%m%d}",
            "{:%d-%b-%y}",
            "{0.year}年{0.month}月{0.day}日",
            "{:%Y/%m/%d 09:30:00}",
            "{:%B %d, %Y}",
        )
    },
    "serial dates": TRADES.replace("2015-05-26", "42150").replace("2015-06-03", "42158"),
    **{
        f"month {pattern}": with_months(pattern)
        for pattern in ("{:%b%y}", "{:%b-%y}", "{:%Y%m}", "{:%d/%m/%Y}", "{0.year}年{0.month}月", "{:%y/%m}/2024")
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_trades_of_the_clean_file(tmp_path, form):
    assert contents(read(tmp_path, FORMS[form])) == contents(read(tmp_path, TRADES))


@pytest.mark.parametrize("save_as", [as_xlsx, as_xls])
@pytest.mark.parametrize("case", ["ck-hutchison-2015", "great-wall-2015"])
def test_a_workbook_gives_the_rows_of_its_sheets_as_csv(tmp_path, case, save_as):
    tables = sorted((ROOT / "examples" / case / "input").glob("*.csv"))
    book = read(tmp_path, save_as(**{path.stem: sheet_of(path.read_text()) for path in tables}), name="book")
    assert contents(book) == contents(read_inputs(tables))
    assert book.trades[0].file == f"{tmp_path / 'book'} [trades]"
    assert book.digests[book.trades[0].file] == book.digests[str(tmp_path / "book")]


def test_a_spreadsheets_binary_noise_is_not_part_of_a_price(tmp_path):
    sheet = [[], [None, "Prices"], [None, "date", "stock", "close"], [None, dt.date(2015, 5, 26), 1, 0.1 + 0.2]]
    (table,) = read(tmp_path, as_xlsx(prices=sheet, empty=[])).tables
    assert (str(table.rows[0].price), table.rows[0].stock, list(table.lines)) == ("0.30", "00001", [4])


def test_titles_totals_and_footers_are_skipped_and_reported(tmp_path):
    header, first, *rest = TRADES.splitlines()
    lines = [
        "Daily trades",
        "Date:,26/05/2015,Status:,Final",
        "",
        header,
        first,
        ",,Subtotal,,,,,,1200,,",
        ",,,,,,,,,,",
        header,
        *rest,
    ]
    inputs = read(tmp_path, "\n".join([*lines, "合計,,,,,,,,1204", "*** End of report ***"]))
    assert contents(inputs) == contents(read(tmp_path, TRADES))
    assert [int(re.search(r"line (\d+): skipped", note)[1]) for note in inputs.notes] == [1, 2, 6, 8, 11, 12]


def test_an_account_called_total_is_not_a_total_row(tmp_path):
    assert read(tmp_path, TRADES.replace("C1001", "Total")).trades[0].accounts[0] == "Total"
    mistyped = read(tmp_path, TRADES.replace("C1001", "Total").replace("1234.50", ""))
    assert refusals(mistyped) == [("missing_value", 2, "price")]


@pytest.mark.parametrize(
    ("name", "encoding"), [("陳大文", "big5hkscs"), ("邨屋發展有限公司", "big5hkscs"), ("陈大文", "gb18030")]
)
def test_everyday_characters_tell_the_encoding_of_a_name(tmp_path, name, encoding):
    inputs = read(tmp_path, f"account,type,name\nC1,house,{name}\n".encode(encoding))
    assert rows_of(inputs)[0].name == name
    assert f"read as {encoding}" in inputs.notes[0]


def test_an_accent_is_the_same_written_apart_from_its_letter(tmp_path):
    assert rows_of(read(tmp_path, "account,type\nRene\u0301,house\n"))[0].account == "Ren\u00e9"


def test_a_day_first_reading_that_no_date_proves_is_reported(tmp_path):
    unproven = "date,stock,close\n03/06/2015,1,5\n"
    assert "03/06/2015 is read day first" in read(tmp_path, unproven).notes[0]
    assert read(tmp_path, unproven + "26/05/2015,1,5\n").notes == []

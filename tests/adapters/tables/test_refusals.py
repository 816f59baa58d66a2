"""Each refusal names its file, line and column, and nothing is misread in silence."""

import pytest

from tests.support.samples import TRADES, as_xls, as_xlsx, read, refusals, rows_of, sheet_of

POSITIONS = "date,account,series,long,short,price,size\n2015-05-26,A,"
EXERCISES = "id,date,account,series,instruction,quantity\nE1,2015-05-26,A,"
CONTRACTS = "code,product,underlying,size,fee_tier\nCKH,future,"


@pytest.mark.parametrize(
    ("old", "new", "line", "column", "cause"),
    [
        ("1234.50", "NaN", 2, "price", "not a number"),
        ("1234.50", "-1", 2, "price", "negative"),
        ("1234.50", "0", 2, "price", "above 0"),
        ("1234.50", "1.2345678", 2, "price", "6 decimal places"),
        ("1234.50", "1000000000.00", 2, "price", "too large"),
        ("1234.50", "1,234.50,x", 2, "12", "more cells than the header"),
        ("1200", "1.5", 2, "quantity", "whole number"),
        ("1200", "0", 2, "quantity", "above 0"),
        ("buy,1200", "hold,1200", 2, "side", "one of buy, sell"),
        ("2015-06-03", "2215-06-03", 4, "date", "outside the years"),
        ("2015-09", "soon", 3, "expiry", "not an expiry"),
        ("C,30.00", "C,", 3, "strike", "needs a strike"),
        ("C,30.00", "C,0", 3, "strike", "above 0"),
        ("C,30.00", ",30.00", 3, "right", "needs a right"),
        ("GWM", "G M", 3, "code", "not an HKATS code"),
        ("T2", "", 3, "id", "blank"),
        ("T2", "1.23E+15", 3, "id", "spreadsheet has rounded"),
        ("T2", "T\x1b2", 3, "id", "control character"),
        ("T2", "T" * 201, 3, "id", "200 characters"),
        ("HOUSE", "#REF!", 4, "account", "spreadsheet"),
        ("HOUSE", "(clearing house)", 4, "account", "another name"),
        ("1.05,open\n", "1.0", 4, None, "ends in the middle"),
    ],
)
def test_a_bad_trade_is_refused_and_the_others_are_kept(tmp_path, old, new, line, column, cause):
    inputs = read(tmp_path, TRADES.replace(old, new))
    (problem,) = inputs.problems
    assert problem.place[:3] == (str(tmp_path / "table.csv"), line, column)
    assert cause in problem.message
    assert [n for day in inputs.trades for n in day.lines] == [n for n in (2, 3, 4) if n != line]
    assert not inputs.broken


@pytest.mark.parametrize(
    ("text", "column", "broken"),
    [
        (POSITIONS + "CKHM5,1,0,,", "price", False),
        (POSITIONS + "CKHM5,1,0,5,500.12345", "size", False),
        (POSITIONS + "CKHM5,,,5,", "long", False),
        (POSITIONS + "CKHI5,1,0,5,", "series", False),
        (EXERCISES + "CKHM5,exercise,1", "series", False),
        (EXERCISES + "GWM30.00I5,exercise,0", "quantity", False),
        ("date,account,code,expiry,shares\n2015-05-26,A,CKH,2015-06,500", "code", False),
        ("date,series,settlement_price\n2015-05-26,CKHM5,0", "settlement_price", False),
        ("date,time,stock,bid,ask\n2015-05-26,09:35,1,10.1,10", "bid", False),
        ("date,time,stock,bid,ask\n2015-05-26,25:00,1,10,10", "time", False),
        ("action,series,new_price,new_size\nbonus,CKHM5,1,1", "series", False),
        (CONTRACTS + "1,,", "size", True),
        (CONTRACTS + "1,500,4", "fee_tier", True),
        (CONTRACTS + "HSBC,500,", "underlying", True),
        ("帳戶,類別\nC1,", "類別", True),
        ("date,status\n2015-05-26,typhoon", "status", True),
    ],
)
def test_a_dropped_row_breaks_the_load_only_if_others_rest_on_it(tmp_path, text, column, broken):
    inputs = read(tmp_path, text + "\n")
    assert [place for _, *place in refusals(inputs)] == [[2, column]]
    assert (inputs.tables, inputs.broken) == ([], broken)


def test_every_fault_of_a_row_is_listed_once(tmp_path):
    inputs = read(tmp_path, "date,series,settlement_price\nnever,CKHM5,free\n")
    assert refusals(inputs) == [("bad_value", 2, "date"), ("bad_value", 2, "settlement_price")]


@pytest.mark.parametrize(
    ("text", "refusal"),
    [
        ("date;stock;close\n26/05/2015;1;1.234\n", ("ambiguous_number", 2, "close")),
        ("date;stock;close\n26/05/2015;1;1,234\n", ("ambiguous_number", 2, "close")),
        ("date;stock;close\n26/05/2015;1;1,5\n26/05/2015;2;1.234\n", ("ambiguous_number", 3, "close")),
        ("date;stock;open;close\n26/05/2015;1;1,5;1,6\n26/05/2015;2;;1.5\n", ("ambiguous_number", 3, "close")),
        ("date,stock,close\n06/03/2015,1,5\n05/26/2015,1,5\n05/27/2015,1,5\n", ("date_order", 3, "date")),
        (TRADES.replace("open_close", "Qty"), ("duplicate_column", 1, "quantity")),
        (TRADES.replace("open_close", "open_clsoe").replace(",close", ",1"), ("unknown_column", 1, "open_clsoe")),
        (TRADES.replace("007", '"007'), ("bad_quoting", 3, None)),
        ("account,type,name\nC1,house,Renée\n".encode("cp1252"), ("ambiguous_encoding", 2, None)),
        (b"account,type,name\nC1,house,\xb3\xaf\n", ("ambiguous_encoding", 2, None)),  # 陳 in Big5, 朝 in GB18030
        ("account,type,name\nC1,house,陳大文先生\n".encode() + b"C2,house,\xff\n", ("bad_encoding", 3, None)),
    ],
)
def test_what_could_be_read_in_two_ways_is_refused(tmp_path, text, refusal):
    assert refusals(read(tmp_path, text)) == [refusal]


def test_other_figures_settle_what_a_point_means(tmp_path):
    prices = rows_of(read(tmp_path, "date;stock;open;close\n26/05/2015;1;1.234;1.234,5\n"))
    assert [str(row.price) for row in prices] == ["1234.00", "1234.50"]


@pytest.mark.parametrize("missing", ["date", "account", "expiry", "price"])
def test_trades_that_lack_a_column_are_not_taken_for_another_table(tmp_path, missing):
    inputs = read(tmp_path, TRADES.replace(missing, "xyz", 1))
    assert refusals(inputs) == [("unknown_table", 1, missing)]
    assert f"nearest to trades, but lacks {missing}" in inputs.problems[0].message
    assert inputs.broken


@pytest.mark.parametrize(
    ("save_as", "index", "value", "column"),
    [
        (as_xlsx, 10, "#N/A", "open_close"),
        (as_xls, 10, "#N/A", "open_close"),
        (as_xlsx, 10, "=A1", "open_close"),
        (as_xlsx, 0, 1234567890123456789, "id"),
    ],
)
def test_a_cell_that_a_spreadsheet_has_spoilt_is_not_taken_as_blank_or_whole(tmp_path, save_as, index, value, column):
    sheet = sheet_of(TRADES)
    sheet[2][index] = value
    assert refusals(read(tmp_path, save_as(trades=sheet))) == [("spreadsheet_error", 3, column)]


def test_a_spreadsheets_percentage_is_not_taken_for_a_hundredth_of_itself(tmp_path):
    book = as_xlsx(volatilities=sheet_of("date,series,volatility\n2015-05-26,GWM30.00I5,0.25"))
    assert refusals(read(tmp_path, book)) == [("ambiguous_number", 2, "volatility")]

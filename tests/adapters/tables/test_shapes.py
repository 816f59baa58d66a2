"""The ordinary shapes of an export give the rows of the clean file."""

import pytest

from exdate.adapters.files.inputs import read_inputs
from exdate.adapters.files.statements import read_statements
from tests.support.exports import CLEAN, HEADER, RIGHT, A, B, cash_of, trades_of, with_column
from tests.support.samples import read, refusals, rows_of, save


def shaped(header, first, second):
    return (
        f"id,date,account,series,{header},price\nT1,2025-03-18,A,XYZM5,{first},99\nT2,2025-03-18,B,XYZM5,{second},101\n"
    )


@pytest.mark.parametrize(
    "table",
    [
        shaped("quantity", "5", "-2"),
        CLEAN.replace("code", "Symbol").replace("XYZ", "XYZM5"),
        CLEAN.replace("XYZ", "XYZM5"),
        CLEAN.replace("XYZ", "XYZ2506"),
        CLEAN.replace("expiry", "MaturityMonthYear"),
        CLEAN.replace("expiry", "期限").replace("XYZ,2025-06", "XYZ2506,當日有效"),
        CLEAN.replace("id,", "Ref,").replace("T1", "").replace("T2", ""),
        with_column("P&L", "100", "-98"),
        f"{CLEAN}共2条,,,,,,7,\n".replace("price", "price,fee,levy").replace(",7,", ",7,,30,1"),
        shaped("Net Qty", "+5", "(2)"),
        shaped("side,quantity", "BOT,5", "SLD,2-"),
        shaped("Bought,Sold", "5,", "-,2"),
        shaped("買入合約,沽出合約", "5,0", "0,2"),
        shaped("Action,quantity", "Buy to Open,5", "STO,2"),
        shaped("side,quantity", "Buy 買入,5", "S - Sell,2"),
        *(CLEAN.replace("2025-06", month) for month in ("2506", "6/25", "062025", "250627", "25年6月", "M5", "25JUN")),
        *(
            CLEAN.replace("2025-03-18", day)
            for day in ("250318", "180325", "031825", "18032025", "20250318-10:01:02", "Tue 18 Mar 2025", "45734.42")
        ),
        CLEAN.replace(",5,99", ",4.999999999999999,98.99999999999999"),
        CLEAN.replace(HEADER, "成交序号,成交日期,资金账号,品种,合约月份,买卖,手数,成交价格"),
        CLEAN.replace(HEADER, "TRD_NO,TRD_DT,ACC_NO,PROD_CD,CONTR_MTH,BS_FLAG,TRD_QTY,TRD_PRC"),
        *(
            f"{CLEAN}{foot}\n"
            for foot in (",,,,,,7,", ",,,,,,3,", "2,,,,,,7,", "共2筆", "T,2", "(2 rows)", "EOF", "For reference only.")
        ),
    ],
)
def test_a_shape_gives_the_trades_of_the_clean_file(tmp_path, table):
    assert trades_of(read(tmp_path, table)) == RIGHT


def test_a_side_may_say_that_it_closes(tmp_path):
    assert list(read(tmp_path, shaped("side,qty", "買入開倉,5", "Sell to Close,2")).trades[0].closing) == [False, True]


@pytest.mark.parametrize(
    ("table", "refusal"),
    [
        (shaped("quantity", "5", "2"), ("unknown_table", 1, "side")),
        (shaped("side,quantity", "buy,-5", "sell,2"), ("bad_value", 2, "quantity")),
        (shaped("side,quantity", "sell,-5", "sell,2"), ("mixed_signs", 2, "quantity")),
        (shaped("Bought,Sold", "5,1", ",2"), ("bad_value", 2, "Sold")),
        (CLEAN + "No. of records: 3\n", ("wrong_count", 4, None)),
        (with_column("fee,levy", "1,1", "1,1") + "3 records,,,,,,7,,2,2\n", ("wrong_count", 4, None)),
        (CLEAN.replace("XYZ", "XYZU5", 1).replace("XYZ,", "XYZM5,"), ("unclear_column", 2, "expiry")),
        (CLEAN + ",,,,,,9,\n", ("wrong_total", 4, None)),
        (CLEAN + "T3;2025-03-18;A;XYZ;2025-06;buy;1;99 \n", ("missing_value", 4, None)),
        (CLEAN.replace(",99", ",98.9999999"), ("bad_value", 2, "price")),
        (CLEAN.replace("2025-03-18", "25/03/18"), ("ambiguous_date", 1, "date")),
        ("date,stock,close\n250313,9999,100\n", ("ambiguous_date", 2, "date")),
    ],
)
def test_a_shape_that_may_mean_something_else_is_refused(tmp_path, table, refusal):
    assert refusals(read(tmp_path, table)) == [refusal]


@pytest.mark.parametrize(("total", "mentioned"), [(7, False), (47, True)])
def test_a_labelled_total_that_the_rows_do_not_add_up_to_is_mentioned(tmp_path, total, mentioned):
    inputs = read(tmp_path, f"{CLEAN}Total,,,,,,{total},\n")
    assert (trades_of(inputs), any("the total is not" in note for note in inputs.notes)) == (RIGHT, mentioned)


@pytest.mark.parametrize(
    ("header", "long", "short"),
    [
        ("Position", "5", "-2"),
        ("淨持倉", "5", "(2)"),
        ("Position,Qty", "Long,5", "Short,2"),
        ("Long,Short", "5,", ",-2"),
    ],
)
def test_a_statement_may_sign_its_positions(tmp_path, header, long, short):
    table = f"date,account,series,{header}\n2025-03-18,A,XYZM5,{long}\n2025-03-18,B,XYZM5,{short}\n"
    (rows,) = read_statements([save(tmp_path, table)]).positions
    assert [(row.long, row.short) for row, _ in rows] == [(5, 0), (0, 2)]


def test_an_id_built_from_a_date_does_not_depend_on_its_spelling(tmp_path):
    inputs = read(tmp_path, CLEAN.replace("2025-03-18", "18/03/2025"), '[columns]\nid = ["date", "id"]')
    assert list(inputs.trades[0].ids) == ["2025-03-18/T1", "2025-03-18/T2"]


def test_two_files_with_different_fills_under_one_id_are_refused(tmp_path):
    files = [
        save(tmp_path, f"{HEADER},time\n{A},{time}\n{B},09:30\n", f"{time[:2]}.csv") for time in ("10:01", "14:02")
    ]
    assert refusals(read_inputs(files)) == [("shared_id", 2, "id")]


def test_set_supplies_a_column_and_never_replaces_one(tmp_path):
    table = save(tmp_path, CLEAN.replace("date,", "").replace("2025-03-18,", ""))
    assert trades_of(read_inputs([table], set={"date": "2025-03-18"})) == RIGHT
    (problem,) = read_inputs([table], set={"date": "2025-03-18", "account": "C"}).problems
    assert problem.name == "bad_set"


def test_a_short_code_beside_an_expiry_is_no_series(tmp_path):
    assert list(read(tmp_path, CLEAN.replace("XYZ", "ABH2")).trades[0].series) == ["ABH2 2025-06"] * 2


@pytest.mark.parametrize(
    ("table", "advice", "mapping"),
    [
        (CLEAN.replace("id,", "Ref,").replace("T1", ""), 'ignore = ["Ref"]', 'ignore = ["Ref"]'),
        (CLEAN.replace("code,expiry", "Symbol,Prompt"), 'expiry = "Prompt"', '[columns]\nexpiry = "Prompt"'),
    ],
)
def test_a_refusal_shows_the_mapping_that_settles_it(tmp_path, table, advice, mapping):
    assert advice in read(tmp_path, table).problems[0].message
    assert trades_of(read(tmp_path, table, mapping)) == RIGHT


def test_the_note_on_unread_columns_counts_those_that_it_does_not_name(tmp_path):
    table = with_column(",".join(f"extra{n}" for n in range(23)), "x," * 22 + "x", "x," * 22 + "x")
    assert read(tmp_path, table).notes[0].endswith("'extra19' and 3 more")


@pytest.mark.parametrize(("first", "last"), [("Balance B/F", "Closing balance"), ("承上結餘", "期末余额")])
@pytest.mark.parametrize(("opening", "closing"), [("1000", "900"), ("", "")])
def test_a_statements_balances_are_no_cash(tmp_path, first, last, opening, closing):
    rows = (f"{first},{opening}", "Balance of margin,-100", f"{last},{closing}")
    table = "value_date,account,Description,amount\n" + "".join(f"2025-03-19,A,{row}\n" for row in rows)
    assert cash_of(tmp_path, table) == ["-100.00"]


def test_a_row_that_has_a_kind_or_an_ignored_remark_is_no_balance(tmp_path):
    table = "value_date,account,amount,kind,reason\n2025-03-19,A,500,{},opening balance\n"
    assert cash_of(tmp_path, table.format("cash_entry")) == ["500.00"]
    assert cash_of(tmp_path, table.format(""), 'ignore = ["reason"]') == ["500.00"]


def test_an_opening_balance_is_booked_but_a_closing_one_is_refused(tmp_path):
    table = "date,account,cash_entry,note\n2025-03-18,A,500,Opening balance\n2025-03-18,A,{},Balance c/f\n"
    assert [row.note for row in rows_of(read(tmp_path, table.format("")))] == ["Opening balance"]
    assert refusals(read(tmp_path, table.format(500))) == [("unclear_rows", 3, "cash_entry")]

"""A column that bears on meaning is read or refused, and one that does not needs nothing."""

import re

import pytest

from tests.support.exports import CASH, CLEAN, HEADER, RIGHT, A, B, cash_of, third_row, trades_of, with_column
from tests.support.samples import read, refusals, rows_of


def cases(text):
    return [each.strip().split("|") for each in re.split(r"[;\n]", text) if each.strip()]


HARMLESS = """Broker|0421|0421; Order No|1001|1002; Order Type|Limit|Market
    Remarks|replaces a cancelled order|will call
    Commission|100|100; Time|10:01:02|10:02:03; 幣種|港元|HKD; Commission Currency|USD|USD; Amount|495000|202000
    Settlement Date|2025-03-19|2025-03-19; Order Date|2025-03-17|2025-03-18; Description|XYZ JUN25 FUT|XYZ Futures
    Account Name|Put Ltd|Call Centre 1; Account Type|C|P; Capacity|A|P; Seq|1|2; Status|Confirmed|Filled (manual)
    Status|A|A; Trade Type|Normal|Block; Asset Class|Equity|Equity; Deleted|N|N; Cancelled Qty|0|0; Settled|Y|N
    Settlement Price|100|100; Limit Price|100|100; Order Qty|50|2; Volume|1500|1500; Leaves Qty|0|0
    Desk|Options|Futures; Session|Open|Close; Rev|1|1; Orig Trade No|901|902; Orig Trade No|T1|T2; Corrected Price||0
    Allocated Account|A|; Delivery Month|202506|202506; Remarks|rest of order: cancelled|Dupont; Xyz|New|Old
    Avg Price|99|101; Expiry Date|2025-06-27|2025-06-27; FX Rate|1|1; Settlement Status|Pending|Settled; 佣金|25|10"""
DEAD = """Status|Filled|CANCELLED; State|Done|Void; 状态|已成交|已撤单; Status||Rejected - no margin; Deleted|N|Y
    is_cancelled|0|1; 已取消|否|是; Valid|Y|N; Xyz|Filled|Cancelled; Status|Filled 已成交|Cancelled 已取消"""
UNCLEAR = """Status|F|C; OrdStatus|2|4; Status|Filled|New; Status|Filled|Partially Filled; Status|Done|Cancel rejected
    Type|Trade|Reversal; Activity|Trade|Exercise; Remarks||cancelled - keyed twice; 備註||此單已取消
    Cancel Date||2025-03-18
    Matched|Y|N; Xyz|Live|Struck out; Level|Execution|Order; Test|N|Y; Trans Code|NEW|CAN; Rev|N|Y; Env|PROD|UAT
    业务类型|买卖|行权; Type|Trade|Assigned; 備註||錯盤; Remarks||dup of T1; Remarks||wrong client - cancelled"""
OTHER_MEANING = """Currency|HKD|CNY; Xyz|港元|人民幣; FX Rate|1|1.08; Price Unit|cents|cents; Price Divisor|100|100
    Product|Future|Option; Sec Type|FUT|STK; Kind|F|C; K||105; 名稱|XYZ期貨|XYZ認購期權; Description|XYZ JUN25|XYZ SEP25
    Symbol|XYZM5|XYAM5; CFI Code|FFSCSX|OCASPS; Action|BUY|BUY; Long/Short|Long|Long; Close Out||Y; Xyz|Entry|Exit
    Avg Price|98|102; Dealt At|98.5|101; Done|4|1; 已成交|4|2; Remaining|1|0
    Exec Time|2025-03-17 10:00|2025-03-18 10:00; Allocated Account|A|C; Orig Trade No||T1
    Delivery Month|202506|202509"""


@pytest.mark.parametrize(("title", "first", "second"), cases(HARMLESS))
def test_a_column_that_does_not_matter_needs_nothing(tmp_path, title, first, second):
    assert trades_of(read(tmp_path, with_column(title, first, second))) == RIGHT


@pytest.mark.parametrize(("title", "live", "dead"), cases(DEAD))
def test_a_row_that_is_clearly_dead_is_left_out_and_counted(tmp_path, title, live, dead):
    inputs = read(tmp_path, third_row(title, live, dead))
    assert trades_of(inputs) == RIGHT
    assert any(f"left out 1 row where '{title}' is '{dead}': line 4" in note for note in inputs.notes)


@pytest.mark.parametrize(("title", "live", "doubtful"), cases(UNCLEAR))
def test_a_row_that_may_be_dead_is_refused_until_a_mapping_says(tmp_path, title, live, doubtful):
    table = third_row(title, live, doubtful)
    inputs = read(tmp_path, table)
    assert refusals(inputs) == [("unclear_rows", 4, title)]
    assert re.search(r"under \[(keep|leave_out)\]", inputs.problems[0].message)
    assert trades_of(read(tmp_path, table, f'[keep]\n"{title}" = ["{live}"]')) == RIGHT
    assert len(trades_of(read(tmp_path, table, f'ignore = ["{title}"]'))) == 3


@pytest.mark.parametrize(("title", "first", "second"), cases(OTHER_MEANING))
def test_a_column_that_contradicts_its_row_is_refused_by_name(tmp_path, title, first, second):
    table = with_column(title, first, second)
    (problem,) = read(tmp_path, table).problems
    assert (problem.place.column, "mapping file" in problem.message) == (title, True)
    assert trades_of(read(tmp_path, table, f'ignore = ["{title}"]')) == RIGHT


@pytest.mark.parametrize(
    ("table", "meant"),
    [
        (with_column("Avg Price", "98", "102"), [("A", 5, "98.00"), ("B", -2, "102.00")]),
        (with_column("Currency", "HKD", "USD"), RIGHT[:1]),
        (third_row("Trans Type", "Trade", "Reversal"), RIGHT),
        (with_column("Amended Price", "98", "101").replace("price", "Trade Price"), [("A", 5, "98.00"), RIGHT[1]]),
        (f"{HEADER},time\n{A},10:01\n{A},10:02\n", [RIGHT[0], RIGHT[0]]),
    ],
)
def test_the_line_that_a_refusal_shows_settles_it(tmp_path, table, meant):
    (problem,) = read(tmp_path, table).problems
    line, section = re.search(r'((?:\w+|"[^"]+") = (?:"[^"]+"|\[[^]]+\])) under (\[\w+\])', problem.message).groups()
    assert trades_of(read(tmp_path, table, f"{section}\n{line}")) == meant


def test_a_list_of_orders_gives_its_fills(tmp_path):
    orders = """id,date,account,series,side,Quantity,Filled Qty,Price,Trade Price,Status
T1,2025-03-18,A,XYZM5,buy,50,5,100,99,Partially Filled
T2,2025-03-18,B,XYZM5,sell,2,2,100,101,Filled
T3,2025-03-18,B,XYZM5,sell,9,0,100,,Cancelled
"""
    inputs = read(tmp_path, orders)
    assert trades_of(inputs) == RIGHT
    assert any("Trade Price is read as price, and 'Price' is not" in note for note in inputs.notes)
    assert refusals(read(tmp_path, orders.replace("Partially Filled", "Cancelled"))) == [("unclear_rows", 2, "Status")]


def test_a_status_far_down_a_long_file_is_seen(tmp_path):
    rows = [f"N{n}{A[2:]},{'Cancelled' * (n == 2_999)}" for n in range(3_000)]
    assert len(trades_of(read(tmp_path, "\n".join([f"{HEADER},Xyz", *rows, ""])))) == 2_999


@pytest.mark.parametrize(("usual", "rare"), [("O", "C"), ("F", "O")])
def test_a_code_far_down_a_long_file_is_seen(tmp_path, usual, rare):
    rows = [f"N{n}{A[2:]},{rare if n == 2_999 else usual}" for n in range(3_000)]
    assert refusals(read(tmp_path, "\n".join([f"{HEADER},Xyz", *rows, ""]))) == [("unclear_column", 3_001, "Xyz")]


def test_a_row_that_cancels_another_is_not_just_left_out(tmp_path):
    table = f"{HEADER},Status\n{A},Filled\n{B},Filled\n{A},Cancelled\n"
    assert refusals(read(tmp_path, table)) == [("unclear_rows", 4, "Status")]


@pytest.mark.parametrize(
    ("title", "first", "second"), cases("Pos Effect|O|C; Xyz|Open|Close; 開平標誌|新倉|平倉; Effect|To Open|To Close")
)
def test_open_and_close_are_known_by_their_values(tmp_path, title, first, second):
    inputs = read(tmp_path, with_column(title, first, second))
    assert (inputs.problems, list(inputs.trades[0].closing)) == ([], [False, True])


@pytest.mark.parametrize(
    ("table", "refusal"),
    [
        ("Cancelled trades\n" + CLEAN, ("unclear_rows", 1, None)),
        (f"{HEADER}\n{A}\n*** 已取消交易 ***\n{B}\n", ("unclear_rows", 3, None)),
        (f"{HEADER}\n{A}\nOmnibus clients\n{B}\n", ("unclear_rows", 3, None)),
        (CLEAN + "Note: all prices are in RMB\n", ("other_currency", 4, None)),
        (f"{HEADER}\n{A}\nCancelled\n{B}\n", ("unclear_rows", 3, None)),
        ("Prices in cents\n" + CLEAN, ("unclear_rows", 1, None)),
        (CLEAN + "Note: T2 was cancelled\n", ("unclear_rows", 4, None)),
        (CLEAN + "Showing 2 of 250 records\n", ("wrong_count", 4, None)),
        (CLEAN + "*** output truncated ***\n", ("cut_off", 4, None)),
        (CLEAN.replace("price", "Price (USD)"), ("unclear_column", 1, "Price (USD)")),
        (CLEAN.replace("quantity", "Quantity (shares)"), ("unclear_column", 1, "Quantity (shares)")),
    ],
)
def test_what_stands_outside_the_rows_may_change_them_too(tmp_path, table, refusal):
    assert refusals(read(tmp_path, table)) == [refusal]


@pytest.mark.parametrize(("title", "credit", "debit"), cases("DR/CR|CR|DR; 借/貸|貸|借; Xyz|Credit|Debit; Sign|+|-"))
def test_a_column_of_debit_and_credit_signs_the_amount(tmp_path, title, credit, debit):
    assert cash_of(tmp_path, CASH.format(title, credit, debit)) == ["5000.00", "-2000.00"]


@pytest.mark.parametrize(("title", "credit", "debit"), cases("Pay/Collect|C|P; Xyz|Gain|Loss; Sign|1|-1; D/W|D|W"))
def test_unknown_words_for_debit_and_credit_need_a_mapping(tmp_path, title, credit, debit):
    table = CASH.format(title, credit, debit)
    assert cash_of(tmp_path, table) == ["unclear_column"]
    mapping = f'[columns]\ndebit_credit = "{title}"\n[values.debit_credit]\n"{credit}" = "credit"\n"{debit}" = "debit"'
    assert cash_of(tmp_path, table, mapping) == ["5000.00", "-2000.00"]


def test_a_position_is_not_carried_at_its_average_price(tmp_path):
    inputs = read(tmp_path, "date,account,series,long,short,Avg Price\n2025-03-18,A,XYZM5,5,0,99\n")
    assert ([problem.place.column for problem in inputs.problems], inputs.tables) == (["price"], [])


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [('[keep]\nStatus = ["Done"]', "leaves out every row"), ('[leave_out]\nStat = ["X"]', "no table has a column")],
)
def test_a_filter_that_cannot_be_meant_is_refused(tmp_path, mapping, cause):
    (problem,) = read(tmp_path, with_column("Status", "Filled", "Filled"), mapping).problems
    assert cause in problem.message


@pytest.mark.parametrize("title", ["Price (USD)", "US$ Price", "成交價(人民幣)", "Price (cents)", "Px ('000)"])
def test_no_mapping_reads_a_figure_in_another_unit(tmp_path, title):
    inputs = read(tmp_path, CLEAN.replace("price", title), f'[columns]\nprice = "{title}"')
    assert refusals(inputs) == [("unclear_column", 1, title)]


def test_one_price_for_all_rows_is_never_advised(tmp_path):
    (problem,) = read(tmp_path, CLEAN.replace("price", "Xyz")).problems
    assert "--set" not in problem.message


def test_a_revised_settlement_price_is_not_passed_over(tmp_path):
    table = "date,series,settlement_price,Revised\n2025-03-18,XYZM5,100,100.5\n"
    assert refusals(read(tmp_path, table)) == [("unclear_column", 2, "Revised")]


def test_longs_and_shorts_at_a_trade_price_are_not_taken_for_positions(tmp_path):
    table = "date,account,series,Long,Short,Trade Price\n2025-03-18,A,XYZM5,5,,99\n2025-03-18,B,XYZM5,,2,101\n"
    assert refusals(read(tmp_path, table)) == [("unclear_column", 1, "Trade Price")]
    assert trades_of(read(tmp_path, table, '[columns]\nbought = "Long"\nsold = "Short"')) == RIGHT
    assert [row.short for row in rows_of(read(tmp_path, table, '[columns]\nprice = "Trade Price"'))] == [0, 2]


def test_a_file_named_for_dead_rows_is_refused_unless_a_status_tells(tmp_path):
    name = "Cancelled_Trades_20250318.csv"
    assert refusals(read(tmp_path, CLEAN, name=name)) == [("unclear_rows", None, None)]
    assert trades_of(read(tmp_path, third_row("Status", "Filled", "Cancelled"), name=name)) == RIGHT


@pytest.mark.parametrize(("foot", "told"), [("Page 1 of 2", True), ("第1頁，共2頁", True), ("Page 2 of 2", False)])
def test_missing_pages_are_told(tmp_path, foot, told):
    assert any("other pages" in note for note in read(tmp_path, f"{CLEAN}{foot}\n").notes) == told


def test_a_withdrawal_with_no_sign_is_not_paid_in(tmp_path):
    table = "date,account,cash_entry,Description\n2025-03-18,A,900,Deposit\n2025-03-18,A,500,Withdrawal\n"
    assert refusals(read(tmp_path, table)) == [("unclear_rows", 3, "cash_entry")]
    assert [row.cash_entry for row in rows_of(read(tmp_path, table.replace("500", "-500")))] == [900, -500]


def test_cash_entries_that_look_like_a_statement_are_told_their_mapping(tmp_path):
    table = "Date,Account,Amount,DR/CR\n2025-03-18,A,500,DR\n"
    assert 'cash_entry = "Amount" under [columns]' in read(tmp_path, table).problems[0].message
    assert [row.cash_entry for row in rows_of(read(tmp_path, table, '[columns]\ncash_entry = "Amount"'))] == [-500]


def test_ids_are_built_from_the_column_of_ids_whatever_its_header(tmp_path):
    inputs = read(tmp_path, CLEAN.replace("id,", "Trade No,"), '[columns]\nid = ["date", "id"]')
    assert (inputs.problems, list(inputs.trades[0].ids)) == ([], ["2025-03-18/T1", "2025-03-18/T2"])


@pytest.mark.parametrize("mark", ["同上", "〃", "-do-"])
def test_a_ditto_mark_is_no_account(tmp_path, mark):
    assert refusals(read(tmp_path, CLEAN.replace(",B,", f",{mark},"))) == [("bad_value", 3, "account")]


def test_a_time_stamp_gives_the_date_and_a_quantity_may_name_its_unit(tmp_path):
    table = "账户,代码,方向,数量,成交价,成交时间\nA,XYZM5,买入,5张,99,2025/03/18 10:00:01\n"
    assert trades_of(read(tmp_path, table + "B,XYZM5,卖出,2 lots,101,2025/03/18 10:00:05\n")) == RIGHT


def test_a_note_may_run_over_lines(tmp_path):
    (row,) = rows_of(read(tmp_path, 'date,account,cash_entry,note\n2025-03-18,A,900,"cheque\r\nno. 12"\n'))
    assert row.note == "cheque no. 12"


@pytest.mark.parametrize("name", ["XYZM5", "XYZ2506"])
def test_a_column_of_codes_may_hold_whole_series(tmp_path, name):
    assert trades_of(read(tmp_path, CLEAN.replace("code,expiry", "Code").replace("XYZ,2025-06", name))) == RIGHT


def test_a_list_of_orders_alone_is_not_taken_for_positions(tmp_path):
    table = "Date,Account,Contract,Side,Order Qty,Order Price\n2025-03-18,A,XYZM5,B,5,99\n"
    assert "nearest to trades" in read(tmp_path, table).problems[0].message

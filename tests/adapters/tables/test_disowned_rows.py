"""A file gives the books that its author meant, or a message that names the cause: in a clerk's own words."""

import pytest

from tests.support.exports import CLEAN, HEADER, RIGHT, A, B, cash_of, third_row, trades_of, with_column
from tests.support.samples import read, refusals, rows_of

REMARKS = """client cancelled|this was cancelled|to be cancelled|pls ignore|ignore this row|test trade|not executed|CANX
|Cancel|order not filled|客戶取消|已被取消|交易取消|请勿入账|未能成交|測試單"""
SOUND_REMARKS = """do not ignore|not filled in full|ignore commission|test of support|client cancelled the rest
|not filled: the rest of the order|取消前有效|已入帳|全部成交|部分未成交"""


def each(text):
    return [part.strip() for part in text.split("|")]


@pytest.mark.parametrize(
    ("title", "live", "doubtful"),
    [
        *(("Remarks", "", remark) for remark in each(REMARKS)),
        *(("Gateway", "OK", word) for word in each("Failed|REJ|NACK|Pending|失敗")),
        ("Keep", "Y", "N"),
        ("Given Up", "N", "Y"),
        ("Notes/Codes", "P", "P;Ca"),
        ("Corrected By", "", "T1"),
    ],
)
def test_a_row_that_its_author_disowns_is_refused_until_a_mapping_says(tmp_path, title, live, doubtful):
    table = third_row(title, live, doubtful)
    assert refusals(read(tmp_path, table)) == [("unclear_rows", 4, title)]
    assert trades_of(read(tmp_path, table, f'[leave_out]\n"{title}" = ["{doubtful}"]')) == RIGHT


@pytest.mark.parametrize(
    ("title", "first", "second"),
    [
        *(("Remarks", "", remark) for remark in each(SOUND_REMARKS)),
        ("Email", "Sent", "Failed"),
        ("Settlement", "Done", "Pending"),
        ("Status", "Filled", "Full Filled"),
        ("Status", "Not settled", "Not settled"),
        ("Trade Type", "Regular", "Tailor-made"),
        ("Corrected By", "", "Amy"),
        ("Fill %", "100%", "100"),
        ("Client Side", "Buy", "Sell"),
        ("Broker Side", "Sell", "Buy"),
        ("Time Zone", "HKT", "UTC+08:00"),
    ],
)
def test_like_words_that_leave_the_row_standing_need_nothing(tmp_path, title, first, second):
    assert trades_of(read(tmp_path, with_column(title, first, second))) == RIGHT


@pytest.mark.parametrize("status", ["Denied", "Not done", "Unsuccessful", "未執行"])
def test_a_bad_status_on_every_row_is_not_taken_for_a_code(tmp_path, status):
    assert refusals(read(tmp_path, with_column("Status", status, status))) == [("unclear_rows", 2, "Status")]


@pytest.mark.parametrize(
    ("title", "first", "second"),
    [("Fill %", "100%", "50%"), ("Client Side", "Buy", "Buy"), ("Give-up Account", "", "C"), ("TZ", "HKT", "EDT")],
)
def test_a_column_that_changes_the_row_is_refused_by_name(tmp_path, title, first, second):
    table = with_column(title, first, second)
    assert refusals(read(tmp_path, table)) == [("unclear_column", 3, title)]
    assert trades_of(read(tmp_path, table, f'ignore = ["{title}"]')) == RIGHT


@pytest.mark.parametrize("key", ["T2 (cancelled)", "VOID", "T2已取消"])
def test_an_id_that_calls_its_row_dead_is_refused(tmp_path, key):
    assert refusals(read(tmp_path, CLEAN.replace("T2", key))) == [("unclear_rows", 3, "id")]
    assert trades_of(read(tmp_path, CLEAN.replace("T2", "AVOID2"))) == RIGHT


@pytest.mark.parametrize(
    ("table", "refusal"),
    [
        ("今日委託\n" + CLEAN, ("unclear_rows", 1, None)),
        ("Order history\n" + CLEAN, ("unclear_rows", 1, None)),
        (CLEAN + "註：以上價格以人民幣計算\n", ("other_currency", 4, None)),
        ("(in USD)\n" + CLEAN, ("other_currency", 1, None)),
    ],
)
def test_a_title_or_footer_that_changes_the_rows_is_refused(tmp_path, table, refusal):
    assert refusals(read(tmp_path, table)) == [refusal]


def test_orders_with_a_status_and_prices_in_our_currency_are_read(tmp_path):
    table = f"今日委託\n{HEADER},狀態\n{A},已成交\n{B},已成交\n註：以上價格以港元計算\n"
    assert trades_of(read(tmp_path, table)) == RIGHT


@pytest.mark.parametrize("note", ["Withdrawal by cheque", "客戶提款", "Paid out to client"])
def test_a_withdrawal_never_adds_to_the_account(tmp_path, note):
    table = "date,account,cash_entry,note\n2025-03-18,A,500,{}\n"
    assert refusals(read(tmp_path, table.format(note))) == [("unclear_rows", 2, "cash_entry")]
    assert [row.cash_entry for row in rows_of(read(tmp_path, table.format("Withdrawal returned")))] == [500]


@pytest.mark.parametrize(
    ("amounts", "meant"),
    [
        (["500 CR", "200"], ["mixed_signs"]),
        (["500 CR", "0"], ["500.00", "0.00"]),
        (["500", "200 DR"], ["500.00", "-200.00"]),
        (["500 CR", "300", "200 DR"], ["500.00", "300.00", "-200.00"]),
    ],
)
def test_a_bare_amount_among_marked_credits_may_be_a_debit(tmp_path, amounts, meant):
    rows = "".join(f"2025-03-19,A{n},{amount}\n" for n, amount in enumerate(amounts))
    assert cash_of(tmp_path, f"value_date,account,amount\n{rows}") == meant


def test_a_debit_of_contracts_is_not_taken_for_a_sale(tmp_path):
    (problem,) = read(tmp_path, "date,account,series,qty,price\n2025-03-18,A,XYZM5,5 DR,99\n").problems
    assert "which way" in problem.message


def test_a_mainland_statement_is_read(tmp_path):
    assert cash_of(tmp_path, "交收日,户口,发生额,借贷标志\n2025-03-19,A,500,借\n") == ["-500.00"]


def test_a_list_of_deliveries_is_not_taken_for_a_cash_statement(tmp_path):
    table = "value_date,account,stock,shares,amount\n2025-03-20,A,09999,1000,-95000\n"
    assert cash_of(tmp_path, table) == ["unclear_column"]
    assert cash_of(tmp_path, table, 'ignore = ["shares"]') == ["-95000.00"]

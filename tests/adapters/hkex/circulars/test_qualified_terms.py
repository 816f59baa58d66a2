"""Words beside a value, or further on, that change it make it "?". Words that do not change it leave it be."""

import datetime as dt
from decimal import Decimal
from random import Random

import pytest

from exdate.adapters.hkex.circulars.reader import read_circular
from tests.adapters.hkex.circulars.made_up import BONUS, circular, laid_out
from tests.adapters.hkex.circulars.test_drafting import drafted

DAY, AMOUNT = dt.date(2019, 3, 6), Decimal("3.4")
DIVIDEND = "Special dividend of HK$3.40 per share"
MERGER = "Each share will be exchanged for 0.5 shares of Bead Limited (00200)"


def chinese(row="特別股息每股3.40港元", rest="", dates="除淨日 2019年3月6日"):
    return (
        f"通告\n股票期貨合約的正股名稱 (股票編號) 算盤有限公司 (100)\nHKATS 代號 ABC\n公司行動事宜 {row}\n{dates}\n"
        f"交易安排\n交易代碼 ABC 的倉盤將轉移至交易代碼 ABA。\n{rest}"
    )


def dividend(**parts):
    return circular(**{"row": DIVIDEND} | parts) if "".join(parts.values()).isascii() else chinese(**parts)


def term(text, name):
    """The same however the lines are wrapped."""
    [value] = {drafted(data)[0].get(name) for data in (text, laid_out(text, "wrapped", Random(text)))}
    return value


@pytest.mark.parametrize(
    ("dates", "day"),
    [
        ("除淨日 2019年3月6日前一個營業日", "?"),
        ("除淨日 2019年3月6日後的第一個營業日", "?"),
        ("除淨日 2019年3月6日\n之翌日", "?"),
        ("除淨日 2019年3月6日（星期三）起計第三個交易日", "?"),
        ("除淨日 2019年3月6日左右", "?"),
        ("原定除淨日 2019年3月6日", "?"),
        ("除淨日 2019年3月6日\n新除淨日 將稍後公布", "?"),
        ("Ex-date 6 March 2019 at the earliest", "?"),
        ("Ex-date 6 March 2019 + 2 business days", "?"),
        ("Original Ex-date 6 March 2019", "?"),
        ("Revised Ex-date 6 March 2019", DAY),
        ("除淨日 2019年3月6日（星期三）（暫定）", DAY),
        ("Ex-date 6 March 2019 (Wednesday), subject to shareholders' approval", DAY),
        ("Ex-date 6 March 2019\nRecord date 8 March 2019", DAY),
    ],
)
def test_a_date_must_fill_its_cell(dates, day):
    assert term(dividend(dates=dates), "ex_date") == day


def test_the_comment_quotes_the_whole_cell():
    [action] = read_circular("c", chinese(dates="除淨日 2019年3月6日前一個營業日").encode()).actions
    assert action.terms["ex_date"].remark.endswith("除淨日 2019年3月6日前一個營業日")


@pytest.mark.parametrize(
    ("rest", "day", "amount"),
    [
        ("The ex-date has been postponed to 13 March 2019.", "?", AMOUNT),
        ("The ex-date has been deferred until further notice.", "?", AMOUNT),
        ("The ex-date now falls on 13 March 2019.", "?", AMOUNT),
        ("The company has moved the ex-date to 13 March 2019.", "?", AMOUNT),
        ("除淨日已延至2019年3月13日。", "?", AMOUNT),
        ("除淨日改為2019年3月13日。", "?", AMOUNT),
        ("除淨日現定於2019年3月13日。", "?", AMOUNT),
        ("The company has since increased the special dividend to HK$4.00 per share.", DAY, "?"),
        ("The special dividend now stands at HK$4.00 per share.", DAY, "?"),
        ("公司其後將特別股息增加至每股4.00港元。", DAY, "?"),
        ("特別股息現為每股4港元。", DAY, "?"),
        ("The capital adjustment is cancelled and will not be made.", "?", AMOUNT),
        ("The board has withdrawn the special dividend.", "?", AMOUNT),
        ("No adjustment will be made.", "?", AMOUNT),
        ("由於公司撤回派息，以下資本調整已經取消，不會進行。", "?", AMOUNT),
        ("The ex-date has been changed from 1 March 2019 to 6 March 2019.", DAY, AMOUNT),
        ("The special dividend has been increased to HK$3.40 per share.", DAY, AMOUNT),
        ("If the ex-date is postponed, or the adjustment is cancelled, we will say so.", DAY, AMOUNT),
        ("ABA trades from the ex-date to 27 June 2019.", DAY, AMOUNT),
        ("On the ex-date the multiplier will be changed.", DAY, AMOUNT),
        ("Before the adjustment all outstanding orders will be cancelled.", DAY, AMOUNT),
        ("No adjustment will be made for an ordinary payout.", DAY, AMOUNT),
        ("Adjustments are final and will not be reversed even if the corporate action is withdrawn.", DAY, AMOUNT),
        ("ABB came from a special dividend of HK$5 per share on 1 June 2018.", DAY, AMOUNT),
        ("When the AR is 1 or more, no adjustment will be made.", DAY, AMOUNT),
        ("倘除淨日有所更改，本所將另行通知。", DAY, AMOUNT),
        ("The ex-date has not been postponed, and the special dividend will not be increased.", DAY, AMOUNT),
        ("There is no change to the ex-date. The board has not withdrawn the special dividend.", DAY, AMOUNT),
        ("The adjustment will not be cancelled.", DAY, AMOUNT),
        ("除淨日不會更改。特別股息並無改變。資本調整不可撤銷。", DAY, AMOUNT),
        ("The ex-date is not postponed but brought forward.", "?", AMOUNT),
        ("The special dividend was not approved and has been withdrawn.", "?", AMOUNT),
        ("派息未獲批准而取消。", "?", AMOUNT),
        ("The board has revised its dividend policy. Ex-date margin rates will be updated.", DAY, AMOUNT),
        ("The margin after the special dividend is HK$900 per contract.", DAY, AMOUNT),
    ],
)
def test_a_sentence_may_take_back_what_the_table_says(rest, day, amount):
    text = dividend(rest=rest)
    assert (term(text, "ex_date"), term(text, "special_dividend")) == (day, amount)


@pytest.mark.parametrize(
    ("rest", "old"),
    [
        ("The bonus issue is now 1 share for every 5 shares.", "?"),
        ("The bonus issue has been reduced.", "?"),
        ("The bonus issue gives 250 shares for every 1,000 shares.", 4),
    ],
)
def test_a_sentence_may_give_other_shares(rest, old):
    assert term(circular(BONUS, rest), "old_shares") == old


@pytest.mark.parametrize(
    ("row", "name", "value"),
    [
        ("Privatisation\nCancellation Price HK$12.50 per share less the final dividend", "cash_price", "?"),
        ("Privatisation\nCancellation Price HK$12.50 per share\nplus the special dividend", "cash_price", "?"),
        ("Privatisation\nCancellation Price HK$12.50 per share and accrued interest", "cash_price", "?"),
        ("私有化\n註銷價 每股12.50港元另加末期股息", "cash_price", "?"),
        (f"{DIVIDEND} less withholding tax", "special_dividend", "?"),
        (f"{DIVIDEND} in each of the next years", "special_dividend", "?"),
        ("特別股息每股3.40港元（未扣除預扣稅）", "special_dividend", "?"),
        (f"{MERGER}, subject to adjustment", "new_shares", "?"),
        ("Up to 1 bonus share for every 4 shares", "new_shares", "?"),
        (f"{DIVIDEND}, payable in cash to qualifying shareholders", "special_dividend", AMOUNT),
        (f"{DIVIDEND} for the year ended 31 December 2018 (subject to approval)", "special_dividend", AMOUNT),
        ("特別股息每股3.40港元，以現金派付", "special_dividend", AMOUNT),
    ],
)
def test_an_amount_must_fill_its_cell(row, name, value):
    assert term(dividend(row=row), name) == value


@pytest.mark.parametrize(
    "parts",
    [
        {"dates": "Effective date 6 March 2019\nCash Consideration HK$2.00 per share"},
        {"dates": "Effective date 6 March 2019\nTop-up HK$2.00"},
        {"rest": "Shareholders also get HK$2.00 in cash."},
    ],
)
def test_a_mergers_cash_outside_its_row_is_not_dropped(parts):
    [action] = read_circular("c", circular(MERGER, **parts).encode()).actions
    assert action.value("new_shares") == Decimal("0.5")
    assert action.value("cash") is None and "HK$2.00" in action.terms["cash"].remark and "cash" not in action.ruled_out


@pytest.mark.parametrize("row", ["Scrip price HK$9.10", "Payment 2 April 2019", "Conversion 3 for 2"])
def test_a_row_whose_figure_no_term_takes_is_quoted(row):
    [warning] = read_circular("c", circular(BONUS, dates=f"Ex-date 6 March 2019\n{row}").encode()).warnings
    assert warning.endswith(row)


@pytest.mark.parametrize(
    ("rest", "floor"),
    [
        ("If the adjustment ratio is lower than 0.25, 0.25 will be used.", Decimal("0.25")),
        ("If the adjustment ratio is lower than 0.25, 0.3 will be used.", "?"),
        ("The minimum adjustment ratio is 0.25.", "?"),
        ("The AR shall be at least 0.25.", "?"),
    ],
)
def test_a_floor_is_no_ratio_and_is_not_dropped(rest, floor):
    [got] = drafted(circular("Spin-off", rest))
    assert (got["ratio_floor"], got.get("ratio")) == (floor, None)

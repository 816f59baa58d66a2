"""A figure that counts something other than its term does is "?"."""

import datetime as dt
from decimal import Decimal

import pytest

from exdate.adapters.hkex.circulars.reader import read_circular
from tests.adapters.hkex.circulars.made_up import circular
from tests.adapters.hkex.circulars.test_drafting import drafted
from tests.adapters.hkex.circulars.test_qualified_terms import DAY, dividend, term

MOVE = "Positions in ABC will be transferred to ABA. "


@pytest.mark.parametrize(
    ("row", "new_shares"),
    [
        ("Bonus issue: every 10 shares will become 13 shares", "?"),
        ("派送紅股，每10股獲發紅股後合共13股", "?"),
        ("Share split: shareholders receive 3 additional shares for each share", "?"),
        ("股份拆細，每持有一股額外獲發三股", "?"),
        ("Bonus issue of 1 preference share for every 10 ordinary shares", "?"),
        ("Bonus issue of 1 share of Bead Limited (00200) for every 10 shares", "?"),
        ("供股，每5股供2股優先股，認購價每股3.40港元", "?"),
        ("Bonus issue of 3 additional shares for every 10 shares", 3),
        ("Bonus issue of 3 shares of Abacus Limited (00100) for every 10 shares", 3),
        ("Share split: each share will become 4 shares", 4),
        ("Bonus issue of one hundred and twenty-\nfive shares for every 1,000 shares", 125),
    ],
)
def test_new_shares_are_those_that_the_kind_counts(row, new_shares):
    assert drafted(dividend(row=row))[0]["new_shares"] == new_shares


@pytest.mark.parametrize(
    "row",
    [
        "Interim and special dividend of HK$3.40 per share",
        "Interim and special dividends of HK$0.40 and HK$3.00 per share respectively",
        "Special dividend of HK$3.40 per share and a quarterly distribution of HK$0.20 per share",
        "中期及特別股息每股3.40港元",
    ],
)
def test_both_dividends_are_asked_for_where_the_row_may_have_two(row):
    assert [term(dividend(row=row), name) for name in ("special_dividend", "ordinary_dividend")] == ["?", "?"]


@pytest.mark.parametrize(
    ("amount", "dollars"),
    [("港幣一元二角五分", "1.25"), ("十二元零五分", "12.05"), ("港幣八角", "0.8"), ("港幣三毫", "0.3")],
)
def test_an_amount_in_coins_is_read(amount, dollars):
    assert term(dividend(row=f"特別股息每股{amount}"), "special_dividend") == Decimal(dollars)


@pytest.mark.parametrize(
    ("dates", "day"),
    [
        ("Ex-date 6 March 2019 (Thursday)", "?"),
        ("Ex-date Tuesday, 6 March 2019", "?"),
        ("除淨日 2019年3月6日（星期四）", "?"),
        ("Ex-date 7 March 2019 (Thu)", dt.date(2019, 3, 7)),
        ("Ex-date of the final dividend 6 March 2019", "?"),
        ("Ex-date of A shares 6 March 2019", "?"),
        ("Ex-date of H shares 6 March 2019", DAY),
        ("Ex-date of the final dividend and the special dividend 6 March 2019", DAY),
        ("末期股息除淨日 2019年3月6日", "?"),
        ("A股除淨日 2019年3月6日", "?"),
    ],
)
def test_a_day_is_this_actions_and_on_its_weekday(dates, day):
    assert drafted(dividend(dates=dates))[0]["ex_date"] == day


def test_a_code_that_moves_is_never_dropped():
    rest = "Positions in ABC will be transferred to ABB, and those in ABA will be transferred to ABD."
    assert drafted(dividend(rest=rest))[0]["futures"] == [{"from": "ABC", "to": "ABB"}, {"from": "?", "to": "?"}]


def test_a_second_move_may_share_the_verb():
    rest = "Positions in ABC will be transferred to ABB and those in ABA to ABD."
    [action] = drafted(dividend(rest=rest, codes="ABC, ABA"))
    assert action["futures"] == [{"from": "ABC", "to": "ABB"}, {"from": "ABA", "to": "ABD"}]


@pytest.mark.parametrize(
    ("rest", "name", "value"),
    [
        (f"{MOVE}The position limit will be raised from 5,000 contracts to 10,000 contracts.", "position_limit", None),
        (f"{MOVE}The position limit will be raised from 5,000 to 10,000 contracts.", "position_limit", None),
        ("持倉限額將由5,000張增至10,000張。", "position_limit", None),
        (f"{MOVE}The standard contract multiplier is 2,000 shares.", "size", 2000),
        (f"{MOVE}The contract size of ABC is 500 shares, and the board lot is 100 shares.", "size", 500),
        ("標準合約乘數為二千股。", "size", 2000),
        (f"{MOVE}The contract size of ABA is 2,200 shares.", "size", None),
        (f"{MOVE}The adjusted contract multiplier is 2,200 shares.", "size", None),
    ],
)
def test_a_contracts_figures(rest, name, value):
    [contract] = read_circular("c", dividend(rest=rest).encode()).contracts
    assert contract.terms[name].value == value


def test_a_board_lot_is_not_taken_for_the_contracts_size():
    """A contract may be several board lots."""
    text = circular("Change of board lot size from 100 shares to 50 shares")
    assert term(text, "new_size") == "?"
    assert read_circular("c", text.encode()).contracts[0].terms["size"].value is None

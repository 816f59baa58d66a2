"""Words on who is paid, from what, how and why leave a term as it is."""

import datetime as dt

import pytest

from tests.adapters.hkex.circulars.test_formulas import RIGHTS
from tests.adapters.hkex.circulars.test_qualified_terms import AMOUNT, DIVIDEND, dividend, term


@pytest.mark.parametrize(
    "row",
    [
        f"{DIVIDEND} (tax inclusive)",
        f"{DIVIDEND} for FY2018, with a scrip option",
        f"{DIVIDEND} out of the share premium account to celebrate the 40th anniversary",
        f"{DIVIDEND} to shareholders whose names appear on the register of members on 8 March 2019",
        f"{DIVIDEND}, conditional upon completion of the sale",
        f"{DIVIDEND} plus a second interim dividend of HK$0.25 per share",
        f"{DIVIDEND} (in addition to the regular dividend of HK$0.25 per share)",
        "A one-off special dividend amounting to HK$3.40 per share",
        "Special dividend of HK340 cents per share",
        "Special dividend of HK$3.40 (US$0.436) per share",
        "Special dividend of US$0.436 (HK$3.40) per share",
        "Special distribution of HK$3.40 per unit",
        "特別股息每股H股3.40港元（含稅）",
        "特別股息每股3.40港元（另加末期股息每股0.25港元）",
        "特別股息每股3.40港元，可選擇以股代息，派付予名列股東名冊的股東",
        "特別分派每基金單位3.40港元",
    ],
)
def test_a_dividend_is_read(row):
    assert term(dividend(row=row), "special_dividend") == AMOUNT


@pytest.mark.parametrize(
    ("row", "name", "value"),
    [
        (f"{RIGHTS}, non-underwritten and payable in full on acceptance", "subscription_price", AMOUNT),
        ("Rights issue at HK$3.40 per share on the basis of 2 for 5", "old_shares", 5),
        ("每5股供2股，認購價每股3.40港元，須於接納時繳足", "subscription_price", AMOUNT),
        ("Privatisation: each share will be cancelled in exchange for HK$3.40 in cash", "cash_price", AMOUNT),
        ("每股面值0.20港元的股份拆細為四股每股面值0.05港元的股份", "new_shares", 4),
        ("每兩股已發行每股面值0.20港元的股份拆細為五股", "old_shares", 2),
        (f"{DIVIDEND} after tax", "special_dividend", "?"),
        (f"{DIVIDEND} (not including tax)", "special_dividend", "?"),
        (f"{DIVIDEND} plus interest", "special_dividend", "?"),
        ("特別股息每股3.40港元（不含稅）", "special_dividend", "?"),
    ],
)
def test_other_terms_are_read_and_qualified_ones_are_not(row, name, value):
    assert term(dividend(row=row), name) == value


def test_a_day_may_be_given_a_name():
    assert term(dividend(dates='Ex-date 6 March 2019 (the "Ex-date")'), "ex_date") == dt.date(2019, 3, 6)


@pytest.mark.parametrize(
    "rest",
    [
        "We take the closing price difference of Abacus between the ex-date and the day before.",
        "We compare the closing prices on the trading day before the ex-date and on the ex-date.",
    ],
)
def test_the_estimate_is_from_the_close(rest):
    assert term(dividend(row="Spin-off", rest=rest), "estimate_from") == "close"

"""The figures in a circular's formula give a term or put it in doubt, and are never taken for another."""

from decimal import Decimal

import pytest

from tests.adapters.hkex.circulars.test_qualified_terms import AMOUNT, DIVIDEND, dividend, term

RIGHTS = "Rights issue of 2 rights shares for every 5 shares at HK$3.40 each"


def with_formula(formula, **parts):
    label = "Adjustment Ratio (AR)" if formula.isascii() else "調整比率 (AR)"
    return dividend(rest=f"{label} {formula}", **parts)


@pytest.mark.parametrize(
    ("formula", "ordinary"),
    [
        ("(Close - final dividend - HK$3.40) / (Close - final dividend)", "?"),
        ("(Close - final dividend - HK$3.40 special dividend) / (Close - final dividend)", "?"),
        ("(收市價 - 末期股息 - 每股3.40港元) / (收市價 - 末期股息)", "?"),
        ("(Close - HK$0.25 final dividend - HK$3.40) / (Close - HK$0.25 final dividend)", Decimal("0.25")),
        ("(Closing price - HK$0.25 - HK$3.40) / (Closing price - HK$0.25)", Decimal("0.25")),
        ("(S - HK$3.65) / (S - HK$0.25)", Decimal("0.25")),
        ("(收市價 - 0.25港元 - 3.40港元) / (收市價 - 0.25港元)", Decimal("0.25")),
    ],
)
def test_the_ordinary_dividend_is_what_the_divisor_takes_off(formula, ordinary):
    text = with_formula(formula)
    assert (term(text, "special_dividend"), term(text, "ordinary_dividend")) == (AMOUNT, ordinary)


@pytest.mark.parametrize(
    ("row", "formula", "name", "value"),
    [
        (DIVIDEND, "(S - HK$4.30) / S", "special_dividend", "?"),
        (DIVIDEND, "(HK$50.00 - HK$3.40) / HK$50.00", "special_dividend", AMOUNT),
        (RIGHTS, "(5 + 2 x HK$4.30 / S) / (5 + 2)", "subscription_price", "?"),
        (RIGHTS, "(5 + HK$6.80 / S) / (2 + 5)", "subscription_price", AMOUNT),
        ("1 bonus share for every 4 shares", "4 shares / (4 shares + 3 bonus shares)", "new_shares", "?"),
        ("1 bonus share for every 4 shares", "1 / (1 + 0.25)", "new_shares", 1),
    ],
)
def test_the_formula_must_have_the_rows_figures(row, formula, name, value):
    assert term(with_formula(formula, row=row), name) == value

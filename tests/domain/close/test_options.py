from decimal import Decimal

import pytest

from tests.support.terms import CONTRACTS, SPIN_OFF_BOOK, action, spin_off

CALL = "ABC 2019-03 C 23.00"
ADJUSTED = "ABA 2019-03 C 7.67"  # 23 x 0.3333; its size is 23 x 500 / 7.67 = 1499.3481
BONUS = action("bonus", futures="", options="ABC>ABA", old_shares=1, new_shares=2)


def delivered(books, **query):
    return [(r.account, str(r.value_date), r.stock, r.shares, str(r.amount)) for r in books.deliveries(**query)]


@pytest.fixture
def calls(books):
    """L is long and S short 3 calls of 500 shares, which a bonus issue adjusts after 5 March."""
    trades = f"O1,2019-03-04,L,{CALL},buy,3,1.10\nO2,2019-03-04,S,{CALL},sell,3,1.10"
    books.given(contracts="ABC,option,00100,500,,,3", trades=trades, action=BONUS + "\nfee_tier = 2")
    return books


def test_premium_and_fees_move_the_next_day_and_the_adjusted_code_has_its_own_tier(calls):
    calls.given(trades=f"O3,2019-03-06,L,{ADJUSTED},buy,2,0.40")
    calls.close("2019-03-06")
    assert calls.paid("value_date", "kind", account="L") == {
        ("2019-03-05", "premium"): "-1650.00",
        ("2019-03-05", "fee"): "-1.50",
        ("2019-03-07", "premium"): "-1199.48",
        ("2019-03-07", "fee"): "-2.00",
    }


def test_each_contract_delivers_its_whole_shares_and_its_fraction_in_cash(books):
    series = "ABA 2019-03 C 10.00"
    books.given(contracts="ABC,option,00100,500\nABA,option,00100,,ABC", closes="2019-03-07,00100,12")
    books.given(openings=f"2019-03-07,L,{series},3,0,,1499.5314\n2019-03-07,S,{series},0,3")
    books.given(exercises=f"E1,2019-03-07,L,{series},exercise,3\nE2,2019-03-07,S,{series},assign,3")
    books.close("2019-03-07")
    assert delivered(books) == [
        ("L", "2019-03-11", "00100", 4497, "-44970.00"),
        ("S", "2019-03-11", "00100", -4497, "44970.00"),
    ]
    assert books.paid("account", "value_date") == {("L", "2019-03-07"): "3.19", ("S", "2019-03-07"): "-3.19"}


def test_the_writer_of_a_put_receives_the_shares_and_so_the_fraction(books):
    series = "ABA 2019-03 P 10.00"
    books.given(contracts="ABC,option,00100,500\nABA,option,00100,,ABC", closes="2019-03-07,00100,8")
    books.given(openings=f"2019-03-07,S,{series},0,1,,100.25", exercises=f"E1,2019-03-07,S,{series},assign,1")
    books.close("2019-03-07")
    assert (delivered(books), books.paid("kind")) == (
        [("S", "2019-03-11", "00100", 100, "-1000.00")],
        {"fractional_shares": "-0.50"},
    )


@pytest.mark.parametrize(("close", "abandoned", "shares"), [("101.50", 0, 3000), ("101.49", 0, 0), ("101.50", 2, 1000)])
def test_at_expiry_a_long_is_exercised_from_one_and_a_half_percent_unless_abandoned(books, close, abandoned, shares):
    series = "ABC 2019-03 C 100.00"
    books.given(contracts=CONTRACTS, trades=f"O1,2019-03-28,L,{series},buy,3,1", closes=f"2019-03-28,00100,{close}")
    if abandoned:
        books.given(exercises=f"E1,2019-03-28,L,{series},abandon,{abandoned}")
    books.close("2019-03-28")
    assert (sum(row.shares for row in books.deliveries()), books.held()) == (shares, {})


def test_an_assignment_at_expiry_is_never_guessed(books):
    series = "ABC 2019-03 P 100.00"
    books.given(contracts=CONTRACTS, trades=f"O1,2019-03-28,S,{series},sell,3,9", closes="2019-03-28,00100,90")
    assert "load its assignment" in books.outlook().needs[0]
    with books.refuses("assignment_missing"):
        books.close("2019-03-28")
    books.given(exercises=f"E1,2019-03-28,S,{series},assign,0")
    books.close("2019-03-28")
    assert (books.deliveries(), books.held()) == ([], {})


def test_a_weekly_expiry_is_a_series_of_its_own(books):
    weekly, monthly = "ABC 2025-10-17 C 50.00", "ABC 2025-10 C 50.00"
    books.given(contracts=CONTRACTS, trades=f"O1,2025-10-16,L,{weekly},buy,1,1\nO2,2025-10-16,L,{monthly},sell,1,1")
    books.given(closes="2025-10-17,00100,60")
    books.close("2025-10-17")
    assert books.held(as_of="2025-10-16") == {("L", weekly): (1, 0), ("L", monthly): (0, 1)}
    assert (books.held(), delivered(books)) == (
        {("L", monthly): (0, 1)},
        [("L", "2025-10-21", "00100", 1000, "-50000.00")],
    )


def test_a_delivery_pending_on_the_ex_date_is_flagged(calls):
    calls.given(
        exercises=f"E1,2019-03-05,L,{CALL},exercise,1\nE2,2019-03-06,L,{ADJUSTED},exercise,1",
        closes="2019-03-06,00100,8",
    )
    calls.close("2019-03-06")
    assert [(row.shares, row.entitlement) for row in calls.deliveries()] == [(500, "act"), (1499, None)]


def test_cover_counts_on_the_eve_is_gone_on_the_ex_date_and_takes_exact_odd_lots_again(calls):
    calls.given(cover=f"2019-03-04,S,{CALL},1000")
    with calls.refuses("cover_not_exact") as problems:
        calls.given(cover=f"2019-03-07,S,{ADJUSTED},3000")
    assert "1,499" in problems[0].message
    calls.given(cover=f"2019-03-07,S,{ADJUSTED},4497")
    calls.close("2019-03-07")
    assert [calls.positions(account="S", as_of=f"2019-03-0{day}")[0].covered for day in (4, 5, 6, 7)] == [2, 2, 0, 3]


def test_one_action_moves_futures_and_options_to_different_codes(books):
    trades = f"T1,2019-03-05,A,ABC 2019-06,buy,1,50\nO1,2019-03-05,A,{CALL},buy,1,1"
    books.given(contracts=CONTRACTS, trades=trades, prices="2019-03-05,ABC 2019-06,50")
    books.given(action=action("split", futures="ABC>ABA", options="ABC>ABB", old_shares=1, new_shares=2))
    books.close("2019-03-05")
    assert set(books.held()) == {("A", "ABA 2019-06"), ("A", "ABB 2019-03 C 11.50")}


def test_two_strikes_that_round_to_one_wait_for_published_terms(calls):
    calls.given(trades="O3,2019-03-04,L,ABC 2019-03 C 23.01,buy,1,1")
    calls.close("2019-03-04")
    with calls.refuses("terms_needed"):
        calls.close("2019-03-05")
    calls.given(terms="act,ABC 2019-03 C 23.01,7.68,1498.0469")
    calls.close("2019-03-05")
    assert [row.strike for row in calls.series()] == [Decimal("7.67"), Decimal("7.68")]


def test_an_option_exercised_in_a_spin_offs_suspension_is_owed_the_new_shares_too(books):
    book = SPIN_OFF_BOOK | {
        "trades": "O1,2019-03-26,L,ABC 2019-06 C 45.00,buy,3,6\nO2,2019-03-26,L,ABC 2019-03 C 48.00,buy,1,3"
    }
    books.given(**book, action=spin_off(options="ABC>ABT>ABA", entitlement_ratio="0.3335"))
    books.given(exercises="E1,2019-03-27,L,ABT 2019-06 C 45.00,exercise,2")
    books.close("2019-03-29")
    assert delivered(books) == [
        ("L", "2019-03-29", "00100", 2000, "-90000.00"),
        ("L", "2019-04-01", "00100", 1000, "-48000.00"),  # 41 alone is out of the money; with the estimate, 51 is in
        ("L", "2019-04-02", "00200", 333, "0.00"),
        ("L", "2019-04-02", "00200", 666, "0.00"),
    ]
    assert books.paid("kind", kind="fractional_shares") == {"fractional_shares": "36.00"}  # 3 x 0.5 x 24
    assert books.held() == {("L", "ABA 2019-06 C 37.80"): (1, 0)}  # 45 x 0.8399


@pytest.mark.parametrize(
    ("table", "row", "name", "column"),
    [
        ("exercises", f"E1,2019-03-05,L,{CALL},exercise,4", "exercises_more_than_held", "quantity"),
        ("exercises", f"E1,2019-03-05,L,{CALL},assign,1", "exercises_more_than_held", "quantity"),
        ("exercises", f"E1,2019-03-05,L,{CALL},abandon,1", "abandoned_before_expiry", "date"),
        ("exercises", "E1,2019-03-06,L,ABA 2019-03 C 7.66,exercise,1", "unknown_series", "strike"),
        ("trades", "O9,2019-03-06,L,ABA 2019-03 C 23.00,buy,1,1", "unknown_series", "strike"),
        ("cover", f"2019-03-05,S,{CALL},2000", "covers_more_than_held", "shares"),
        ("cover", f"2019-03-05,S,{CALL},999", "cover_not_exact", "shares"),
    ],
)
def test_a_bad_option_row_is_refused_at_its_place(calls, table, row, name, column):
    with calls.refuses(name) as problems:
        calls.given(**{table: row})
    assert (problems[0].place.line, problems[0].place.column) == (2, column)


def test_a_price_alone_never_gives_an_adjusted_option_a_size(books):
    books.given(
        contracts="ABC,option,00100,500\nABA,option,00100,1499.3481,ABC", openings=f"2019-03-07,L,{ADJUSTED},1,0"
    )
    loaded = books.given(prices=f"2019-03-07,{ADJUSTED},0.40\n2019-03-07,ABA 2019-03 C 8.00,0.20")
    assert "ABA 2019-03 C 8.00" in loaded.warnings[0]
    books.close("2019-03-07")
    assert [(row.strike, row.size) for row in books.series()] == [(Decimal("7.67"), Decimal("1499.3481"))]

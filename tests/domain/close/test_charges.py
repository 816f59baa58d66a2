"""Dated charges and cash entries."""

from tests.support.books import workings_of
from tests.support.terms import CONTRACTS, action, daily

JUNE = "ABC 2019-06"
TRADED = {
    "contracts": CONTRACTS,
    "trades": f"T1,2019-03-04,A,{JUNE},buy,10,50\nT2,2019-03-04,B,{JUNE},sell,3,50\nT3,2019-03-05,B,{JUNE},buy,1,50",
    "prices": daily(JUNE, 4, 50, 50, 25),
}


def test_names_add_up_and_the_narrowest_row_of_a_name_wins(books):
    books.given(
        **TRADED,
        charges="""2019-01-01,future,levy,trade,0.105
            2019-01-01,future,commission,trade,20
            2019-01-01,future,commission,trade,8,,A
            2019-03-05,future,commission,trade,15,ABC
            2019-01-01,option,commission,trade,99""",
    )
    books.close("2019-03-05")
    assert books.paid("date", "value_date", "account", kind="charge") == {
        ("2019-03-04", "2019-03-05", "A"): "-81.05",
        ("2019-03-04", "2019-03-05", "B"): "-60.32",  # 3 x 20.105 = 60.315
        ("2019-03-05", "2019-03-06", "B"): "-15.11",
    }
    assert all(workings_of(each) == each.row.amount for each in books.explain_cash(kind="charge"))


def test_an_adjusted_code_has_its_standard_codes_charges(books):
    books.given(
        **TRADED, action=action("split", old_shares=1, new_shares=2), charges="2019-01-01,future,levy,trade,2,ABC"
    )
    books.given(trades="T4,2019-03-06,A,ABA 2019-06,sell,4,25")
    books.close("2019-03-06")
    assert books.paid("code", account="A", kind="charge") == {"ABC": "-20.00", "ABA": "-8.00"}


def test_settlement_and_exercise_are_charged_on_the_contracts_that_end(books):
    books.given(
        contracts=CONTRACTS,
        trades="T1,2019-03-28,A,ABC 2019-03,sell,4,50\nT2,2019-03-28,A,ABC 2019-03 C 40.00,buy,3,10",
        closes="2019-03-28,00100,50",
        charges="2019-01-01,future,fee,settlement,2\n2019-01-01,option,fee,exercise,1.50",
    )
    books.close("2019-03-28")
    assert books.paid("series", kind="charge") == {"ABC 2019-03": "-8.00", "ABC 2019-03 C 40.00": "-4.50"}


def test_a_charge_that_reaches_closed_days_is_a_correction(books):
    books.given(**TRADED)
    books.close("2019-03-05")
    with books.refuses("day_closed"):
        books.given(charges="2019-01-01,future,levy,trade,1")
    books.correct(charges="2019-01-01,future,levy,trade,1")
    assert books.paid("account", "value_date", kind="charge") == {
        ("A", "2019-03-06"): "-10.00",
        ("B", "2019-03-06"): "-4.00",
    }
    books.cancel("2019-01-01 future levy on trade", reason="not ours")
    assert books.paid("account", kind="charge") == {}
    assert books.verify().ok


def test_cash_entries_move_on_their_own_day_and_can_be_mended(books):
    books.given(**TRADED, cash_entries="D1,2019-03-04,A,80000,cheque\nD2,2019-03-04,A,-500.25\nD3,2019-03-05,B,70")
    books.close("2019-03-05")
    assert books.paid("account", "value_date", "series") == {
        ("A", "2019-03-04", ""): "79499.75",
        ("B", "2019-03-05", ""): "70.00",
    }
    books.correct(cash_entries="D1,2019-03-04,B,8000")
    books.cancel("D3", reason="bounced")
    assert books.paid("account") == {"A": "-500.25", "B": "8000.00"}
    assert all(workings_of(each) == each.row.amount for each in books.explain_cash(kind="cash_entry"))
    assert books.verify().ok

"""Transfers between accounts and net-downs. On 4 March A buys 10 at 100, and O is left long 6 and short 4."""

import pytest

from tests.support.books import workings_of
from tests.support.terms import CONTRACTS, SPIN_OFF_BOOK, daily, spin_off

JUNE, CALL = "ABC 2019-06", "ABC 2019-06 C 100.00"


@pytest.fixture
def held(books):
    books.given(
        contracts="ABC,future,00100,1000,,,1\nABC,option,00100,1000",
        accounts="A,individual\nB,individual\nO,omnibus",
        trades=f"""T1,2019-03-04,A,{JUNE},buy,10,100
            T2,2019-03-04,O,{JUNE},buy,6,100
            T3,2019-03-04,O,{JUNE},sell,4,100
            T4,2019-03-04,A,{CALL},sell,2,3""",
        prices=daily(JUNE, 4, 101, 103, 104),
    )
    books.close("2019-03-04")
    return books


def test_a_transfer_moves_contracts_at_their_last_price_with_no_premium_or_fee(held):
    held.given(transfers=f"M1,2019-03-05,A,B,{JUNE},4,0\nM2,2019-03-05,A,B,{CALL},0,2")
    held.close("2019-03-05")
    assert held.held(account="B") == {("B", JUNE): (4, 0), ("B", CALL): (0, 2)}
    # (103 - 101) x 1000 a contract
    assert held.paid("account", "kind", from_date="2019-03-05") == {
        ("A", "variation"): "12000.00",
        ("B", "variation"): "8000.00",
        ("O", "variation"): "4000.00",
    }
    assert "transfer M1" in [
        figure.name for each in held.explain_position(account="B") for figure in each.steps[0].sources
    ]


def test_a_net_account_nets_what_it_receives(held):
    held.given(transfers=f"M1,2019-03-05,O,A,{JUNE},1,4")
    held.close("2019-03-05")
    assert held.held(code="ABC") == {("A", JUNE): (7, 0), ("A", CALL): (0, 2), ("O", JUNE): (5, 0)}


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        ({"transfers": f"M1,2019-03-05,A,B,{JUNE},6,0\nM2,2019-03-05,A,O,{JUNE},5,0"}, "moves_more_than_held"),
        (
            {"transfers": f"M1,2019-03-05,B,A,{JUNE},1,0", "trades": f"T9,2019-03-05,B,{JUNE},buy,1,100"},
            "moves_more_than_held",
        ),
        ({"transfers": f"M1,2019-03-05,A,C,{JUNE},1,0"}, "unknown_account"),
        ({"transfers": f"M1,2019-03-05,A,A,{JUNE},1,0"}, "bad_value"),
        ({"transfers": "M1,2019-03-05,A,B,ABC 2019-09,1,0"}, "unknown_series"),
        ({"net_downs": f"N1,2019-03-05,O,{JUNE},3\nN2,2019-03-05,O,{JUNE},2"}, "nets_down_more_than_held"),
        ({"net_downs": f"N1,2019-03-05,A,{JUNE},1"}, "net_account"),
    ],
)
def test_what_is_not_held_cannot_move(held, rows, problem):
    with held.refuses(problem):
        held.given(**rows)


def test_a_net_down_takes_both_sides_off_and_makes_no_cash(held):
    held.given(net_downs=f"N1,2019-03-05,O,{JUNE},4")
    held.close("2019-03-05")
    assert held.held(account="O") == {("O", JUNE): (2, 0)}
    assert held.paid("kind", account="O", from_date="2019-03-05") == {"variation": "4000.00"}


def test_they_are_corrected_and_cancelled_like_trades(held):
    held.given(transfers=f"M1,2019-03-05,A,B,{JUNE},4,0", net_downs=f"N1,2019-03-05,O,{JUNE},4")
    held.close("2019-03-06")
    held.correct(transfers=f"M1,2019-03-05,A,O,{JUNE},1,0")
    assert held.paid("account", kind="variation") == {"A": "37000.00", "O": "11000.00"}
    held.cancel("M1", "N1", reason="never happened")
    assert held.held(code="ABC") == {("A", JUNE): (10, 0), ("A", CALL): (0, 2), ("O", JUNE): (6, 4)}
    assert held.paid("account", kind="variation") == {"A": "40000.00", "O": "8000.00"}
    assert held.verify().ok


def test_a_position_that_opens_today_takes_its_opening_price_along(books):
    books.given(
        contracts=CONTRACTS,
        openings=f"2019-03-04,A,{JUNE},10,0,98",
        transfers=f"M1,2019-03-04,A,B,{JUNE},4,0",
        prices=daily(JUNE, 4, 101),
    )
    books.close("2019-03-04")
    assert books.paid("account") == {"A": "18000.00", "B": "12000.00"}
    assert [workings_of(each) for each in books.explain_cash()] == [18000, 12000]


def test_in_a_suspension_a_position_moves_and_the_pending_true_up_stays(books):
    books.given(**SPIN_OFF_BOOK, action=spin_off(), transfers="M1,2019-03-29,A,B,ABT 2019-06,3,0")
    books.close("2019-03-29")
    assert books.held() == {("B", "ABA 2019-06"): (3, 0)}
    assert books.paid("account", kind="true_up") == {"A": "4000.00"}

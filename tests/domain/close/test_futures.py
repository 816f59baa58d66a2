import pytest

from exdate import CloseRefused
from tests.support.terms import CONTRACTS, action, daily


def test_variation_marks_trades_and_carried_contracts_and_moves_the_next_business_day(books):
    books.given(
        contracts=CONTRACTS,
        trades="T1,2019-03-07,A,ABC 2019-06,buy,3,50.00\nT2,2019-03-08,A,ABC 2019-06,sell,1,52.00",
        prices=daily("ABC 2019-06", 7, "50.50", "51.00"),
    )
    books.close("2019-03-08")
    # 3 x 0.50 x 1000; then (2 x 51 - 3 x 50.50 + 52) x 1000
    assert books.paid("date", "value_date") == {
        ("2019-03-07", "2019-03-08"): "1500.00",
        ("2019-03-08", "2019-03-11"): "2500.00",
    }


def test_an_omnibus_account_is_held_gross_and_the_others_net(books):
    trades = [
        f"{a}{n},2019-03-04,{a},ABC 2019-06,{rest}"
        for a in ("N", "O")
        for n, rest in enumerate(["buy,5,50", "sell,3,50", "sell,1,50,close"])
    ]
    books.given(
        contracts=CONTRACTS, accounts="N,house\nO,omnibus", trades="\n".join(trades), prices=daily("ABC 2019-06", 4, 50)
    )
    books.close("2019-03-04")
    assert books.held() == {("N", "ABC 2019-06"): (1, 0), ("O", "ABC 2019-06"): (4, 3)}
    assert books.cash() == []  # a zero is not posted


def test_two_equal_fills_with_different_ids_both_book(books):
    books.given(
        contracts=CONTRACTS,
        trades="T1,2019-03-04,A,ABC 2019-06,buy,2,50\nT2,2019-03-04,A,ABC 2019-06,buy,2,50",
        prices=daily("ABC 2019-06", 4, 50),
    )
    books.close("2019-03-04")
    assert books.held() == {("A", "ABC 2019-06"): (4, 0)}


def test_cash_is_rounded_once_for_an_account_series_and_day(books):
    trades = "\n".join(f"T{n},2019-03-04,A,ABX 2019-06,buy,1,50.00" for n in range(3))
    books.given(
        contracts=f"{CONTRACTS}\nABX,future,00100,1000.4,ABC",
        sizes="2019-03-04,ABX 2019-06,1000.4",
        trades=trades,
        prices=daily("ABC 2019-06", 4, "50.01"),
    )
    books.close("2019-03-04")
    assert books.paid("kind") == {"variation": "30.01"}  # 3 x 10.004, not 3 x 10.00


def test_a_series_own_price_wins_over_the_standard_codes(books):
    books.given(contracts=f"{CONTRACTS}\nABX,future,00100,2000,ABC", openings="2019-03-04,A,ABX 2019-06,1,0,50")
    books.given(prices=daily("ABC 2019-06", 4, 51, 52) + daily("ABX 2019-06", 5, 53))
    books.close("2019-03-05")
    assert books.paid("date") == {"2019-03-04": "2000.00", "2019-03-05": "4000.00"}


def test_since_july_2018_the_final_price_is_the_close(books):
    books.given(contracts=CONTRACTS, trades="T1,2019-03-28,A,ABC 2019-03,sell,2,50", closes="2019-03-28,00100,49.25")
    books.close("2019-03-28")
    assert books.paid("kind", "value_date") == {("final_settlement", "2019-03-29"): "1500.00"}
    assert books.held() == {}


def test_before_july_2018_the_final_price_is_the_mean_of_the_readings_and_the_close(books):
    minutes = [*range(9 * 60 + 35, 11 * 60 + 56, 5), *range(13 * 60 + 5, 15 * 60 + 56, 5)]
    quotes = [f"2018-06-28,{minute // 60:02}:{minute % 60:02},00100,49.90,50.10" for minute in minutes]
    books.given(contracts=CONTRACTS, trades="T1,2018-06-28,A,ABC 2018-06,buy,1,50", closes="2018-06-28,00100,56.50")
    books.given(quotes="\n".join([*quotes[1:], "2018-06-28,09:30,00100,10,10"]))
    with books.refuses("price_missing") as problems:
        books.close("2018-06-28")
    assert "at 09:35" in problems[0].message
    books.given(quotes=quotes[0])
    books.close("2018-06-28")
    assert books.paid("kind") == {"final_settlement": "100.00"}  # (64 x 50 + 56.50) / 65 = 50.10


@pytest.mark.parametrize(("tier", "fee"), [(1, "-21.00"), (2, "-7.00"), (3, "-3.50")])
def test_each_contract_traded_pays_its_tiers_fee(books, tier, fee):
    trades = "T1,2019-03-04,A,ABC 2019-06,buy,5,50\nT2,2019-03-04,A,ABC 2019-06,sell,2,50"
    books.given(contracts=f"ABC,future,00100,1000,,,{tier}", trades=trades, prices=daily("ABC 2019-06", 4, 50))
    books.close("2019-03-04")
    assert books.paid("kind") == {"fee": fee}


def test_a_day_without_a_price_is_refused_by_name_and_the_days_before_stay_closed(books):
    books.given(
        contracts=CONTRACTS, trades="T1,2019-03-04,A,ABC 2019-06,buy,1,50", prices=daily("ABC 2019-06", 4, 50, 51)
    )
    with pytest.raises(CloseRefused, match="settlement price of ABC 2019-06 on 2019-03-06") as refused:
        books.close("2019-03-08")
    assert [str(day.date) for day in refused.value.closed] == ["2019-03-04", "2019-03-05"]
    assert str(books.status().closed_through) == "2019-03-05"
    assert books.outlook().needs == (refused.value.problems[0].message,)


def test_a_dry_run_shows_the_postings_and_writes_nothing(books):
    books.given(
        contracts=CONTRACTS, trades="T1,2019-03-04,A,ABC 2019-06,buy,1,50", prices=daily("ABC 2019-06", 4, 51, 53)
    )
    before = books.status()
    assert [row.amount for day in books.close("2019-03-05", dry_run=True) for row in day.cash] == [1000, 2000]
    assert books.load(books.file("trades", "T2,2019-03-04,A,ABC 2019-06,buy,1,50"), dry_run=True).new == {"trade": 1}
    assert books.status() == before


def test_positions_in_different_codes_never_offset(books):
    trades = "T1,2019-03-05,A,ABC 2019-06,buy,4,50\nT2,2019-03-06,A,ABC 2019-06,sell,4,25"
    books.given(
        contracts=CONTRACTS,
        trades=trades,
        prices=daily("ABC 2019-06", 5, 50, 25),
        action=action("split", old_shares=1, new_shares=2),
    )
    books.close("2019-03-06")
    assert books.held() == {("A", "ABA 2019-06"): (4, 0), ("A", "ABC 2019-06"): (0, 4)}

import numpy as np
import pytest

from exdate.domain.margin.model import european
from tests.support.books import name_of
from tests.support.terms import CONTRACTS, SPIN_OFF_BOOK, action, daily, spin_off

OPTION_RATES = "date,code,price_scan,volatility_scan,spread_rate,short_option_minimum\n2019-03-01,ABC,9,4,100,200"
CALL, PUT = "ABC 2019-06 C 50.00", "ABC 2019-09 P 45.00"


def figures(row, *columns):
    return [None if (found := getattr(row, column)) is None else str(found) for column in columns]


def risk_arrays(day, **by_series):
    rows = (f"{day},{series},{','.join(map(str, losses))},{delta}" for series, losses, delta in by_series.values())
    return "\n".join([f"date,series,{','.join(f'loss_{n}' for n in range(1, 17))},delta", *rows])


@pytest.mark.parametrize(("kind", "margin"), [("individual", "116100.00"), ("omnibus", "414500.00")])
def test_long_three_and_short_two_in_another_month(books, kind, margin):
    trades = "T1,2019-03-04,A,ABC 2019-06,buy,3,50\nT2,2019-03-04,A,ABC 2019-09,sell,2,50"
    prices = daily("ABC 2019-06", 4, 50) + daily("ABC 2019-09", 4, 50)
    books.given(
        contracts=CONTRACTS, accounts=f"A,{kind}", trades=trades, prices=prices, rates="2019-03-01,ABC,82900,16600"
    )
    books.close("2019-03-04")
    assert [str(row.margin) for row in books.margin()] == [margin]


def test_client_margin_is_truncated_to_dollars_and_its_factors_are_settings(books):
    books.given(
        contracts=CONTRACTS, trades="T1,2019-03-04,A,ABC 2019-06,buy,1,50", prices=daily("ABC 2019-06", 4, 50, 50)
    )
    books.given(rates="2019-03-01,ABC,82900,16600", client="date,initial_factor,maintenance_factor\n2019-03-05,1.5,0.9")
    books.close("2019-03-05")
    assert figures(books.margin(as_of="2019-03-04")[0], "client_initial", "client_maintenance") == [
        "110257.00",
        "88205.00",
    ]
    assert figures(books.margin()[0], "client_initial", "client_maintenance") == ["124350.00", "111915.00"]


def test_groups_part_in_a_suspension_and_rejoin_after_it(stored):
    stored.case("ck-hutchison-2015").given(rates="2015-05-22,CKH,6000,1200")
    assert [figures(row, "group", "codes", "margin") for row in stored.margin(account="C1001", as_of="2015-06-02")] == [
        ["00001", "CKH", "24000.00"],
        ["00001+01113", "CKD", "24000.00"],
    ]
    # (4 x 894.7825 / 500 - 4) x 6,000
    assert [figures(row, "codes", "margin") for row in stored.margin(account="C1001")] == [["CKG CKH", "18949.56"]]
    assert [row.codes for row in stored.margin(account="HOUSE", as_of="2015-06-02")] == ["CKD CKE CKF"]


def test_a_temporary_group_may_have_its_own_rate_and_shows_the_pending_true_up(books):
    books.given(**SPIN_OFF_BOOK, action=spin_off(), rates="2019-03-01,ABC,5000,1000\n2019-03-28,ABT,8000,1000")
    books.close("2019-03-28")
    assert figures(books.margin(as_of="2019-03-27")[0], "margin", "true_up_shares") == ["25000.00", None]
    assert figures(books.margin()[0], "margin", "true_up_shares", "estimate", "true_up") == [
        "24000.00",
        "2000",
        "10.00",
        None,
    ]
    assert str(books.margin(entitlement="8.5")[0].true_up) == "-3000.00"


def test_a_missing_rate_is_named_and_never_a_zero(books):
    books.case("ck-hutchison-2015").given(rates="2015-05-22,CKH,6000,1200")
    [hutchison] = books.margin(account="C1002", code="HWL", as_of="2015-05-27")
    assert figures(hutchison, "margin", "missing") == [None, "the futures margin rate of HWL on 2015-05-27"]
    assert "margin rate of HWL" in books.run("margin", "--as-of", "2015-05-27", status=2).stderr


@pytest.fixture
def writer(books):
    """A is short 3 calls at 2.00 and long 1 put at 0.50 on 5 March."""
    books.given(
        contracts=CONTRACTS,
        trades=f"O1,2019-03-05,A,{CALL},sell,3,2\nO2,2019-03-05,A,{PUT},buy,1,0.5",
        option_rates=OPTION_RATES,
    )
    books.given(prices=f"2019-03-05,{CALL},2.00\n2019-03-05,{PUT},0.50")
    return books


ARRAYS = risk_arrays(
    "2019-03-05", call=(CALL, [*range(-1500, 1, 100)], "0.5"), put=(PUT, [*range(300, -20, -20)], "0.2")
)
PARTS = ("scan_risk", "option_spread", "short_option_minimum", "mark_to_market", "margin", "basis")


def test_options_are_margined_on_the_worst_scenario_with_the_spread_and_mark_to_market(writer):
    writer.given(arrays=ARRAYS)
    writer.close("2019-03-05")
    # 3 x 1500 + 300; min(1.5, 0.2) x 100; 3 x 200; (3 x 2 - 0.5) x 1000
    assert figures(writer.margin()[0], *PARTS) == ["4800.00", "20.00", "600.00", "5500.00", "10320.00", "risk arrays"]


def test_an_omnibus_accounts_longs_give_no_credit(writer):
    writer.given(arrays=ARRAYS, accounts="A,omnibus")
    writer.close("2019-03-05")
    assert figures(writer.margin()[0], *PARTS[:5]) == ["4500.00", "0.00", "600.00", "6000.00", "10500.00"]


def test_the_short_option_minimum_bites_where_the_scenarios_lose_little(writer):
    writer.given(arrays=risk_arrays("2019-03-05", call=(CALL, [-10] * 16, 0), put=(PUT, [0] * 16, 0)))
    writer.close("2019-03-05")
    assert figures(writer.margin()[0], "scan_risk", "margin") == ["30.00", "6100.00"]


def test_on_the_eve_cover_counts_and_new_terms_never_meet_the_old_price(writer):
    writer.given(
        arrays=ARRAYS,
        cover=f"2019-03-05,A,{CALL},1000",
        action=action("split", futures="", options="ABC>ABA", old_shares=1, new_shares=2),
    )
    writer.close("2019-03-06")
    eve = writer.margin(as_of="2019-03-05")[0]
    assert figures(eve, "codes", "scan_risk", "mark_to_market") == ["ABA", "3300.00", "3500.00"]
    assert writer.margin()[0].missing.startswith("the settlement price of ABA 2019-06 C 25.00 on 2019-03-06; ")


def test_without_risk_arrays_the_scenarios_are_modelled_and_labelled_indicative(books):
    deep = "ABC 2019-03 C 10.00"
    books.given(
        contracts=CONTRACTS,
        trades=f"O1,2019-03-05,A,{deep},sell,1,40",
        prices=f"2019-03-05,{deep},40",
        option_rates=OPTION_RATES,
    )
    books.given(closes="2019-03-05,00100,50")
    books.close("2019-03-05")
    assert "volatility" in books.margin()[0].missing
    books.given(volatilities=f"date,series,volatility\n2019-03-05,{deep},20")
    # So deep in the money it moves as the share: 9% of 50 on 1,000 shares beats 30% of three times that.
    assert figures(books.margin()[0], "scan_risk", "margin", "basis") == ["4500.00", "44500.00", "indicative"]


def test_the_model_gives_the_textbook_values():
    """Hull's example: S = 42, K = 40, r = 10%, volatility 20%, half a year: 4.76 and 0.81."""
    prices, _ = european(np.array([1, -1]), 42, 40, 0.5, 0.2, 0.1)
    assert prices.round(2).tolist() == [4.76, 0.81]


def uses(books, **query):
    return [(row.codes, row.expiry, row.side, row.contracts, row.limit, row.status) for row in books.limits(**query)]


def test_the_futures_limit_counts_all_of_an_underlyings_codes_and_a_breach_is_reported_not_refused(books):
    books.case("ck-hutchison-2015", "2015-06-03").given(trades="X1,2015-06-04,C1002,CKH 2015-06,buy,4996,114")
    books.close("2015-06-04")
    assert uses(books, account="C1002") == [("CKH CKK", "2015-06", "long", 5001, 5000, "breach")]
    assert "1 breach" in books.run("limits", status=1).stderr
    books.run("limits", "--as-of", "2015-06-03")


def test_the_options_limit_goes_by_direction_and_a_thousand_in_a_month_is_reportable(books):
    trades = f"""O1,2019-03-05,A,{CALL},buy,30000,1
        O2,2019-03-06,A,{PUT},sell,20001,1
        O3,2019-03-06,A,ABC 2019-12 P 20.00,buy,999,1"""
    books.given(
        contracts="ABC,option,00100,1000,,50000",
        trades=trades,
        action=action("split", futures="", options="ABC>ABA", old_shares=1, new_shares=2),
    )
    books.close("2019-03-06")
    assert {name_of(row)[:3] for row in books.positions()} == {"ABA", "ABC"}
    assert uses(books) == [
        ("ABA ABC", "all", "bullish", 50001, 50000, "breach"),
        ("ABA ABC", "all", "bearish", 999, 50000, "ok"),
        ("ABA", "2019-06", "open", 30000, None, "reportable"),
        ("ABC", "2019-09", "open", 20001, None, "reportable"),
    ]


def test_since_december_2023_the_futures_limit_is_net_over_all_months(books):
    trades = "T1,2023-12-21,A,ABC 2024-03,buy,6000,50\nT2,2023-12-21,A,ABC 2024-06,sell,1500,50"
    prices = "\n".join(f"2023-12-{day},ABC 2024-0{month},50" for day in (21, 22) for month in (3, 6))
    books.given(contracts="ABC,future,00100,1000,,5000", trades=trades, prices=prices)
    books.close("2023-12-22")
    assert [use[-1] for use in uses(books, as_of="2023-12-21")] == ["breach", "reportable"]
    assert uses(books)[0] == ("ABC", "all", "net long", 4500, 5000, "ok")

from decimal import Decimal

import pytest

from exdate.application.queries.paging import page_of
from exdate.projections.reports.kinds.limits import breaches
from tests.support.terms import CONTRACTS, action, daily

JUNE, CALL = "ABC 2019-06", "ABC 2019-06 C 50.00"
RATE = "2019-03-01,ABC,5000,1000"


def test_an_account_is_called_below_maintenance_and_back_up_to_initial(books):
    """One contract: initial 6,650 and maintenance 5,320. The price falls by 1.00 and then by 0.01."""
    books.given(
        contracts=CONTRACTS,
        trades=f"T1,2019-03-04,A,{JUNE},buy,1,50",
        prices=daily(JUNE, 4, 50, 49, "48.99", "48.99"),
        rates=RATE,
        entries="id,date,account,cash_entry\nD1,2019-03-04,A,4320\nD2,2019-03-04,B,-7.50",
        pledges="date,account,collateral\n2019-03-02,A,2000\n2019-03-07,A,2010\n2019-03-08,A,0",
    )
    books.close("2019-03-07")
    found = [books.calls(account="A", as_of=f"2019-03-0{day}")[0] for day in (4, 5, 6, 7)]
    assert [(row.equity, row.call) for row in found] == [(6320, 0), (5320, 0), (5310, 1340), (5320, 0)]
    assert [(row.account, row.call) for row in books.calls()] == [("A", 0), ("B", Decimal("7.50"))]
    assert [row.account for row in books.calls(code="ABC")] == ["A"]
    books.run("calls", "--account", "A")
    assert "1 account is called" in books.run("calls", status=1).stderr


def test_a_call_is_blank_while_a_rate_is_missing(books):
    books.given(contracts=CONTRACTS, trades=f"T1,2019-03-04,A,{JUNE},buy,1,50", prices=daily(JUNE, 4, 51))
    books.close("2019-03-04")
    [row] = books.calls()
    assert (row.equity, row.client_initial, row.call) == (1000, None, None)
    assert "the futures margin rate of ABC" in books.run("calls", status=2).stderr
    with books.refuses("bad_value"):
        books.given(pledges="date,account,collateral\n2019-03-04,A,-1")


@pytest.mark.parametrize(
    "terms",
    [
        action("consolidation", old_shares=10, new_shares=1),
        action("lot_change", new_size=200),
        action("merger", into="00900", old_shares=1, new_shares=3, last_trading_date="2019-03-05"),
    ],
    ids=["consolidation", "lot change", "merger"],
)
def test_an_eves_margin_is_on_the_terms_before_the_adjustment(books, terms):
    """Short 2 of the other company does not offset until the merger's day."""
    books.given(
        contracts=f"{CONTRACTS}\nDEF,future,00900,500",
        trades=f"T1,2019-03-04,A,{JUNE},buy,3,50\nT2,2019-03-04,A,DEF 2019-06,sell,2,17",
        prices=daily(JUNE, 4, 50, 50) + daily("DEF 2019-06", 4, 17, 17),
        rates=f"{RATE}\n2019-03-01,DEF,900,100",
        action=terms,
    )
    books.close("2019-03-05")
    assert {row.code for row in books.positions()} == {"ABA", "DEF"}
    assert sum(row.margin for row in books.margin()) == 3 * 5000 + 2 * 900


@pytest.fixture
def owned(books):
    """A and C have one owner, whose limit is a net 5,000."""
    deals = [
        ("A", "06,buy,6000"),
        ("C", "06,buy,4001"),
        ("C", "09,sell,9000"),
        ("B", "06,buy,10000"),
        ("B", "09,sell,5000"),
    ]
    books.given(
        contracts="ABC,future,00100,1000,,5000\nABC,option,00100,1000",
        owners="account,type,owner\nA,house,Zed\nB,omnibus,\nC,individual,Zed",
        trades="\n".join(f"T{n},2024-03-04,{who},ABC 2024-{what},50" for n, (who, what) in enumerate(deals))
        + "\nO1,2024-03-04,C,ABC 2024-06 C 50.00,sell,1,2",
        prices="2024-03-04,ABC 2024-06,50.01\n2024-03-04,ABC 2024-09,50",
        entries="id,date,account,cash_entry\nD1,2024-03-04,C,5",
    )
    books.close("2024-03-04")
    return books


def test_limits_add_up_an_owners_accounts_and_cap_a_month_at_twice_the_net_limit(owned):
    found = [(r.owner, r.account, r.expiry, r.contracts, r.limit, r.status) for r in owned.limits() if r.limit]
    assert found == [
        ("B", "B", "all", 5000, 5000, "ok"),
        ("B", "B", "2024-06", 10_000, 10_000, "reportable"),
        ("Zed", "A, C", "all", 1001, 5000, "ok"),
        ("Zed", "A, C", "2024-06", 10_001, 10_000, "breach"),
        ("Zed", "C", "2024-09", 9000, 10_000, "reportable"),
    ]
    assert owned.limits(account="A") == owned.limits(account="Zed") == [r for r in owned.limits() if r.owner == "Zed"]
    with owned.view() as view:
        assert [(row.owner, row.contracts) for row in breaches(view)] == [("Zed", 10_001)]
        pages = [page_of(view, "limits", {}, 2, None)]
        while pages[-1].next:
            pages.append(page_of(view, "limits", {}, 2, pages[-1].next))
    assert [row for page in pages for row in page.rows] == owned.limits()


def test_balances_by_clearing_house_and_account_type(owned):
    found = owned.balances(by="clearing-house,account_type")
    assert [(row.clearing_house, row.account_type, row.amount) for row in found] == [
        ("", "individual", 5),
        ("HKCC", "house", 60_000),
        ("HKCC", "individual", 40_010),
        ("HKCC", "omnibus", 100_000),
        ("SEOCH", "individual", 2000),
    ]
    by_day = owned.balances(by=["value_date", "clearing_house", "series"], account=["A", "B"])
    assert [(str(row.value_date), row.amount) for row in by_day] == [("2024-03-05", 160_000)]


def test_every_report_takes_several_accounts(owned):
    for name in ("positions", "cash", "balances", "margin", "calls"):
        report = getattr(owned, name)
        assert sorted(report(account=["C", "A"]), key=str) == sorted(report(account="A") + report(account="C"), key=str)
    assert [row.long for row in owned.series(account=["A", "C"]) if row.expiry == "2024-06"] == [10_001, 0]
    with owned.refuses("bad_parameter"):
        owned.margin(account=[])


def test_an_owner_is_one_however_its_name_is_cased_or_spaced(books):
    books.given(
        contracts=CONTRACTS,
        owners="account,type,owner\nA,individual,Chan Tai\nB,individual,CHAN  TAI",
        trades="T1,2019-03-04,A,ABC 2019-06,buy,3000,50\nT2,2019-03-04,B,ABC 2019-06,buy,2001,50",
        prices="2019-03-04,ABC 2019-06,50",
    )
    books.close("2019-03-04")
    for name in (None, "B", "CHAN  TAI"):
        found = [(row.owner, row.contracts, row.status) for row in books.limits(account=name)]
        assert found == [("Chan Tai", 5001, "breach")]

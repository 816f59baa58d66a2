"""Made-up daily reports against the ledger. A bonus of 1 for 4 goes ex on 6 March, so the true ratio is 0.8."""

import datetime as dt
from decimal import Decimal

import pytest

from tests.support.samples import COLUMN_ROW, save
from tests.support.terms import action

STRIKES = (45, 47.5, 50, 52.5, 55, 60)


def report(books, day, **classes):
    """Each class is its rows: month, strike, price and open interest. ABC is standard, and the rest adjusted."""
    date = dt.date(2019, 3, day)
    lines = [f'"STOCK OPTIONS DAILY MARKET REPORT AS AT {date:%d %b %Y}"'.upper()]
    names = {code: "ABACUS" if code == "ABC" else "ABC (ADJ-A)" for code in classes}
    lines += (f"{code},{name},({'00100' if code == 'ABC' else '  NIL'}),0,0,0,0,0,0,20" for code, name in names.items())
    for code, rows in classes.items():
        change = "-" if code != "ABC" and day == 6 else "0.00"
        lines += (COLUMN_ROW, f'"CLASS {code} - {names[code]}",,,"CLOSING PRICE HK$ 50.00"')
        lines += (
            f"{month}19,{strike:.2f},C,0,0,0,{price},{change},20,0,{held},0" for month, strike, price, held in rows
        )
    return save(books.folder, "\n".join([*lines, ',,,"***End of Report***"']), f"report-{day}.csv")


def listed(ratio=1, month="JUN", held=9):
    return [(month, strike * ratio, 1, held) for strike in STRIKES]


def bonus(**terms):
    return action("bonus", **{"futures": "", "options": "ABC>ABA", "old_shares": 4, "new_shares": 1} | terms)


def found(books, path, **options):
    return [(each.what, each.ledger, each.statement, each.cause) for each in books.reconcile(path, **options).breaks]


@pytest.fixture
def holding(books):
    books.given(contracts="ABC,option,00100,1000", openings="2019-03-04,A,ABC 2019-06 C 50.00,3,0")
    return books


@pytest.mark.parametrize("day", [6, 12])
def test_an_adjusted_class_that_no_action_fills_is_one_missed_action(holding, day):
    holding.close(f"2019-03-{day:02}")
    [missed] = holding.reconcile(report(holding, day, ABC=listed(held=0), ABA=listed(0.8))).breaks
    assert (missed.what, missed.cause) == ("ABA listed", "missed action") and "--restate" in missed.evidence


@pytest.mark.parametrize(
    ("slip", "clue"), [({"options": "ABC>ABB"}, "has ABB"), ({"ex_date": "2019-03-08"}, "dates of act")]
)
def test_a_wrong_code_or_ex_date_is_one_break_too(holding, slip, clue):
    holding.given(action=bonus(**slip))
    holding.close("2019-03-06")
    [missed] = holding.reconcile(report(holding, 6, ABC=listed(held=0), ABA=listed(0.8))).breaks
    assert missed.cause == "missed action" and clue in missed.evidence


def test_a_class_older_than_the_ledger_is_no_missed_action(holding):
    holding.close("2019-03-12")
    assert found(holding, report(holding, 4, ABC=listed(), ABB=listed(0.9))) == []
    assert found(holding, report(holding, 12, ABC=listed(), ABB=listed(0.9, "MAR"))) == []  # it lacks June


def test_series_that_the_ledger_never_met_are_rightly_in_the_adjusted_class(holding):
    holding.given(action=bonus())
    holding.close("2019-03-06")
    path = report(holding, 6, ABC=listed(held=0), ABA=listed(0.8, held=3), ABD=listed(0.7))
    assert found(holding, path) == []
    assert len(found(holding, path, whole_market=True)) == len(STRIKES) - 1


@pytest.mark.parametrize("knows_every_series", [True, False])
def test_strikes_that_are_all_out_by_one_ratio_are_one_break_with_the_true_ratio(holding, knows_every_series):
    holding.given(action=bonus(old_shares=10, new_shares=3))
    if knows_every_series:
        holding.load(report(holding, 5, ABC=listed()))
    holding.close("2019-03-06")
    path = report(holding, 6, ABC=listed(held=0), ABA=listed(0.8))
    assert found(holding, path) == [("act ratio", Decimal("0.7692"), Decimal("0.8000"), "wrong ratio")]
    assert "--restate" in holding.reconcile(path).breaks[0].evidence


@pytest.mark.parametrize("typed", [None, bonus(new_shares=2)])
def test_the_advice_to_restate_mends_the_break(holding, typed):
    if typed:
        holding.given(action=typed)
    holding.close("2019-03-06")
    path = report(holding, 6, ABC=listed(held=0), ABA=listed(0.8))
    assert len(found(holding, path)) == 1
    holding.restate(action=bonus())
    assert found(holding, path) == []


def test_one_strike_that_is_a_cent_out_is_rounding(holding):
    holding.given(action=bonus())
    holding.close("2019-03-06")
    path = report(holding, 6, ABA=[("JUN", 40.01, 1, 9)])
    assert {cause for *_, cause in found(holding, path)} == {"rounding"}


def test_a_class_that_hkex_does_not_have_is_one_break(holding):
    holding.given(action=bonus())
    holding.load(report(holding, 5, ABC=listed()))
    holding.close("2019-03-06")
    assert found(holding, report(holding, 6, ABC=listed())) == [("ABA listed", len(STRIKES), 0, "unexplained")]


@pytest.mark.parametrize("closed", ["2019-03-27", "2019-03-28", "2019-03-29"])
def test_a_month_is_reconciled_on_the_day_that_it_expires(books, closed):
    books.given(
        contracts="ABC,option,00100,1000",
        openings="2019-03-27,A,ABC 2019-03 C 45.00,3,0\n2019-03-27,A,ABC 2019-03 C 60.00,5,0",
        prices="2019-03-28,ABC 2019-03 C 45.00,5",
        closes="2019-03-28,00100,50",
    )
    books.close(closed)
    assert found(books, report(books, 28, ABC=[("MAR", 45, 5, 3), ("MAR", 60, 0, 5)]), whole_market=True) == []
    assert [each[:3] for each in found(books, report(books, 28, ABC=[("MAR", 45, 7, 2), ("MAR", 60, 0, 4)]))] == [
        ("ABC 2019-03 C 45.00 price", 5, 7),
        ("ABC 2019-03 C 45.00 open interest", 3, 2),
        ("ABC 2019-03 C 60.00 open interest", 5, 4),
    ]


def test_swapped_codes_are_one_break_that_a_restatement_mends(holding):
    holding.given(contracts="ABB,option,00100,1111,ABC", openings="2019-03-04,A,ABB 2019-06 C 45.00,3,0")
    holding.given(action=bonus(options="ABC>ABE ABB>ABD"))
    holding.close("2019-03-06")
    path = report(holding, 6, ABC=listed(held=0), ABD=[("JUN", 40, 1, 9)], ABE=[("JUN", 36, 1, 9)])
    assert found(holding, path) == [("act codes", "ABD and ABE", "ABE and ABD", "wrong code")]
    assert "from ABB under ABE and those from ABC under ABD" in holding.reconcile(path).breaks[0].evidence
    holding.restate(action=bonus(options="ABC>ABD ABB>ABE"))
    assert found(holding, path) == []

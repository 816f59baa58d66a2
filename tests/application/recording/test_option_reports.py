"""A daily report is stored class by class, and each of its figures still behaves as a row."""

import datetime as dt
from decimal import Decimal as D

import pytest

from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.volatilities import Volatility
from exdate.projections.books.inputs import dated
from tests.support.books import name_of
from tests.support.samples import REPORT

DAY = "2017-08-17"
CALL, PUT = "X50 2017-08 C 8.00", "X50 2018-03 P 8.25"


@pytest.fixture
def books(books):
    books.given(contracts="X50,option,09999,1000", trades=f"T1,{DAY},A,{CALL},buy,2,5.90")
    return books


def report(books, text=REPORT, name="report.csv"):
    (books.folder / name).write_text(text)
    return books.folder / name


def figures(books, row_type=SettlementPrice):
    """Each with its line."""
    with books.view() as view:
        return {row.series: (row[2], place.line) for row, place in dated(view, row_type, dt.date.fromisoformat(DAY))}


def test_every_figure_is_kept_with_its_line_and_lists_its_series(books):
    assert books.load(report(books)).new == {"settlement price": 2, "volatility figure": 1}
    books.close(DAY)
    assert figures(books) == {CALL: (D("5.94"), 12), PUT: (D("0.015"), 14)}
    assert figures(books, Volatility) == {CALL: (D(31), 12)}
    assert [name_of(row) for row in books.series()] == [CALL, PUT]
    assert books.verify().faults == ()


def test_the_same_figures_again_change_nothing_even_on_other_lines(books):
    sequence = books.load(report(books), report(books, name="copy.csv")).sequence
    again = books.load(report(books, f"\n{REPORT}"))
    assert (again.sequence, again.new, again.repeated) == (sequence, {}, 3)


def test_one_price_is_corrected_or_cancelled_and_the_old_report_does_not_undo_it(books):
    books.load(report(books))
    books.close(DAY)
    with books.refuses("row_differs") as problems:
        books.given(prices=f"{DAY},{CALL},6.00")
    assert "report.csv, line 12" in problems[0].message
    books.correct(prices=f"{DAY},{CALL},6.00")
    books.cancel(f"{DAY} {PUT}", reason="never listed")
    assert books.load(report(books)).new == {}
    assert figures(books) == {CALL: (D("6.00"), 2)}
    assert [name_of(row) for row in books.series()] == [CALL]
    [found] = books.reconcile(report(books)).breaks
    assert (found.ledger, found.statement) == (D("6.00"), D("5.94"))
    assert books.verify().faults == ()


def test_a_report_with_other_figures_is_a_correction_of_those_alone(books):
    books.load(report(books))
    other = report(books, REPORT.replace("5.94", "5.95"), "other.csv")
    books.close(DAY)
    assert [(each.ledger, each.statement) for each in books.reconcile(other).breaks] == [(D("5.94"), D("5.95"))]
    with books.refuses("row_differs"):
        books.load(other)
    assert books.load(other, correction=True, reason="reissued").corrected == {"settlement price": 1}
    assert figures(books) == {CALL: (D("5.95"), 12), PUT: (D("0.015"), 14)}


@pytest.mark.parametrize("correction", [False, True])
def test_two_figures_for_one_series_in_one_load_are_refused(books, correction):
    twice = REPORT.replace("MAR18,8.25,P", "AUG17,8.00,C")
    for files in (
        [report(books), report(books, REPORT.replace("5.94", "5.95"), "other.csv")],
        [report(books), books.file("prices", f"{DAY},{CALL},6.00")],
        [report(books, twice, "twice.csv")],
    ):
        with books.refuses("rows_conflict"):
            books.load(*files, correction=correction, reason="why")


@pytest.mark.parametrize("restate", [False, True])
def test_a_late_report_needs_a_correction_and_then_lists_its_series(books, restate):
    books.close("2017-08-18")
    with books.refuses("day_closed") as problems:
        books.load(report(books))
    assert len(problems) == 1
    books.load(report(books), correction=True, restate=restate, reason="late")
    assert [name_of(row) for row in books.series(as_of=DAY)] == [CALL, PUT]
    assert {row.subject for row in books.changes(since=0) if row.what == "settlement price"} == {
        f"{DAY} {CALL}",
        f"{DAY} {PUT}",
    }
    assert books.verify().faults == ()


def test_a_report_of_a_holiday_is_refused(books):
    with books.refuses("not_a_business_day"):
        books.load(report(books, REPORT.replace("17 AUG", "19 AUG")))


def test_a_series_that_has_expired_is_named_at_the_load(books):
    [warning] = books.load(report(books, REPORT.replace("MAR18", "JUL17"))).warnings
    assert "X50 2017-07 P 8.25" in warning

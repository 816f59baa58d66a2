"""What must hold for any book. Each run draws the same examples."""

import os
import tempfile
from collections import Counter
from decimal import Decimal

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from exdate.domain.close.adjustment import adjusted_terms
from tests.support.books import Books, every_report
from tests.support.random_books import DAYS, RandomBook
from tests.support.terms import CONTRACTS, daily, spin_off

seeded = settings(derandomize=True, database=None, deadline=None)
BOOKS = 4 if "EXDATE_SEEDS" in os.environ else 2  # `make simulate` plays them all


def decimals(low, high, places):
    return st.decimals(Decimal(low), Decimal(high), places=places)


@seeded
@given(price=decimals("0.5", 900, 2), size=decimals(50, 50_000, 4), ratio=decimals("0.02", 20, 4))
def test_price_times_size_survives_an_adjustment_within_rounding(price, size, ratio):
    new_price, new_size = adjusted_terms(price, size, ratio)
    assert abs(new_price - price * ratio) <= Decimal("0.005")
    assert abs(new_price * new_size - price * size) <= new_price * Decimal("0.00005")


@settings(seeded, max_examples=20)
@given(
    size=decimals(100, 5000, 4),
    contracts=st.integers(-500, 500),
    estimate=decimals(0, 45, 2),
    final=decimals(20, 60, 2),
    vwap=decimals(1, 90, 4),
)
def test_interim_plus_true_up_is_settling_at_the_true_value_whatever_the_estimate(
    size, contracts, estimate, final, vwap
):
    assume(contracts)
    with tempfile.TemporaryDirectory() as folder:
        books = Books(f"{folder}/ledger.db", folder)
        books.given(
            contracts=f"{CONTRACTS}\nABX,future,00100,,ABC",
            openings=f"2019-03-27,A,ABX 2019-03,{max(contracts, 0)},{max(-contracts, 0)},50,{size}",
            prices=daily("ABC 2019-03", 27, 50, final),
            closes=f"2019-03-27,00100,50\n2019-03-29,00200,,,{vwap}",
            action=spin_off(
                ex_date="2019-03-28", futures="ABX>ABT>ABA", estimates=f"[{{date = 2019-03-28, value = {estimate}}}]"
            ),
        )
        books.close("2019-03-29")
        paid = sum(row.amount for row in books.cash())
    assert abs(paid - (final + vwap / 2 - 50) * size * contracts) <= Decimal("0.01")


@pytest.fixture(scope="module", params=range(BOOKS))
def played(request, tmp_path_factory):
    folder, book = tmp_path_factory.mktemp("random"), RandomBook(request.param)
    return book, book.play(Books(folder / "ledger.db", folder))


def test_postings_sum_to_zero_in_each_series_day_and_kind(played):
    sums = Counter()
    for row in played[1].cash(clearing_house=True):
        sums[row.date, row.code, row.expiry, row.strike, row.right, row.kind] += row.amount
    assert len(sums) > 50 and not any(sums.values())


def test_codes_never_offset(played):
    """A separate model: add up each code's own trades, and rename them when the code moves."""
    book, books = played
    net = Counter()
    for day in DAYS:
        for _, _, account, series, side, quantity, *_ in (line.split(",") for line in book.rows[day]["trades"]):
            if len(series.split()) == 2:
                net[account, *series.split()] += int(quantity) * (1 if side == "buy" else -1)
        moves = {row.from_code: row.to_code for row in books.adjustments(from_date=day, as_of=day)}
        listed = {(row.code, row.expiry) for row in books.series(as_of=day)}
        moved = {(account, moves.get(code, code), month): count for (account, code, month), count in net.items()}
        net = Counter({key: count for key, count in moved.items() if count and key[1:] in listed})
        positions = books.positions(as_of=day)
        assert {
            (r.account, r.code, r.expiry): r.long - r.short for r in positions if not r.right and r.long != r.short
        } == net


def test_a_rebuild_equals_the_live_projections(played):
    books = played[1]
    live = every_report(books), every_report(books, as_of=DAYS[5])
    books.rebuild()
    assert (every_report(books), every_report(books, as_of=DAYS[5])) == live
    assert books.verify().faults == ()


def test_closing_in_one_go_equals_closing_day_by_day_and_reopening_between(played, tmp_path):
    book, stepwise = played
    at_once, reopened = Books(tmp_path / "once.db", tmp_path), Books(tmp_path / "reopened.db", tmp_path)
    rows = {
        kind: [line for day in DAYS for line in book.rows[day][kind]]
        for kind in ("closes", "prices", "trades", "exercises")
    }
    for books in (at_once, reopened):
        books.given(**book.standing, **book.tables(rows))
    at_once.close(DAYS[-1])
    for day in DAYS:
        Books(reopened.db, tmp_path).close(day)
    assert every_report(at_once) == every_report(reopened) == every_report(stepwise)

"""The reports `trades` and `changes`."""

import datetime as dt
from collections import Counter
from decimal import Decimal

import pytest

from exdate import Refused
from exdate.application.queries.paging import page_of
from tests.support.terms import CONTRACTS, SPIN_OFF_BOOK, action, daily, spin_off

TRADES = "T1,2019-03-04,A,ABC 2019-06,buy,2,50\nT2,2019-03-04,B,ABC 2019-06,sell,3,50"


def rows(books, name, **query):
    with books.report(name, **query) as report:
        return list(report.rows)


def told(books, **query):
    """The inputs that changed, without what they moved."""
    moved = ("cash", "position", "adjustment", "pending true-up", "delivery")
    found = rows(books, "changes", **query)
    return [(row.change, row.what, row.subject, row.old, row.new) for row in found if row.what not in moved]


def cash(books, **query):
    sums = Counter()
    for row in rows(books, "changes", **query):
        if row.what == "cash":
            sums[row.account, row.kind] += row.amount
    return {key: str(amount) for key, amount in sums.items() if amount}


@pytest.fixture
def closed(stored):
    """Prices of 51 and 53, so A has made 6,000 and B has lost 9,000."""
    stored.given(contracts=CONTRACTS, trades=TRADES, prices=daily("ABC 2019-06", 4, 51, 53))
    stored.close("2019-03-05")
    stored.then = stored.status().sequence
    return stored


def test_a_trade_is_standing_replaced_or_cancelled_as_known_at_each_point(closed):
    closed.correct(trades="T1,2019-03-04,A,ABC 2019-06,buy,2,49")
    closed.cancel("T2", reason="given up")
    closed.correct(trades="T2,2019-03-05,B,ABC 2019-06,sell,1,53")
    closed.given(trades="T3,2019-03-06,A,ABC 2019-06 C 50,sell,1,2,close")

    def listed(**query):
        return [(row.id, row.side, row.quantity, row.status, row.reason) for row in rows(closed, "trades", **query)]

    assert listed() == [
        ("T1", "buy", 2, "replaced", "mended"),
        ("T1", "buy", 2, "standing", None),
        ("T2", "sell", 3, "cancelled", "given up"),  # its id came back in a later command
        ("T2", "sell", 1, "standing", None),
        ("T3", "sell", 1, "standing", None),
    ]
    assert listed(known_at=closed.then) == [("T1", "buy", 2, "standing", None), ("T2", "sell", 3, "standing", None)]
    assert listed(account="B", as_of="2019-03-04") == [("T2", "sell", 3, "cancelled", "given up")]
    [last] = rows(closed, "trades", from_date="2019-03-06")
    assert (last.series, last.open_close, last.line) == ("ABC 2019-06 C 50.00", "close", 2)
    assert listed(code="XYZ") == []


def test_a_correction_shows_old_and_new_who_why_and_the_money(closed):
    closed.actor = "night-desk"
    closed.correct(trades="T1,2019-03-04,A,ABC 2019-06,buy,3,50", prices="2019-03-05,ABC 2019-06,54")
    assert told(closed, since=closed.then) == [
        ("corrected", "settlement price", "2019-03-05 ABC 2019-06", "price 53.00", "price 54.00"),
        ("corrected", "trade", "T1", "quantity 2", "quantity 3"),
    ]
    assert cash(closed) == {("A", "variation"): "6000.00", ("B", "variation"): "-3000.00"}
    found = rows(closed, "changes")
    assert [(row.account, row.long, row.short) for row in found if row.what == "position"] == [("A", 1, 0)]
    assert {(row.actor, row.reason, row.commit) for row in found} == {
        ("night-desk", "mended", closed.status().sequence)
    }
    # B's cash moved for the price, and not for A's trade.
    assert [each[1] for each in told(closed, account="B")] == ["settlement price"]
    assert rows(closed, "changes", account="C") == rows(closed, "changes", code="XYZ") == []


def test_since_takes_a_sequence_or_a_time_and_known_at_ends_the_list(closed):
    closed.cancel("T1", reason="first")
    between, moment = closed.status().sequence, dt.datetime.now(dt.UTC)
    closed.cancel("T2", reason="second")

    def reasons(**query):
        return {row.reason for row in rows(closed, "changes", **query)}

    assert reasons(since=between) == reasons(since=moment) == {"second"}
    assert reasons(since=between - 1) == {"first", "second"}  # a command is never shown by half
    assert (reasons(known_at=between), reasons(since=closed.status().sequence)) == ({"first"}, set())
    with pytest.raises(Refused, match=r"since.*there is no event 9999"):
        reasons(since=9999)


def test_a_reopening_lists_the_cash_that_it_took_back_and_other_kinds_of_row_are_listed(closed):
    closed.correct(cash_entries="D1,2019-03-04,A,100,cheque")
    closed.cancel("D1", reason="bounced")
    before = closed.status().sequence
    closed.reopen("2019-03-05", reason="too early")
    entry = "date 2019-03-04, account A, cash_entry 100.00, note cheque"
    assert told(closed) == [
        ("added", "cash entry", "D1", None, entry),
        ("cancelled", "cash entry", "D1", entry, None),
        ("reopened", "closed days", "2019-03-05 to 2019-03-05", None, None),
    ]
    assert cash(closed, since=before) == {("A", "variation"): "-4000.00", ("B", "variation"): "6000.00"}


def test_an_action_amended_by_a_plain_load_is_listed_and_new_rows_are_only_noted(closed):
    closed.given(action=action("bonus", "2019-03-08", new_shares=1, old_shares=10))
    closed.given(action=action("bonus", "2019-03-08", new_shares=1, old_shares=5))
    closed.cancel("act", reason="called off")
    amended, withdrawn = told(closed, since=closed.then)
    assert amended == ("amended", "action", "act", "old_shares 10", "old_shares 5")
    assert withdrawn[:3] == ("withdrawn", "action", "act") and "futures ABC → ABA" in withdrawn[3]
    with closed.report("changes", since=closed.then) as report:
        list(report.rows)
        assert "1 load of new rows" in report.notes[0]


def test_a_restatement_lists_the_terms_that_changed_and_pages_lose_no_row(books):
    books.given(**SPIN_OFF_BOOK, action=spin_off())
    books.close("2019-03-29")
    books.restate(closes="2019-03-29,00200,,,30")  # the entitlement is 15, and the ratio 0.70
    books.cancel("T2", reason="given up")
    found = rows(books, "changes")
    [terms] = (row for row in found if row.what == "adjustment")
    assert ("at 0.7600" in terms.old, "at 0.7000" in terms.new, terms.series) == (True, True, "ABT 2019-06")
    assert sum(row.amount for row in found if row.kind == "true_up") == Decimal(2 * 1000 * 3)
    for name in ("changes", "trades"):
        paged, cursor = [], None
        with books.view() as view:
            while not paged or cursor:
                page = page_of(view, name, {}, 1, cursor)
                paged, cursor = paged + page.rows, page.next
        assert paged == rows(books, name)

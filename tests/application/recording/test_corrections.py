import datetime as dt
from decimal import Decimal

import pytest

from tests.support.books import workings_of
from tests.support.terms import CONTRACTS, SPIN_OFF_BOOK, action, daily, spin_off, terms_of


@pytest.fixture
def spun(stored):
    """Closed through the listing day, so that 1 April is the first open day."""
    stored.given(**SPIN_OFF_BOOK, action=spin_off())
    stored.close("2019-03-29")
    yield stored
    assert stored.verify().faults == ()
    assert all(workings_of(each) == each.row.amount for each in stored.explain_cash(account="A"))


def added(books, after):
    rows = (row for row in books.cash(as_of=None) if row.sequence > after)
    return [
        (str(row.date), str(row.value_date), row.account, row.code, row.expiry, row.kind, str(row.amount))
        for row in rows
    ]


def test_a_late_trade_is_carried_through_the_transfer_the_interim_settlement_and_the_true_up(spun):
    before = spun.status().sequence
    spun.correct(trades="T3,2019-03-26,B,ABC 2019-03,sell,1,50.20")
    assert added(spun, before) == [
        ("2019-03-26", "2019-04-01", "B", "ABC", "2019-03", "variation", "200.00"),
        ("2019-03-28", "2019-04-01", "B", "ABT", "2019-03", "interim_settlement", "-1000.00"),
        ("2019-03-29", "2019-04-01", "B", "ABT", "2019-03", "true_up", "-2000.00"),
    ]
    assert spun.held(account="B", as_of="2019-03-27") == {("B", "ABT 2019-03"): (0, 1)}
    assert spun.held(account="B", as_of="2019-03-27", known_at=before) == {}


def test_a_cancelled_trade_takes_back_all_that_it_posted(spun):
    spun.cancel("T1", reason="given up to another participant")
    assert [series for series in spun.paid("series") if "2019-03" in series] == []
    assert {event.reason for event in spun.events(kind="SeriesRestated")} == {"given up to another participant"}


def test_an_amended_trade_posts_only_the_difference(spun):
    before = spun.status().sequence
    spun.correct(trades="T2,2019-03-26,A,ABC 2019-06,buy,3,49.90")
    assert added(spun, before) == [("2019-03-26", "2019-04-01", "A", "ABC", "2019-06", "variation", "300.00")]
    assert spun.events(kind="CorrectionCarried")[0].summary == "2019-03-26 to 2019-03-29"


def test_a_corrected_vwap_changes_the_true_up_but_not_the_ratio(spun):
    before, terms = spun.status().sequence, terms_of(spun)
    spun.correct(closes="2019-03-29,00200,,,25")
    assert added(spun, before) == [("2019-03-29", "2019-04-01", "A", "ABT", "2019-03", "true_up", "1000.00")]
    assert terms_of(spun) == terms


def test_a_corrected_ex_date_close_changes_the_estimate_and_so_the_path_but_not_the_total(spun):
    spun.correct(closes="2019-03-27,00100,41")
    paid = spun.paid("series", "kind")
    assert [paid["ABT 2019-03", kind] for kind in ("variation", "interim_settlement", "true_up")] == [
        "-2000.00",
        "2000.00",
        "6000.00",
    ]


def test_a_price_corrected_after_an_adjustment_is_offset_on_the_new_codes_first_day(spun):
    before = spun.status().sequence
    spun.correct(prices="2019-03-29,ABC 2019-06,42.10")
    spun.given(prices="2019-04-01,ABC 2019-06,39.52")
    spun.close("2019-04-01")
    assert added(spun, before) == [
        ("2019-03-29", "2019-04-01", "A", "ABT", "2019-06", "variation", "300.00"),
        ("2019-04-01", "2019-04-01", "A", "ABA", "2019-06", "variation", "-300.00"),
    ]
    assert terms_of(spun)["ABT", "2019-06", "ABA"] == "0.7600 39.52 1315.7895"


def test_an_offset_and_the_new_codes_own_variation_on_that_day_are_corrected_apart(spun):
    spun.correct(prices="2019-03-29,ABC 2019-06,42.10\n2019-04-01,ABC 2019-06,39.52")
    spun.close("2019-04-01")
    spun.correct(prices="2019-04-01,ABC 2019-06,39.62")
    assert [str(row.amount) for row in spun.cash(code="ABA")] == ["-300.00", "394.74"]  # 3 x 1315.7895 x 0.10


def test_a_late_series_takes_the_recorded_ratio(spun):
    spun.correct(closes="2019-03-29,00200,,,30")
    with spun.refuses("price_missing"):
        spun.correct(trades="T3,2019-03-26,A,ABC 2019-09,buy,1,50")
    spun.correct(trades="T3,2019-03-26,A,ABC 2019-09,buy,1,50", prices=daily("ABC 2019-09", 26, 50, 40, 40, 40))
    assert terms_of(spun)["ABT", "2019-09", "ABA"] == "0.7600 38.00 1315.7895"


def test_a_late_or_amended_opening_position_may_come_before_the_ledgers_first_day(spun):
    spun.correct(openings="2019-03-25,B,ABC 2019-06,2,0,49", prices="2019-03-25,ABC 2019-06,49.50")
    spun.correct(openings="2019-03-25,B,ABC 2019-06,1,0,49")
    assert spun.paid("date", account="B", as_of="2019-03-26") == {"2019-03-25": "500.00", "2019-03-26": "500.00"}
    assert spun.held(account="B") == {("B", "ABA 2019-06"): (1, 0)}


def test_an_action_that_came_late_is_a_correction(books):
    books.given(
        contracts=CONTRACTS, trades="T1,2019-03-05,A,ABC 2019-06,buy,1,50", prices=daily("ABC 2019-06", 5, 50, 26)
    )
    books.close("2019-03-06")
    books.correct(action=action("split", old_shares=1, new_shares=2))
    assert (books.held(), books.paid("code")) == ({("A", "ABA 2019-06"): (1, 0)}, {"ABA": "2000.00"})
    assert books.verify().ok


def test_an_account_that_was_omnibus_all_along_is_restated_gross(books):
    trades = "T1,2019-03-04,A,ABC 2019-06,buy,5,50\nT2,2019-03-05,A,ABC 2019-06,sell,2,50"
    books.given(contracts=CONTRACTS, trades=trades, prices=daily("ABC 2019-06", 4, 50, 50))
    books.close("2019-03-05")
    with books.refuses("day_closed"):
        books.given(accounts="A,omnibus")
    books.correct(accounts="A,omnibus")
    assert books.held() == {("A", "ABC 2019-06"): (5, 2)}


def test_a_correction_that_a_later_step_rests_on_is_refused_naming_that_step(stored):
    stored.case("great-wall-2015")
    with stored.refuses("exercises_more_than_held") as problems:
        stored.cancel("O1", reason="never happened")
    assert "2015-10-08" in problems[0].message and "E1" in problems[0].message
    assert (problems[0].place.file.endswith("exercises.csv"), problems[0].place.line) == (True, 2)


def test_a_cancelled_exercise_reverses_its_delivery_and_the_contracts_are_exercised_at_expiry(books):
    books.case("great-wall-2015")
    books.cancel("E1", reason="withdrawn in time")
    shares = [(str(row.date), row.shares) for row in books.deliveries(account="C1001")]
    assert shares == [("2015-10-08", 5996), ("2015-10-08", -5996), ("2015-10-29", 8994), ("2015-10-29", 5996)]


def test_a_correction_stops_once_the_books_agree_again(books):
    books.given(
        contracts=CONTRACTS, trades="T1,2019-03-04,A,ABC 2019-06,buy,1,50", prices=daily("ABC 2019-06", 4, *[50] * 10)
    )
    books.close("2019-03-15")
    books.correct(prices="2019-03-06,ABC 2019-06,51")
    assert books.paid("date") == {"2019-03-06": "1000.00", "2019-03-07": "-1000.00"}
    assert books.events(kind="CorrectionCarried")[0].summary == "2019-03-06 to 2019-03-07"


def test_known_at_takes_a_time_and_never_shows_half_a_close(spun):
    moment, head = dt.datetime.now(dt.UTC), spun.status().sequence
    spun.cancel("T2", reason="a duplicate")
    assert spun.held() == {}
    for known_at in (head, head + 1, moment, moment.astimezone(dt.timezone(dt.timedelta(hours=8))).isoformat()):
        assert spun.held(known_at=known_at) == {("A", "ABA 2019-06"): (3, 0)}
    assert spun.status(known_at=head - 1).closed_through == dt.date(2019, 3, 28)
    assert spun.balances(known_at="2001-01-01") == []
    assert spun.balances(known_at=head, as_of="2019-03-28")[0].amount == Decimal("5000.00")
    with spun.refuses("bad_parameter"):
        spun.positions(known_at=10**6)

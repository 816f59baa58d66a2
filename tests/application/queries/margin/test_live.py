import pytest

from exdate import ProposedTrade
from tests.domain.margin.made_up_risk import linear, risk_file
from tests.support.terms import CONTRACTS, SPIN_OFF_BOOK, action, daily, spin_off

JUNE, CALL = "ABC 2019-06", "ABC 2019-06 C 50.00"
SPLIT = action("split", options="ABC>ABA", old_shares=1, new_shares=2)


def propose(side, quantity, series=JUNE, price=None, account="A"):
    return [ProposedTrade(account=account, series=series, side=side, quantity=quantity, price=price)]


def texts(rows, *columns):
    return [tuple(None if (found := getattr(row, name)) is None else str(found) for name in columns) for row in rows]


def notes(books, name, **query):
    with books.report(name, **query) as report:
        list(report.rows)
        return " / ".join(report.notes)


@pytest.fixture
def long_4(books):
    """A is long 4 June at 50, and 4 March is closed."""
    books.given(
        contracts=CONTRACTS,
        accounts="A,individual\nB,individual\nO,omnibus",
        trades=f"T1,2019-03-04,A,{JUNE},buy,4,50",
        prices=daily(JUNE, 4, 50),
        rates="2019-03-01,ABC,5000,1000",
    )
    books.close("2019-03-04")
    return books


def test_a_report_says_when_the_accounts_open_trades_are_left_out(long_4):
    assert (notes(long_4, "margin"), long_4.margin(live=True)) == ("", long_4.margin())
    long_4.given(trades=f"T2,2019-03-05,B,{JUNE},buy,1,50")
    for name in ("positions", "margin", "calls", "limits"):
        assert "trades of 2019-03-05, which is not closed, are left out; --live" in notes(long_4, name)
    assert "--live" in notes(long_4, "margin", account="B")
    assert notes(long_4, "margin", account="A") == notes(long_4, "margin", live=True) == ""
    assert texts(long_4.margin(live=True), "account", "margin") == [("A", "20000.00"), ("B", "5000.00")]
    known = long_4.status().sequence
    long_4.cancel("T2", reason="busted")
    assert notes(long_4, "margin") == notes(long_4, "margin", account="B") == ""
    assert (len(long_4.margin(live=True)), len(long_4.margin(live=True, known_at=known))) == (1, 2)


def test_a_what_if_gives_before_after_and_the_difference_and_records_nothing(long_4):
    head = long_4.status()
    columns = ("account", "before", "margin", "difference")
    spread = long_4.margin(what_if=propose("sell", 3, "ABC 2019-09"))
    assert texts(spread, *columns) == [("A", "20000.00", "8000.00", "-12000.00")]
    swapped = long_4.margin(what_if=propose("sell", 4) + propose("buy", 1, account="B"))
    assert texts(swapped, *columns) == [("A", "20000.00", "0.00", "-20000.00"), ("B", "0.00", "5000.00", "5000.00")]
    [use] = [row for row in long_4.limits(what_if=propose("buy", 4997)) if row.status == "breach"]
    assert (use.before, use.contracts, use.difference) == (4, 5001, 4997)
    assert long_4.status() == head


def test_a_proposal_that_the_close_would_refuse_is_refused_with_its_place(long_4):
    closing = {"account": "O", "series": JUNE, "side": "sell", "quantity": 1, "open_close": "close"}
    for name, proposed in (
        ("unknown_account", propose("buy", 1, account="Z")),
        ("unknown_code", propose("buy", 1, "ABD 2019-06")),
        ("series_expired", propose("buy", 1, "ABC 2019-02")),
        ("closes_more_than_held", [closing]),
        ("closes_more_than_held", [ProposedTrade(**closing)]),
        ("bad_value", propose("buy", 1, price=0)),
    ):
        with long_4.refuses(name) as problems:
            long_4.margin(what_if=proposed)
        assert problems[0].place.line
    with long_4.refuses("bad_parameter"):
        long_4.margin(live=True, as_of="2019-03-04")


def test_live_cash_is_marked_at_the_latest_price_from_any_source(long_4):
    def cash(**query):
        return texts(long_4.calls(account="A", **query), "cash")[0][0]

    long_4.given(trades=f"T2,2019-03-05,A,{JUNE},buy,1,51")
    assert cash(live=True) == "-1000.00"  # yesterday's 50
    long_4.given(noon=risk_file("2019-03-05", {JUNE: (linear(6000), 1, 48)}, stage="IF"))
    assert cash(live=True) == "-11000.00"
    assert long_4.margin(live=True)[0].margin == 30_000
    long_4.given(prices=daily(JUNE, 5, 52), entries="id,date,account,cash_entry\nD1,2019-03-05,A,70")
    assert cash(live=True) == cash(what_if=propose("buy", 9)) == "9070.00"
    assert cash(what_if=propose("buy", 9, price=53)) == "70.00"


def test_a_month_that_has_never_had_a_price_has_margin_but_no_equity(long_4):
    assert long_4.calls(what_if=propose("sell", 1, "ABC 2019-09"))[0].equity == 0
    long_4.given(trades="T2,2019-03-05,A,ABC 2019-09,sell,1,51")
    expected = ("16000.00", None, None, "the settlement price of ABC 2019-09 on 2019-03-05")
    assert texts(long_4.calls(live=True), "margin", "equity", "call", "missing") == [expected]
    long_4.given(prices="2019-03-06,ABC 2019-09,49")
    assert long_4.calls(live=True)[0].equity == 2000


def test_a_proposed_option_without_a_price_pays_the_latest_premium(long_4):
    long_4.given(risk=risk_file("2019-03-04", {CALL: ([-700] * 16, "0.5", 2)}))
    [row] = long_4.calls(what_if=propose("sell", 3, CALL, account="B"), account="B")
    assert (row.cash, row.margin) == (6000, 2100 + 6000)


def test_a_transfer_into_an_account_counts_live(long_4):
    long_4.given(moves=f"id,date,from_account,to_account,series,long,short\nM1,2019-03-05,A,B,{JUNE},3,0")
    assert texts(long_4.margin(live=True, account="B"), "margin") == [("15000.00",)]


def test_a_rate_loaded_ahead_waits_for_its_day(long_4):
    long_4.given(rates="2019-03-05,ABC,6000,1000\n2019-07-02,ABC,9000,1000")
    assert long_4.margin(live=True)[0].margin == 24_000
    assert "dated 2019-07-02 or later are not in force yet" in notes(long_4, "margin", live=True)


def test_on_the_ex_date_the_eves_file_serves_the_old_terms_and_never_the_new_standard_code(long_4):
    long_4.given(action=SPLIT, prices=daily(JUNE, 5, 50), trades=f"O1,2019-03-05,B,{CALL},sell,1,2")
    long_4.given(risk=risk_file("2019-03-05", {JUNE: (linear(6000), 1, 50), CALL: ([-700] * 16, "0.5", 2)}))
    long_4.close("2019-03-05")
    eve = texts(long_4.margin(), "codes", "margin")
    assert eve == [("ABA", "24000.00"), ("ABA", "2700.00")]
    long_4.given(trades=f"O2,2019-03-06,O,{CALL},sell,1,2")
    *moved, new = long_4.margin(live=True)
    assert texts(moved, "codes", "margin") == eve
    assert (new.margin, f"the risk array of {CALL} on 2019-03-06" in new.missing) == (None, True)


def test_an_adjustment_that_waits_for_a_price_is_left_out_tonight_and_stops_tomorrow(long_4):
    long_4.given(action=action("special_dividend", special_dividend=5), trades=f"T2,2019-03-05,A,{JUNE},buy,1,50")
    assert texts(long_4.positions(live=True), "code", "long", "size") == [("ABC", "5", "1000.0000")]
    assert long_4.margin(live=True, account="A")[0].margin == 25_000
    assert "the close of 00100 on 2019-03-05" in notes(long_4, "margin", live=True)
    long_4.given(trades=f"T3,2019-03-06,B,{JUNE},buy,1,45")
    with long_4.refuses("ratio_missing"):
        long_4.margin(live=True)
    assert long_4.margin(live=True, account="B")[0].margin == 5000


def test_a_listing_day_without_its_vwap_leaves_the_temporary_code(books):
    book = SPIN_OFF_BOOK | {"closes": SPIN_OFF_BOOK["closes"].rpartition("\n")[0]}
    books.given(**book, action=spin_off(), rates="2019-03-01,ABC,5000,1000")
    books.close("2019-03-28")
    assert texts(books.margin(live=True), "codes", "margin", "true_up_shares") == [("ABT", "15000.00", "2000")]


def test_the_command_line_takes_a_file_of_proposals_and_several_accounts(long_4):
    proposed = long_4.file("proposed", "account,series,side,quantity\nB,ABC 2019-06,buy,2\nO,ABC 2019-06,buy,1")
    done = long_4.run("margin", "--what-if", proposed, "--account", "A", "--account", "B")
    rows = [line.split() for line in done.stdout.splitlines()]
    assert rows[0][3:6] == ["before", "margin", "difference"]
    assert ["B", "00100", "ABC", "0.00", "10,000.00", "10,000.00", "13,300.00", "10,640.00"] in rows
    assert "the proposed trades of O are left out" in done.stderr
    assert (
        "2 accounts are called"
        in long_4.run("calls", "--what-if", proposed, "--account", "B", "--account", "O", status=1).stderr
    )


def test_one_post_dated_row_does_not_expire_everyones_contracts(long_4):
    long_4.given(trades="T2,2019-03-05,A,ABC 2019-03,buy,1,50", prices=f"2019-04-03,{JUNE},50")
    assert texts(long_4.margin(live=True), "date", "margin") == [("2019-03-05", "25000.00")]
    assert "rows dated 2019-04-03 or later are left out" in notes(long_4, "calls", live=True)
    assert texts(long_4.margin(live=True, as_of="2019-04-03"), "margin") == [("20000.00",)]


def test_a_rate_from_before_a_split_is_pointed_out(long_4):
    long_4.given(action=SPLIT, prices=daily(JUNE, 5, 50, 25))
    assert "dates from 2019-03-01, before its share went ex" in notes(long_4, "margin", live=True)
    long_4.given(rates="2019-03-06,ABC,2500,500")
    assert notes(long_4, "margin", live=True) == ""


def test_a_post_dated_deposit_does_not_meet_todays_call(long_4):
    def call(**query):
        return long_4.calls(account="A", live=True, **query)[0].call

    long_4.given(cash_entries="D1,2019-03-08,A,50000")
    assert call() == 26_600  # 4 x 5,000 x 1.33, against no equity
    assert "cash entries dated 2019-03-08 or later are left out" in notes(long_4, "calls", live=True)
    assert call(as_of="2019-03-08") == 0
    # The next morning's deposit counts, though that day has nothing else yet.
    long_4.given(prices=daily(JUNE, 5, 50), cash_entries="D2,2019-03-06,A,600")
    assert call() == 26_000


def test_a_rate_from_before_a_split_does_not_offset_the_files_arrays(long_4):
    """Four adjusted contracts are eight standard ones, so selling four leaves four."""
    long_4.given(action=SPLIT, prices=daily(JUNE, 5, 50), risk=risk_file("2019-03-05", {JUNE: (linear(5000), 1, 50)}))
    long_4.close("2019-03-05")
    [row] = long_4.margin(what_if=propose("sell", 4))
    assert (row.margin, "a futures margin rate of ABC from its ex-date on" in row.missing) == (None, True)
    long_4.given(rates="2019-03-06,ABC,2500,500")
    assert long_4.margin(what_if=propose("sell", 4))[0].margin == 4 * 2500


def test_blank_margin_points_to_the_risk_file_until_that_has_the_class(long_4):
    long_4.given(trades=f"O1,2019-03-05,B,{CALL},sell,1,2")
    assert "risk parameter file of 2019-03-05 would give" in notes(long_4, "margin", live=True)
    long_4.given(risk=risk_file("2019-03-05", {"ABC 2019-06 C 55.00": ([-700] * 16, "0.5", 2)}))
    assert long_4.margin(live=True, account="B")[0].margin is None
    assert "would give" not in notes(long_4, "margin", live=True)


def test_a_price_far_from_the_latest_is_pointed_out_since_it_turns_into_equity(long_4):
    long_4.given(risk=risk_file("2019-03-04", {CALL: ([-700] * 16, "0.5", 2)}))
    for series, price, far in (
        (JUNE, 5, True),
        (JUNE, 35, False),
        (JUNE, 66, True),
        (CALL, 20, True),
        (CALL, 4, False),
    ):
        said = notes(long_4, "calls", what_if=propose("sell", 1, series, price))
        assert (f"{series} is traded at {price} on 2019-03-05, far from" in said) == far
    assert "far from" not in notes(long_4, "calls", what_if=propose("buy", 1, "ABC 2019-09", 5))
    long_4.given(trades=f"T2,2019-03-05,A,{JUNE},buy,1,5")
    assert "is traded at 5 on 2019-03-05, far from its latest price of 50" in notes(long_4, "calls", live=True)


def test_explain_says_when_the_only_trades_are_open(long_4):
    long_4.given(trades=f"T2,2019-03-05,B,{JUNE},buy,1,50")
    with long_4.refuses("nothing_to_explain") as problems:
        long_4.explain_margin(account="B")
    assert "--live counts them" in problems[0].message


def test_an_order_in_the_expiring_month_is_said_to_carry_no_margin(long_4):
    order = propose("sell", 100, "ABC 2019-03 C 50.00", price=1)
    assert "taken as expired" not in notes(long_4, "margin", live=True, as_of="2019-03-28")
    assert "expire on 2019-03-28 are taken as expired" in notes(long_4, "margin", what_if=order, as_of="2019-03-28")

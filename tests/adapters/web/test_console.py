"""What the pages say of a ledger that was mended. Its figures are worked out in the fixture `mended`."""

import lzma
import re
from pathlib import Path

import pytest
from sqlalchemy import text

from exdate.adapters.web import tables
from tests.adapters.web.conftest import SCRIPT
from tests.adapters.web.markup import href, rows, section, total, words
from tests.domain.margin.made_up_risk import risk_file
from tests.support.books import EXAMPLES, FROZEN, Books
from tests.support.terms import CONTRACTS, action, daily

JUNE = "ABC 2019-06"


def test_an_accounts_balance_runs_through_a_restatement_which_is_marked(console, mended):
    page = console.get("/account", params={"account": "A", "known_at": mended.after["restate"]})
    assert rows(page, "cash", "Kind", "Amount", "Balance", "Change", "By", "Reason")[::-1] == [
        ("cash entry", "500.00", "500.00", "", "", ""),
        ("interim settlement", "2,000.00", "2,500.00", "", "", ""),
        ("variation", "3,000.00", "5,500.00", "", "", ""),
        ("true-up", "22,000.00", "27,500.00", "", "", ""),
        ("true-up", "-18,000.00", "9,500.00", "restated", "mei", SCRIPT),
        ("variation", "3,000.00", "12,500.00", "", "", ""),
    ]
    assert total(page, "cash", "Amount") == "12,500.00"
    wrong = console.get(href(section(page, "cash"), "22,000.00"))
    assert (rows(wrong, "later-1", "Amount"), total(wrong, "later-1", "Amount")) == (
        [("22,000.00",), ("-18,000.00",)],
        "4,000.00",
    )
    difference = words(console.get(href(section(page, "cash"), "-18,000.00")).text)
    assert re.search(rf"restated by mei at 20\d\d-\S+ \S+ UTC: {re.escape(SCRIPT)}", difference)
    assert "dated 2019-03-26" in words(console.get(href(section(page, "cash"), "500.00")).text)


def test_an_actions_page_has_the_terms_that_stand_beside_those_replaced(console, mended):
    page = console.get("/actions/act")
    replaced = [
        (term, float(now), float(was), by)
        for term, now, was, by in rows(page, "replaced-terms", "Term", "Stands", "Replaced", "By")
    ]
    assert replaced == [("VWAP", 24, 42, "mei"), ("entitlement", 12, 21, "mei"), ("ratio applied", 0.76, 0.58, "mei")]
    assert rows(page, "replaced-lines", "Series", "Ratio", "Ratio was", "New price", "Price was") == [
        ("ABT 2019-06", "0.7600", "0.5800", "39.52", "30.16")  # 52 x each ratio
    ]
    assert "act: 0.5800 later restated later reopened" in words(section(page, "events"))
    assert "replaced-terms" not in console.get(f"/actions/act?known_at={mended.after['close']}").text


def test_each_change_says_who_made_it_why_and_the_money_that_it_moved(console, mended):
    listed = console.get("/corrections")
    assert rows(listed, "corrections", "Change", "By", "Reason") == [
        ("reopened", "mei", "too early"),
        ("cancelled", "mei", "booked twice"),
        ("restated", "mei", SCRIPT),
    ]
    moved = {"restate": [("A", "-18,000.00")], "cancel": [("B", "-2,000.00")], "reopen": [("A", "-7,000.00")]}
    pages = {step: console.get(f"/changes/{mended.after[step]}") for step in moved}
    assert {step: rows(page, "moved", "Account", "Moved") for step, page in pages.items()} == moved
    assert rows(pages["restate"], "inputs", "What", "Was", "Now")[0] == ("share price", "price 42.00", "price 24.00")
    assert ("T3", "cancelled", "booked twice") in rows(
        console.get("/reports/trades"), "trades", "Id", "Status", "Reason"
    )


def test_an_event_is_told_in_words_with_what_became_of_it_and_its_json(console, mended):
    first, again = (row.sequence for row in mended.events(kind="TrueUpPosted"))
    page = console.get(f"/events/{first}")
    said = words(page.text)
    assert "ABT 2019-03, which was settled at 51.00, was trued up" in said and "receive HK$22,000.00" in said
    assert "later restated by mei" in said and "Later reopened by mei" in said
    assert "Later" not in words(console.get(f"/events/{again}").text).title()
    assert console.get(href(page.text, "JSON")).content == list(mended.journal_lines())[first - 1]


def test_the_first_page_has_calls_and_doubts_and_can_count_open_trades(console):
    closed = console.get("/")
    assert "trades of 2019-04-01, which is not closed, are left out" in words(closed.text)
    [(doubt,)] = rows(closed, "doubts", "Message")
    assert "T4" in doubt and "420" in doubt
    assert [account for (account,) in rows(closed, "calls", "Account")] == ["A"]
    live = console.get(href(closed.text, "live view"))
    assert "count the open days through 2019-04-01" in words(live.text)
    # C has lost 2 x 1,000 x (420 - 42), and needs 2 x 5,000 x 1.33.
    assert rows(live, "calls", "Account", "Call")[0] == ("C", "769,300.00")
    account = console.get(href(section(live, "calls"), "C<"))
    assert rows(account, "positions", "Series", "Long") == [(JUNE, "2")]
    assert "Futures: 10,000.00" in words(console.get(href(section(account, "margin"), "10,000.00")).text)


def test_a_margin_that_is_not_known_is_never_added_up_as_zero(client, shown):
    before = {"known_at": shown.before_correction}  # when it had no rates
    assert total(client.get("/reports/margin", params=before), "margin", "Margin") == "not known"
    assert "Accounts callednot known" in words(client.get("/", params=before).text)


@pytest.mark.parametrize(
    ("asked", "table", "label", "found"),
    [
        ("c100", "accounts", "Account", "C1001"),
        ("SCRIPT", "accounts", "Account", SCRIPT),
        ("ckdk5", "codes", "Code", "CKD"),
        ("0013.HK", "codes", "Code", "HWL"),
        ("merger", "actions", "Action", "hutchison-merger"),
        ("T01", "trades", "Id", "T01"),
        ("129700.50", "cash", "Kind", "true-up"),
        ("true-up posted", "events", "Event", "True-up posted"),
        ("mended", "events", "Reason", "mended"),
        ("7", "events", "Sequence", "7"),
    ],
)
def test_search_finds(client, asked, table, label, found):
    assert (found,) in rows(client.get("/search", params={"q": asked}), table, label)


def test_search_takes_a_wildcard_as_text_and_finds_a_hash(client, shown):
    assert "Nothing was found" in client.get("/search", params={"q": "%"}).text
    head = shown.status()
    assert rows(client.get("/search", params={"q": head.hash[:12]}), "events", "Sequence") == [(str(head.sequence),)]


def test_sorting_filtering_and_totals_are_over_all_pages(books, monkeypatch, in_process):
    trades = "\n".join(f"T{n},2019-03-04,A{n:03},{JUNE},buy,{n},50" for n in range(1, 151))
    books.given(contracts=CONTRACTS, trades=trades, prices=daily(JUNE, 4, 51))
    books.close("2019-03-04")
    console, everything = in_process(books), f"{150 * 151 // 2 * 1000:,}.00"
    first = console.get("/reports/cash")
    assert (len(rows(first, "cash")), total(first, "cash", "Amount")) == (100, everything)
    largest = console.get(href(section(first, "cash"), "Amount"))
    assert rows(largest, "cash", "Amount")[:2] == [("150,000.00",), ("149,000.00",)]
    assert rows(console.get(href(largest.text, "More")), "cash", "Account")[::49] == [("A050",), ("A001",)]
    assert rows(console.get(href(section(largest, "cash"), "Amount")), "cash", "Account")[0] == ("A001",)
    assert ",A150," in console.get(href(largest.text, "CSV")).text.splitlines()[1]
    some = console.get("/reports/cash?table=cash&find=a00+variation")
    assert (total(some, "cash", "Amount"), len(console.get(href(some.text, "CSV")).text.splitlines())) == (
        "45,000.00",
        10,
    )

    monkeypatch.setattr(tables, "ROWS_READ", 120)
    long = console.get("/reports/cash")
    assert total(long, "cash", "Amount") is None
    assert total(console.get(href(long.text, "Count and add up")), "cash", "Amount") == everything


def test_the_scenarios_are_drawn_to_scale_with_the_worst_marked(books, in_process):
    call, losses = f"{JUNE} C 50.00", [*[0] * 9, 100, -300, *[0] * 5]  # of one long contract
    books.given(
        contracts=CONTRACTS,
        openings=f"2019-03-04,A,{call},0,2",
        risk=risk_file("2019-03-04", {call: (losses, "0.5", 2)}),
    )
    books.close("2019-03-04")
    drawn = re.findall(r"(?s)<tr.*?</tr>", section(in_process(books).get("/margin?account=A"), "scenarios-1-1"))[1:]
    assert (len(drawn), [words(row)[-12:] for row in drawn if "worst" in row]) == (16, ["worst 600.00"])
    assert 'x="0.0%" width="25.0%"' in drawn[9] and 'x="25.0%" width="75.0%"' in drawn[10]


def test_an_action_to_come_lists_its_inputs_its_amendment_and_a_preview(books, in_process):
    books.given(
        contracts=CONTRACTS,
        trades=f"T,2019-03-04,A,{JUNE},buy,1,50",
        action=action("special_dividend", special_dividend=50),
    )
    books.given(action=action("special_dividend", special_dividend=5), prices=daily(JUNE, 4, 50, 50))
    console = in_process(books)
    page = console.get("/actions/act")
    [(day, need)] = rows(page, "needs", "For the close of", "Input")
    assert (day, need[:32]) == ("2019-03-05", "the close of 00100 on 2019-03-05")
    assert rows(page, "replaced-terms", "Term", "Stands", "Replaced", "Change") == [
        ("special_dividend", "5", "50", "amended")
    ]
    supposed = console.get(href(page.text, "Preview"), params={"close": "50"})
    assert rows(supposed, "terms", "Ratio", "New price") == [("0.9000", "45.00")]
    books.given(closes="2019-03-05,00100,50")
    assert "has every input" in section(console.get("/actions/act"), "needs")


def test_a_circular_that_differs_is_shown_as_a_root_cause(books, in_process):
    terms = {"ex_date": "2025-03-19", "futures": "XYZ>XYA", "underlying": "09999", "special_dividend": "0.50"}
    books.given(contracts="XYZ,future,09999,1000", action=action("special_dividend", **terms))
    circular = (EXAMPLES / "walkthrough" / "circular.txt").read_bytes()
    page = in_process(books).post("/reconcile", files={"statement": ("circular.txt", circular)})
    assert "Term differs from the circular root cause" in words(section(page, "cause-0"))
    assert rows(page, "cause-0", "Ledger", "Statement") == [("0.50", "5.00")]


def test_the_chains_state_follows_a_verification_new_events_and_a_fault(books, in_process):
    books.given(contracts=CONTRACTS, trades=f"T,2019-03-04,A,{JUNE},buy,1,50", prices=daily(JUNE, 4, 51))
    console, head = in_process(books), books.status().sequence

    def state():
        return re.search(r'href="/chain">([^<]*)', console.get("/codes").text)[1]

    assert state() == "Not verified here"
    assert ("Verification passed" in console.post("/chain").text, state()) == (True, "Verified")
    assert (console.get(f"/api/verify?expect={'1' * 64}").json()["ok"], state()) == (False, "Verified")
    books.close("2019-03-04")
    assert state() == f"Verified to event {head}"
    with books.sql() as connection:
        connection.execute(text("UPDATE cash SET cents = cents + 1"))
    assert ("Verification failed" in console.post("/chain").text, state()) == (True, "Verification failed")
    assert "cash" in words(section(console.get("/chain"), "verification"))


def test_a_released_ledger_that_may_not_be_written_is_shown_and_left_as_it_is(tmp_path, in_process):
    (copy := tmp_path / "old.db").write_bytes(
        stored := lzma.decompress((FROZEN / "format-1/ledger.db.xz").read_bytes())
    )
    with Books(copy, tmp_path) as reader:
        reader.database.is_writable = lambda connection=None: False  # root may write anywhere
        console = in_process(reader)
        for path in ("/", "/?live=true", "/chain", "/corrections", "/search?q=1", "/events/5", "/api/outlook"):
            assert "replayed elsewhere" in console.get(path).raise_for_status().text
        assert "Verification passed" in console.post("/chain").text
    assert copy.read_bytes() == stored


def test_search_and_changes_work_on_postgresql_in_read_only_sessions(mended, new_postgres, tmp_path, in_process):
    with Books(new_postgres(), tmp_path) as copy:
        copy.restore_lines(mended.journal_lines)
        with copy.sql() as connection:
            name = connection.scalar(text("SELECT current_database()"))
            connection.execute(text(f'ALTER DATABASE "{name}" SET default_transaction_read_only = on'))
    with Books(copy.db, tmp_path) as reader:
        console = in_process(reader)
        assert rows(console.get("/search?q=18000.00"), "cash", "Change") == [("restated",)]
        assert rows(console.get("/search?q=c"), "accounts", "Account") == [("C",)]
        assert len(rows(console.get("/actions/act"), "replaced-terms")) == 3
        assert total(console.get("/account?account=A"), "cash", "Amount") == "12,500.00"
        assert "769,300.00" in console.get("/?live=true").text
        assert console.get("/api/verify").json()["ok"]


def test_verify_now_says_that_the_verified_journal_is_gone(books, in_process, tmp_path, monkeypatch):
    monkeypatch.setenv("EXDATE_STATE", str(tmp_path / "state"))
    books.given(accounts="A,house")
    verified = books.status().hash
    assert "cut or replaced" not in in_process(books).post("/chain").text
    Path(books.db).unlink()
    books.given(accounts="B,house")
    page = in_process(books).post("/chain").text
    assert "cut or replaced" in page and verified in page

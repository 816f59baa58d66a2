"""Following a ledger by files, in Python, and with a stock `eventsourcing` follower."""

import io
import re
from decimal import Decimal

import pytest
from eventsourcing.system import Follower, NotificationLogReader

import exdate
from exdate import LedgerLog, topic_of
from exdate.events import DayClosed
from exdate.examples.follower import catch_up
from tests.support.books import ROOT


def test_an_export_in_parts_is_the_whole_wherever_it_is_divided(stored):
    stored.case("wharf-2017")
    lines, head = [line + b"\n" for line in stored.journal_lines()], stored.status()
    for after in (0, 1, 7, head.sequence):
        rest = io.BytesIO()
        assert (stored.export(rest, after=after), rest.getvalue()) == (head.hash, b"".join(lines[after:]))
    with stored.refuses("bad_parameter"):
        stored.export(io.BytesIO(), after=head.sequence + 1)


def test_python_follows_typed_events_and_waits_for_new_ones(stored):
    stored.case("wharf-2017", "2017-11-16")
    *_, last = seen = list(stored.follow())
    assert [each.line for each in seen] == list(stored.journal_lines())
    assert (type(last.event), str(last.event.date), last.ends_a_commit) == (DayClosed, "2017-11-16", True)
    waiting = stored.follow(last.sequence - 1, expect=seen[-2].hash, wait=True)
    assert next(waiting) == last
    stored.close("2017-11-17")
    assert next(waiting).sequence == last.sequence + 1
    with stored.refuses("bad_parameter"):
        next(stored.follow(last.sequence, expect=seen[0].hash))


def test_every_public_name_and_every_events_class_can_be_imported(books):
    assert [getattr(exdate, name).__name__ for name in exdate.__all__] == exdate.__all__
    assert all(type(each.event) is getattr(exdate.events, each.name) for each in books.case("wharf-2017").follow())


def test_a_stock_follower_keeps_its_own_balances_across_restarts_and_a_correction(stored, tmp_path):
    def agrees():
        cash = catch_up(stored, str(tmp_path / "own.db"))
        theirs = {row.account: row.amount for row in stored.balances(by="account")}
        assert any(theirs.values()) and {name: cash.balance(name) for name in theirs} == theirs
        assert cash.recorder.max_tracking_id("exdate") == stored.status().sequence
        cash.close()
        return theirs["C1001"]

    stored.case("ck-hutchison-2015", "2015-05-28")
    agrees()
    stored.close("2015-06-04")
    before = agrees()
    stored.cancel("T01", reason="given up")
    assert agrees() - before != Decimal(0)
    before = agrees()
    stored.reopen("2015-06-03", reason="a deposit was missed")
    stored.given(cash_entries="D1,2015-06-03,C1001,5000", charges="2015-06-03,future,levy,trade,1.50")
    stored.close("2015-06-04")
    assert 4900 < agrees() - before <= 5000


def test_a_follower_can_ask_for_some_topics_and_a_reader_can_go_by_sections(books):
    class Days(Follower):
        topics = (topic_of("DayClosed"),)
        seen = []

        def policy(self, domain_event, processing_event):
            self.seen.append(domain_event.event.date)

    days, log = Days(), LedgerLog(books.case("wharf-2017"))
    days.follow("exdate", log)
    days.pull_and_process("exdate")
    assert days.seen == [row.date for row in books.events(kind="DayClosed")]
    assert [each.id for each in NotificationLogReader(log).read(start=3)] == list(range(3, books.status().sequence + 1))


@pytest.mark.parametrize(
    "example", re.findall(r"```python\n(.*?)```", (ROOT / "docs/feed.md").read_text(), re.S), ids=["follow"]
)
def test_the_manuals_example_runs(books, example, capsys):
    exec(example.replace("exdate.db", books.case("wharf-2017").db), {})
    assert capsys.readouterr().out.endswith("2017-11-29 tester\n")

"""Crashes, failed writes and colleagues never cost a posting."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from sqlalchemy import text

from tests.support import processes
from tests.support.books import EXAMPLES, ROOT, Books, every_report
from tests.support.terms import CONTRACTS, daily

KILLS = int(os.environ.get("EXDATE_KILLS", 6))  # on each database; `make simulate` asks for many more


def test_kills_lose_nothing_acknowledged_leave_no_half_day_and_double_nothing(new_database, tmp_path):
    done = processes.run("-m", "tests.application.journal.crash_worker", tmp_path, 1, KILLS, new_database(), cwd=ROOT)
    assert done.returncode == 0, done.stderr
    killed = done.stdout.split()
    assert (len(killed), set(killed)) == (KILLS, {"load", "close", "correction", "rebuild"})


@pytest.mark.parametrize("new", [True, False], ids=["first load", "later load"])
def test_a_full_disk_is_a_clear_error_that_leaves_the_ledger_as_it_was(books, new):
    if not new:
        books.given(contracts=CONTRACTS)
    trades = books.file("trades", "\n".join(f"T{n},2019-03-04,A{n},ABC 2019-06,buy,1,50" for n in range(20_000)))
    files, before = [books.file("contracts", CONTRACTS), trades], sorted(books.folder.glob("*.db*"))

    # Python ignores the signal for a file that is too large, so the write fails as it does on a full disk.
    failed = books.run("load", *files, status=2, largest_file=400_000)
    assert f"cannot write to {books.db}" in failed.stderr
    assert new or (books.events(kind="TradesBooked"), books.verify().faults) == ([], ())
    assert sorted(books.folder.glob("*.db*")) == before
    assert books.load(*files).new["trade"] == 20_000


@pytest.mark.parametrize("table", ["cash", "journal_events", "journal_snapshots"])
def test_a_write_that_postgresql_fails_is_a_clear_error_and_no_half_day(new_postgres, tmp_path, table):
    with Books(new_postgres(), tmp_path) as ledger:
        ledger.case("wharf-2017", "2017-11-16")
        with ledger.sql() as connection:
            # Not a trigger, which a writer takes for an edit before it writes anything.
            fail = "RAISE EXCEPTION 'could not extend file: No space left on device' USING ERRCODE = 'disk_full'"
            connection.execute(
                text(f"CREATE FUNCTION no_room() RETURNS boolean LANGUAGE plpgsql AS $$ BEGIN {fail}; END $$")
            )
            connection.execute(text(f"ALTER TABLE {table} ADD CHECK (no_room()) NOT VALID"))
        with ledger.refuses("storage_failed") as problems:
            ledger.close("2017-11-17")
        assert "No space left" in problems[0].message and ledger.verify().ok


def test_a_commit_is_synced_whatever_the_databases_own_setting(stored):
    stored.given(contracts=CONTRACTS)
    if "://" in stored.db:
        with stored.sql() as connection:
            connection.execute(text(f"ALTER DATABASE {connection.engine.url.database} SET synchronous_commit = off"))
    ask, synced = ("SHOW synchronous_commit", "on") if "://" in stored.db else ("PRAGMA synchronous", 2)
    with Books(stored.db, stored.folder) as ledger:
        assert ledger.database.write(lambda connection: connection.scalar(text(ask))) == synced


def test_four_processes_that_load_and_close_at_once_end_with_the_books_of_a_serial_run(stored, tmp_path):
    shared = [stored.file("contracts", CONTRACTS), stored.file("prices", daily("ABC 2019-06", 4, *range(50, 60)))]
    own = [
        stored.file(
            "trades",
            "\n".join(f"T{clerk}-{n},2019-03-0{4 + n % 5},A{n % 7},ABC 2019-06,buy,{clerk + 1},50" for n in range(500)),
        )
        for clerk in range(4)
    ]
    serial = Books(tmp_path / "serial.db", tmp_path)
    serial.load(*shared, *own)
    serial.close("2019-03-15")

    def clerk(trades):
        # A colleague may have closed these days by now, so each file goes in as a correction.
        stored.run("load", *shared, trades, "--correction", "--reason", "batch")
        stored.run("close", "--through", "2019-03-15")

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(clerk, own))
    assert (stored.positions(), stored.paid("date", "account")) == (serial.positions(), serial.paid("date", "account"))
    assert (len(stored.events(kind="DayClosed")), stored.verify().faults) == (10, ())


def test_a_reader_never_sees_half_a_day_also_during_a_rebuild(stored, tmp_path):
    case = EXAMPLES / "great-wall-2015"
    right = Books(tmp_path / "right.db", tmp_path).case(case.name)
    stored.load(case / "input")
    script = (
        "import sys, exdate; l = exdate.Ledger(sys.argv[1]); l.close('2015-10-29'); [l.rebuild() for _ in range(15)]"
    )
    seen = set()
    with processes.start("-c", script, stored.db) as writer:
        while writer.poll() is None:
            for name in ("cash", "positions"):
                with stored.report(name) as report:
                    assert list(report.rows) == getattr(right, name)(known_at=report.sequence)
                    seen.add(report.sequence)
    assert (writer.returncode, len(seen) > 1, every_report(stored)) == (0, True, every_report(right))


def test_a_log_left_by_a_deleted_ledger_is_not_replayed_into_a_new_one(books):
    Path(f"{books.db}-wal").write_bytes(b"left over")
    with books.refuses("stray_log"):
        books.given(contracts=CONTRACTS)

"""Readers who may not write: beside a live writer, and on a copy that is out of date."""

import json
import lzma
import os
import shutil
import sqlite3
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
from sqlalchemy import text

from exdate import Refused
from exdate.application.journal import read_only
from tests.support import processes
from tests.support.books import EXAMPLES, FROZEN, Books, every_report
from tests.support.terms import CONTRACTS, daily

NOBODY = 65534


def reader_of(path):
    """Root may write anywhere, so this one is told that it may not."""
    reader = Books(path, Path(path).parent)
    reader.database.is_writable = lambda connection=None: False
    return reader


@contextmanager
def logging_to(path):
    """While another connection is open, commits stay in the log."""
    with closing(sqlite3.connect(path)) as other:
        other.execute("SELECT count(*) FROM days").fetchall()
        yield


@pytest.mark.parametrize("can_lock", [True, False], ids=["in place", "by a copy"])
def test_a_reader_keeps_its_snapshot_through_a_close_and_a_rebuild(books, monkeypatch, can_lock):
    monkeypatch.setattr(read_only, "CAN_LOCK", can_lock and read_only.CAN_LOCK)
    right = books.case("wharf-2017", "2017-11-16").cash()
    with reader_of(books.db).report("cash") as report:
        books.run("close", "--through", "2017-11-29")
        books.run("rebuild")
        assert list(report.rows) == right
    assert reader_of(books.db).cash() == books.cash() != right


def test_a_commit_larger_than_sqlites_own_checkpoint_leaves_the_reader_undisturbed(books):
    books.given(contracts=CONTRACTS, trades="T,2019-03-04,A,ABC 2019-06,buy,1,50", prices=daily("ABC 2019-06", 4, 51))
    books.close("2019-03-04")
    with reader_of(books.db).report("cash") as report:
        books.database.write(lambda each: each.execute(text("CREATE TABLE big AS SELECT zeroblob(6000000)")))
        assert [str(row.amount) for row in report.rows] == ["1000.00"]


@pytest.mark.skipif(not read_only.CAN_LOCK, reason="elsewhere the reader has a copy")
def test_a_reader_says_so_if_another_program_moves_the_file_under_it(books):
    books.case("wharf-2017")
    with pytest.raises(Refused, match="changed it during this command"), reader_of(books.db).view():  # noqa: SIM117
        with closing(sqlite3.connect(books.db)) as other:
            other.executescript("CREATE TABLE more (x); PRAGMA wal_checkpoint")


def test_a_copy_with_its_log_but_no_index_shows_the_commits_in_the_log(books, tmp_path):
    (folder := tmp_path / "evidence").mkdir()
    books.case("wharf-2017", "2017-11-16")
    with logging_to(books.db):
        books.run("close", "--through", "2017-11-20")
        for ending in ("", "-wal"):
            shutil.copy(books.db + ending, folder / f"copy.db{ending}")
    assert reader_of(folder / "copy.db").status() == books.status()
    assert sorted(os.listdir(folder)) == ["copy.db", "copy.db-wal"]


def test_a_read_only_file_of_an_older_release_is_read_and_verified_and_left_as_it_was(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (path := tmp_path / "old.db").write_bytes(
        frozen := lzma.decompress((FROZEN / "format-1/ledger.db.xz").read_bytes())
    )
    with reader_of(path) as reader:
        assert reader.verify().faults == ()
        assert reader.paid("kind", account="A", code="ABT")["true_up"] == "4000.00"
        with pytest.raises(Refused, match="write permission"):
            reader.rebuild()
    assert (path.read_bytes(), os.listdir(tmp_path)) == (frozen, ["old.db"])


def test_read_only_projections_that_are_behind_are_read_and_verified(books, new_database, tmp_path):
    lines, cut = list(books.case("wharf-2017").journal_lines()), books.events(kind="DayClosed")[1].sequence
    with Books(new_database(), tmp_path) as behind:
        behind.restore_lines(lambda: lines[:cut])
        copy = """INSERT INTO journal_events (originator_id, originator_version, topic, state)
            SELECT originator_id, :n, :topic, :line FROM journal_events WHERE originator_version = 1"""
        with behind.sql() as connection:
            for n, line in enumerate(lines[cut:], cut + 1):
                connection.execute(text(copy), {"n": n, "topic": json.loads(line)["record"]["name"], "line": line})
        url = f"{behind.db}&options=-cdefault_transaction_read_only%3Don"
        with Books(url, tmp_path) if "://" in behind.db else reader_of(behind.db) as reader:
            assert (every_report(reader), reader.verify().faults) == (every_report(books), ())
            tampered = "UPDATE cash SET cents = cents + 1"
            with behind.sql() as connection:
                connection.execute(text(tampered))
            assert "the table cash" in reader.verify().faults[0].message


READER = f"""
import os, sys, exdate
live, right = exdate.Ledger(sys.argv[1]), exdate.Ledger(sys.argv[2])
right.cash(known_at=1)  # imports all that it needs, while it may
os.setgid({NOBODY}), os.setuid({NOBODY})
print(flush=True)
while not os.path.exists(sys.argv[1] + ".done"):
    with live.report("cash") as report:
        assert list(report.rows) == right.cash(known_at=report.sequence)
    print(report.sequence, flush=True)
"""


@pytest.mark.skipif(os.name != "posix" or os.getuid(), reason="only root can start another user's process")
@pytest.mark.parametrize("folder_mode", [0o755, 0o777], ids=oct)
def test_another_user_reads_right_rows_during_closes_and_leaves_no_file(folder_mode):
    with tempfile.TemporaryDirectory() as name:
        (folder := Path(name)).chmod(folder_mode)
        right, live = Books(folder / "right.db", folder).case("wharf-2017"), Books(folder / "live.db", folder)
        live.load(EXAMPLES / "wharf-2017" / "input")
        with processes.start("-c", READER, live.db, right.db) as reader:
            reader.stdout.readline()
            try:
                live.close("2017-11-29", each=lambda day: reader.stdout.readline())
                live.rebuild()
            finally:
                Path(f"{live.db}.done").touch()
            assert (reader.communicate()[1], reader.returncode) == ("", 0)
        assert [path.name for path in folder.iterdir() if path.stat().st_uid == NOBODY] == []

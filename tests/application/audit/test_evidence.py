"""Signs of tampering or damage are named, and are not erased by the next command."""

import json
import lzma
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import text

from exdate import Refused, keygen, verify_export
from tests.application.audit.test_tampering import rechained, tamper
from tests.support.books import FROZEN, ROOT, Books, every_report


@pytest.mark.parametrize(
    ("new_database", "also"),
    [
        pytest.param("sqlite", [], id="alone"),
        pytest.param("sqlite", ["DROP TABLE cash"], id="a table dropped"),
        pytest.param("sqlite", ["DELETE FROM journal_tracking"], id="tracking emptied"),
        pytest.param("sqlite", ["UPDATE ledger_versions SET projections = 0"], id="older projections"),
        pytest.param("postgresql", ["UPDATE ledger_versions SET projections = 0"], id="on postgresql"),
    ],
    indirect=["new_database"],
)
def test_no_rebuild_erases_the_evidence_of_a_cut_tail(stored, also):
    kept = stored.case("wharf-2017", "2017-11-16").events(kind="DayClosed")[-2].sequence
    tamper(stored, f"DELETE FROM journal_events WHERE originator_version > {kept}", *also)
    for command in (
        stored.status,
        stored.rebuild,
        lambda: stored.close("2017-11-16"),
        lambda: [*stored.journal_lines()],
    ):
        with pytest.raises(Refused, match=f"event {kept + 1} is missing"):
            command()
    assert stored.verify().faults[0].sequence == kept + 1
    assert stored.rebuild(accept_cut=True).sequence == kept
    assert (len(stored.close("2017-11-16")), stored.verify().faults) == (1, ())


def test_a_tracking_position_that_alone_is_ahead_is_mended_by_a_plain_rebuild(books):
    tamper(books.case("wharf-2017", "2017-11-16"), "UPDATE journal_tracking SET notification_id = notification_id + 5")
    with pytest.raises(Refused, match="`exdate rebuild` mends it"):
        books.status()
    books.rebuild()
    assert books.verify().ok


@pytest.mark.parametrize("how", [0, 1], ids=["dropped", "made harmless"])
def test_a_guard_that_is_not_in_force_fails_verify_and_stops_recording_until_a_rebuild(stored, how):
    stored.case("wharf-2017", "2017-11-16")
    drop = "DROP TRIGGER journal_no_delete"
    ways = [[drop], [drop, "CREATE TRIGGER journal_no_delete BEFORE DELETE ON journal_events BEGIN SELECT 1; END"]]
    if "://" in stored.db:
        ways = [["DROP FUNCTION journal_refuse CASCADE"], ["ALTER TABLE journal_events DISABLE TRIGGER USER"]]
    with stored.sql() as connection:
        for statement in ways[how]:
            connection.execute(text(statement))
    [fault] = stored.verify().faults
    assert "trigger" in fault.message and stored.chain().faults == (fault.message,)
    with stored.refuses("journal_unguarded"):
        stored.close("2017-11-17")
    assert "it is back" in stored.run("rebuild").stderr
    assert stored.close("2017-11-17") and stored.verify().ok


def test_a_journal_with_a_doubled_day_restores_and_rebuilds_and_verify_names_it(books, new_database, tmp_path):
    lines = list(books.case("wharf-2017", "2017-11-17").journal_lines())
    before, first = (row.sequence for row in books.events(kind="DayClosed")[-2:])
    sequences = iter(range(1, 2 * first))
    doubled = list(rechained(lines + lines[before:], lambda record: record.update(sequence=next(sequences))))
    with Books(new_database(), tmp_path) as ledger:
        ledger.restore_lines(lambda: doubled)
        assert ledger.rebuild().hash == ledger.export(tmp_path / "again") == json.loads(doubled[-1])["hash"]
        for found in (ledger.verify(), verify_export(tmp_path / "again")):
            assert found.faults[0].sequence == first + 1
            assert f"closes 2017-11-17 twice: event {first} had" in found.faults[-1].message


def test_verify_is_the_first_command_on_a_file_of_format_1_and_leaves_it_as_it_was(books):
    Path(books.db).write_bytes(frozen := lzma.decompress((FROZEN / "format-1/ledger.db.xz").read_bytes()))
    assert (books.verify().faults, Path(books.db).read_bytes()) == ((), frozen)
    assert verify_export(FROZEN / "format-1/journal.jsonl").ok


def test_a_damaged_file_is_called_damaged_and_its_journal_can_be_saved(books, tmp_path):
    right = every_report(books.case("wharf-2017"))
    with closing(sqlite3.connect(books.db)) as raw:
        [(page, size)] = raw.execute(
            "SELECT rootpage, page_size FROM sqlite_master, pragma_page_size WHERE name = 'cash'"
        )
    with Path(books.db).open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"\xff" * size)
    for command in (books.cash, books.verify):
        with pytest.raises(Refused, match="the file is damaged") as caught:
            command()
        assert "space" not in str(caught.value)
    books.export(tmp_path / "saved")
    mended = Books(tmp_path / "mended.db", tmp_path)
    mended.restore(tmp_path / "saved")
    assert every_report(mended) == right


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: data[: len(data) // 2],
        lambda data: bytes(100) + data[100:],
        lambda data: data.replace(b"C1001", b"C\xff001"),
    ],
    ids=["cut short", "no header", "a text spoilt"],
)
def test_no_kind_of_damage_is_blamed_on_a_full_disk(books, spoil):
    file = Path(books.case("wharf-2017").db)
    file.write_bytes(spoil(file.read_bytes()))
    with pytest.raises(Refused, match="is damaged") as caught:
        books.cash()
    assert "space" not in str(caught.value)


def test_the_last_verification_is_remembered_outside_the_ledger(books, tmp_path, monkeypatch):
    monkeypatch.setenv("EXDATE_STATE", str(tmp_path / "state"))
    start = books.case("wharf-2017", "2017-11-16").status()
    assert books.chain().last_verification is None
    books.run("verify")
    books.close("2017-11-17")
    chain = books.chain()
    assert (chain.last_verification.hash, chain.last_verification.faults, chain.faults) == (start.hash, (), ())
    assert chain.events_unverified == books.status().sequence - start.sequence
    Path(books.db).unlink()
    books.given(accounts="A,house")
    assert "cut or replaced" in books.chain().faults[0]
    assert f"its event {start.sequence} was verified with the hash {start.hash}" in books.run("verify").stderr


def test_a_backup_is_not_replaced_by_a_part_or_by_another_kind_of_file(books, tmp_path):
    books.case("estimate-floored-at-zero").export(backup := tmp_path / "backup.jsonl")
    whole = backup.read_bytes()
    keygen(tmp_path / "key")
    for write in (lambda: books.export(backup, after=5), lambda: books.checkpoint(tmp_path / "key", backup)):
        with books.refuses("cannot_write"):
            write()
    books.export(backup)
    assert backup.read_bytes() == whole
    books.export(tmp_path / "part.jsonl", after=5)
    assert "Put a part after the parts before it" in verify_export(tmp_path / "part.jsonl").faults[0].message


def test_restoring_over_a_cut_ledger_does_not_blame_the_export(books, tmp_path):
    books.case("estimate-floored-at-zero").export(tmp_path / "backup.jsonl")
    tamper(books, "DELETE FROM journal_events WHERE originator_version > 9")
    with pytest.raises(Refused, match="already holds a ledger; restore into a new database"):
        books.restore(tmp_path / "backup.jsonl")


def test_a_cut_inside_a_close_names_what_can_be_saved_and_the_manuals_query_saves_it(stored, tmp_path):
    whole = stored.case("wharf-2017", "2017-11-16").status()
    stored.close("2017-11-17")
    tamper(stored, f"DELETE FROM journal_events WHERE originator_version > {whole.sequence + 1}")
    with pytest.raises(Refused, match=f"only events 1 to {whole.sequence} can be saved") as caught:
        stored.status()
    assert "--accept-cut" not in str(caught.value)
    query = re.search(r'"(SELECT CAST.*)"', (ROOT / "docs/journal.md").read_text())[1].replace(
        "98", str(whole.sequence)
    )
    if "://" in stored.db:
        query = query.replace("CAST(state AS TEXT)", "convert_from(state, 'UTF8')")
    with stored.sql() as connection:
        (tmp_path / "saved").write_text("\n".join(connection.scalars(text(query))))
    assert Books(tmp_path / "new.db", tmp_path).restore(tmp_path / "saved").hash == whole.hash


@pytest.mark.parametrize("table", ["journal_events", "journal_snapshots", "journal_tracking", "cash"])
def test_a_foreign_trigger_fails_verify_and_stops_recording_until_a_rebuild_drops_it(stored, table):
    stored.case("wharf-2017", "2017-11-16")
    hook = f"""CREATE TRIGGER "a b" BEFORE INSERT ON {table}"""
    if "://" in stored.db:
        function = "CREATE FUNCTION swallow() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'"
        rule = f"CREATE RULE also AS ON UPDATE TO {table} DO INSTEAD NOTHING"
        tamper(stored, function, f"{hook} FOR EACH ROW EXECUTE FUNCTION swallow()", rule)
    else:
        tamper(stored, f"{hook} BEGIN SELECT RAISE(IGNORE); END")
    assert f"the trigger a b on {table} is not exdate's" in stored.verify().faults[-1].message
    with stored.refuses("table_edited"):
        stored.close("2017-11-17")
    stored.rebuild(warn=(warnings := []).append)
    assert f"the trigger a b on {table} was not exdate's; it is dropped" in warnings
    assert (len(stored.close("2017-11-17")), stored.verify().faults) == (1, ())


@pytest.mark.parametrize(
    ("table", "column"),
    [
        ("inputs", "line"),
        ("journal_snapshots", "topic"),
        ("journal_tracking", "notification_id"),
        ("ledger_versions", "projections"),
    ],
)
def test_a_lost_column_is_named_by_verify_and_mended_by_a_rebuild(stored, table, column):
    right = every_report(stored.case("wharf-2017", "2017-11-16"))
    tamper(stored, f"ALTER TABLE {table} RENAME COLUMN {column} TO other")
    [fault] = stored.verify().faults
    assert f"the table {table} lacks a column" in fault.message
    stored.rebuild()
    assert every_report(stored) == right
    assert (len(stored.close("2017-11-17")), stored.verify().faults) == (1, ())

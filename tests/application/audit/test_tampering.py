"""What an administrator with full rights can do to a ledger, and what finds it."""

import hashlib
import json
import shutil
import sqlite3

import pytest
from sqlalchemy import exc, text

from exdate import Refused
from tests.support.books import Books, every_report


@pytest.fixture
def ledger(stored):
    return stored.case("estimate-floored-at-zero")


def tamper(ledger, *statements, **values):
    with ledger.sql() as connection:
        if not any("journal_events SET" in each or "DELETE FROM journal_events" in each for each in statements):
            pass  # the triggers guard the journal alone
        elif connection.dialect.name == "sqlite":
            for verb in ("update", "delete", "replace"):
                connection.execute(text(f"DROP TRIGGER IF EXISTS journal_no_{verb}"))
        else:
            connection.execute(text("DROP TRIGGER IF EXISTS journal_append_only ON journal_events"))
        for statement in statements:
            connection.execute(text(statement), values)


def first(ledger, name):
    return ledger.events(kind=name)[0].sequence


def rechained(lines, change):
    """A forger's journal: edited, with every hash made again."""
    previous = "0" * 64
    for line in list(lines):
        record = json.loads(line)["record"] | {"previous": previous}
        change(record)
        body = json.dumps(record, ensure_ascii=False, separators=(",", ":")).encode()
        previous = hashlib.sha256(body).hexdigest()
        yield b'{"hash":"%s","record":%s}' % (previous.encode(), body)


@pytest.mark.parametrize("statement", ["UPDATE journal_events SET topic = 'x'", "DELETE FROM journal_events"])
def test_the_journal_refuses_update_and_delete(ledger, statement):
    with pytest.raises(exc.DBAPIError, match="append-only"), ledger.sql() as connection:
        connection.execute(text(statement))
    replace = "INSERT OR REPLACE INTO journal_events SELECT * FROM journal_events"
    with pytest.raises(exc.DBAPIError, match="append-only"), ledger.sql() as connection:
        connection.execute(text(replace if connection.dialect.name == "sqlite" else "TRUNCATE journal_events"))
    assert ledger.verify().ok


@pytest.mark.parametrize("rehashed", [False, True])
def test_an_edited_event_is_found(ledger, rehashed):
    at = first(ledger, "TradesBooked")
    line = list(ledger.journal_lines())[at - 1].replace(b'"actor":"tester"', b'"actor":"nobody"')
    if rehashed:
        line = line[:9] + hashlib.sha256(line[84:-1]).hexdigest().encode() + line[73:]
    tamper(ledger, "UPDATE journal_events SET state = :line WHERE originator_version = :at", line=line, at=at)
    assert ledger.verify().faults[0].sequence == at
    assert f"FAILED at sequence {at}" in ledger.run("verify", status=1).stdout
    for command in ("rebuild", "export"):
        assert f"event {at} " in ledger.run(command, status=2).stderr


@pytest.mark.parametrize(
    "statements",
    [
        ["DELETE FROM journal_events WHERE originator_version = 9"],
        [
            f"UPDATE journal_events SET originator_version = {new} WHERE originator_version = {old}"
            for old, new in ((9, -1), (10, 9), (-1, 10))
        ],
        ["DELETE FROM journal_events WHERE originator_version >= 9"],
        ["UPDATE journal_events SET topic = 'DayClosed' WHERE originator_version = 9"],
    ],
    ids=["removed", "reordered", "cut", "refiled"],
)
def test_a_removed_or_reordered_event_is_found(ledger, statements):
    tamper(ledger, *statements)
    assert ledger.verify().faults[0].sequence == 9


@pytest.mark.parametrize(
    ("statement", "table"),
    [
        ("UPDATE cash SET cents = cents + 1 WHERE entry = (SELECT max(entry) FROM cash)", "cash"),
        ("DELETE FROM position_changes WHERE entry = (SELECT min(entry) FROM position_changes)", "position_changes"),
        ("UPDATE trades SET quantity = 99", "trades"),
        ("UPDATE adjustments SET new_size = '1'", "adjustments"),
        ("UPDATE entries SET value_date = 20300101 WHERE kind = 'true_up'", "entries"),
        ("UPDATE journal_snapshots SET state = (SELECT state FROM journal_events WHERE id = 1)", "snapshot"),
        ("DROP TABLE cash", "projections"),
    ],
)
def test_an_edited_projection_is_found_and_a_rebuild_mends_it(ledger, statement, table):
    right = every_report(ledger)
    tamper(ledger, statement)
    [fault] = ledger.verify().faults
    assert table in fault.message
    ledger.rebuild()
    assert (ledger.verify().faults, every_report(ledger)) == ((), right)


def test_a_forged_decision_in_a_whole_new_chain_is_found_by_recomputing(ledger, new_database, tmp_path):
    def inflate(record):
        if record["name"] == "TrueUpPosted":
            record["data"]["cash"][0][4][0] += 100
            record["data"]["cash"][0][5] -= 100

    with Books(new_database(), tmp_path) as forged:
        forged.restore_lines(lambda: rechained(ledger.journal_lines(), inflate))
        [fault] = forged.verify().faults
    assert (fault.sequence, "not what the rules give" in fault.message) == (first(ledger, "TrueUpPosted"), True)


def test_a_forged_event_that_makes_no_sense_is_not_restored(ledger, new_database, tmp_path):
    def shorten(record):
        if record["name"] == "TradesBooked":
            record["data"]["prices"].pop()

    with Books(new_database(), tmp_path) as forged, forged.refuses("journal_broken"):
        forged.restore_lines(lambda: rechained(ledger.journal_lines(), shorten))


def test_only_a_head_noted_earlier_exposes_a_rewritten_or_cleanly_cut_journal(ledger, new_database, tmp_path):
    head, lines = ledger.status().hash, list(ledger.journal_lines())
    rewritten = list(rechained(lines, lambda record: record.update(actor="somebody else")))
    for journal in (rewritten, lines[: first(ledger, "DayClosed")]):
        with Books(new_database(), tmp_path) as forged:
            forged.restore_lines(lambda journal=journal: journal)
            assert forged.verify().ok
            assert "cut or rewritten" in forged.run("verify", "--expect", head, status=1).stdout
    ledger.given(closes="2019-12-31,00001,5")
    assert ledger.verify(expect=head).ok


def test_verify_and_reports_work_on_a_read_only_copy_and_leave_it_as_it_was(books, tmp_path, monkeypatch):
    books.case("wharf-2017")
    folder = tmp_path / "evidence"
    folder.mkdir()
    copy = shutil.copy(books.db, folder / "copy.db")
    before = copy.read_bytes()
    copy.chmod(0o444)
    folder.chmod(0o555)
    monkeypatch.setattr("os.access", lambda *_: False)  # root may write anywhere, and must be told that it may not
    ledger = Books(copy, tmp_path)
    assert ledger.verify().ok and ledger.positions(as_of="2017-11-16")
    assert (copy.read_bytes(), list(folder.iterdir())) == (before, [copy])
    folder.chmod(0o755)


def test_a_file_that_is_no_ledger_is_refused_and_left_alone(tmp_path):
    (tmp_path / "notes.db").write_text("not a database, but long enough to have a header of its own" * 3)
    sqlite3.connect(tmp_path / "other.db").execute("CREATE TABLE trades (x)").connection.close()
    for name, cause in (("notes.db", "not a database"), ("other.db", "a table named trades")):
        with pytest.raises(Refused, match=cause):
            Books(tmp_path / name, tmp_path).given(accounts="A,house")

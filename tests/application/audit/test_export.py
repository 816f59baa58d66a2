"""The journal's stored format: exports, both databases, and later releases."""

import gzip
import hashlib
import json
import re
import subprocess
import sys

import pytest
from sqlalchemy import text

from exdate import Refused, verify_export
from tests.support.books import ROOT, Books, every_report, exdate
from tests.support.terms import CONTRACTS, daily

ODD_NAME = "陳大文\\n\\ \u2028𠀋"


def with_account(books, row):
    books.given(accounts=row)
    return books


def test_chinese_text_and_backslashes_hash_the_same_on_both_databases_and_after_export(books, new_postgres, tmp_path):
    books.given(
        contracts=CONTRACTS,
        trades=f"單\\1,2019-03-04,{ODD_NAME.replace(chr(0x2028), '')},ABC 2019-06,buy,1,50",
        prices=daily("ABC 2019-06", 4, 51),
    )
    books.close("2019-03-04")
    books.cancel("單\\1", reason=ODD_NAME)
    books.run("export", "--output", tmp_path / "first.jsonl")
    with Books(new_postgres(), tmp_path) as moved:
        moved.run("restore", tmp_path / "first.jsonl")
        assert (moved.status(), moved.verify().faults) == (books.status(), ())
        assert (every_report(moved), moved.events()) == (every_report(books), books.events())
        assert moved.export(tmp_path / "second.jsonl") == books.status().hash
        moved.given(prices="2019-03-05,ABC 2019-06,52")
        assert len(moved.close("2019-03-05")) == 1
    assert (tmp_path / "second.jsonl").read_bytes() == (tmp_path / "first.jsonl").read_bytes()
    assert books.events()[-1].reason == ODD_NAME


def test_the_documented_recipe_checks_an_export_without_this_package(books, tmp_path):
    books.case("ck-hutchison-2015")
    [recipe] = re.findall(r"```python\n(import hashlib.*?)```", (ROOT / "docs/auditing.md").read_text(), re.S)
    signed = books.events(kind="DayClosed")[-1]
    books.given(accounts="LATE,individual")  # two more events: the account, and the end of its load
    books.export(tmp_path / "journal.jsonl")
    (tmp_path / "signed.txt").write_text(f"sequence {signed.sequence}\nhash {signed.hash}\n")

    def check():
        return subprocess.run([sys.executable, "-I", "-S", "-c", recipe], cwd=tmp_path, capture_output=True, text=True)

    whole = (export := tmp_path / "journal.jsonl").read_bytes()
    for data in (whole, b"\xef\xbb\xbf" + whole.replace(b"\n", b"\r\n") + b"\r\n"):
        export.write_bytes(data)
        assert check().stdout.endswith("that were signed; 2 later ones are not covered\n")
    for data in (whole.replace(b"46.90", b"46.91"), whole[:-40]):
        export.write_bytes(data)
        assert re.fullmatch(r"event \d+ does not match its hash\n", check().stderr)


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda data: data.decode().encode("utf-16"), "in UTF-16"),
        (gzip.compress, "compressed"),
        (lambda data: b"SQLite format 3\x00" + data, "a SQLite database"),
        (lambda data: data.replace(b'":', b'": '), "not as `exdate export` writes it"),
    ],
)
def test_a_file_that_is_no_export_is_not_called_a_tampered_one(books, tmp_path, spoil, said):
    with_account(books, "A,house").export(file := tmp_path / "file")
    file.write_bytes(spoil(file.read_bytes()))
    assert f"the file is {said}" in verify_export(file).faults[0].message
    with pytest.raises(Refused, match=f"the file is {said}"):
        Books(tmp_path / "new.db", tmp_path).restore(file)


def test_restore_and_verify_say_what_they_did_not_cover(books, tmp_path):
    early = with_account(books, "A,house").status()
    with_account(books, "B,individual").export(file := tmp_path / "file")
    said = exdate("restore", file, "--expect", early.hash.upper(), "--db", tmp_path / "new.db").stderr
    assert f"--known-at {early.sequence}" in said
    assert "note" not in exdate("restore", file, "--expect", books.status().hash, "--db", tmp_path / "all.db").stderr
    assert "only the export was checked" in books.run("verify", "--export", file).stderr


def test_an_export_does_not_replace_the_only_copy_of_events(books, tmp_path):
    with_account(books, "A,house").run("export", backup := tmp_path / "backup")
    (older := Books(tmp_path / "older.db", tmp_path)).restore(backup)
    assert "warning" not in with_account(books, "B,individual").run("export", backup).stderr
    kept = backup.read_bytes()
    for account in ("C", "D", "E"):  # shorter than the backup, as long, and longer
        assert "events that this ledger lacks" in older.run("export", backup, status=2).stderr
        with older.refuses("cannot_write"):
            older.export(backup)
        older.given(accounts=f"{account},individual")
    assert backup.read_bytes() == kept
    other = with_account(Books(tmp_path / "other.db", tmp_path), "Z,house")
    assert "another ledger, and was replaced" in other.run("export", backup).stderr


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[: len(data) // 2],
        lambda data: data.replace(b"\n", b"\n\x00", 5),
        lambda data: b"",
        lambda data: data.rsplit(b"\n", 2)[0],
    ],
    ids=["cut in a line", "edited", "empty", "cut in a close"],
)
def test_a_damaged_export_restores_nothing(books, new_database, tmp_path, damage):
    export = tmp_path / "journal.jsonl"
    books.case("wharf-2017").export(export)
    export.write_bytes(damage(export.read_bytes()))
    with Books(new_database(), tmp_path) as target, target.refuses("export_broken"):
        target.restore(export)


def test_a_restore_never_replaces_a_ledger_and_an_export_never_a_database(books, tmp_path):
    books.case("wharf-2017").export(tmp_path / "journal.jsonl")
    with books.refuses("ledger_exists"):
        books.restore(tmp_path / "journal.jsonl")
    with books.refuses("cannot_write"):
        books.export(books.db)


def test_a_newer_format_is_refused_clearly(stored, new_database, tmp_path):
    stored.given(contracts=CONTRACTS)
    body = json.dumps(
        json.loads(next(iter(list(stored.journal_lines()))))["record"] | {"data": {"format": 99}}, separators=(",", ":")
    )
    (tmp_path / "newer.jsonl").write_text(f'{{"hash":"{hashlib.sha256(body.encode()).hexdigest()}","record":{body}}}\n')
    assert "newer exdate" in exdate("restore", tmp_path / "newer.jsonl", "--db", new_database(), status=2).stderr
    with stored.sql() as connection:
        connection.execute(text("UPDATE ledger_versions SET format = 99"))
    for command in ("status", "verify", "rebuild"):
        assert "newer exdate (format 99" in stored.run(command, status=2).stderr


def test_projections_of_another_version_are_rebuilt_on_open(stored):
    right = every_report(stored.case("wharf-2017"))
    with stored.sql() as connection:
        connection.execute(text("UPDATE ledger_versions SET projections = 0"))
        connection.execute(text("DELETE FROM cash"))
    assert every_report(stored) == right


def test_projections_that_are_behind_catch_up_on_open(stored, new_database, tmp_path):
    stored.case("wharf-2017")
    lines, cut = list(stored.journal_lines()), stored.events(kind="DayClosed")[1].sequence
    with Books(new_database(), tmp_path) as behind:
        behind.restore_lines(lambda: lines[:cut])
        copy = """INSERT INTO journal_events (originator_id, originator_version, topic, state)
            SELECT originator_id, :n, :topic, :line FROM journal_events WHERE originator_version = 1"""
        with behind.sql() as connection:
            for n, line in enumerate(lines[cut:], cut + 1):
                connection.execute(text(copy), {"n": n, "topic": json.loads(line)["record"]["name"], "line": line})
        assert (every_report(behind), behind.verify().faults) == (every_report(stored), ())


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://clerk:s3cret-word@/ledger?host={folder}",
        "postgresql://clerk@/ledger?host={folder}&password=s3cret-word",
        "postgresql://clerk:s3cret-word@:no-port/ledger?host={folder}",
        "postgresql://clerk:at@s3cret-word@/ledger?host={folder}",
        "mysql://clerk:s3cret-word@/ledger",
    ],
)
def test_no_message_shows_a_password(tmp_path, url):
    """The host is an empty folder of ours, so nothing is reached."""
    done = exdate("status", "--db", url.format(folder=tmp_path), status=2)
    assert "error: " in done.stderr and "s3cret" not in done.stdout + done.stderr


def test_status_names_a_postgresql_ledger_without_its_password(new_postgres, tmp_path):
    with Books(new_postgres().replace("postgres:@", "postgres:s3cret-word@"), tmp_path) as ledger:
        ledger.given(contracts=CONTRACTS)
        assert "postgresql://postgres:***@" in ledger.run("status").stdout

"""Signed checkpoints, checked by exdate and by openssl."""

import re
import shutil
import subprocess
import sys

import pytest

from exdate import Refused, keygen, verify_export
from tests.application.audit.test_tampering import rechained
from tests.support.books import ROOT, Books, exdate

PAGE = (ROOT / "docs/auditing.md").read_text()


@pytest.fixture
def signed(books, tmp_path):
    """Signed on 2017-11-16, then closed to its end and exported."""
    books.case("wharf-2017", "2017-11-16")
    books.proof = {"checkpoint": tmp_path / "checkpoint.txt", "public_key": keygen(tmp_path / "firm.key")}
    books.signed = books.checkpoint(tmp_path / "firm.key", tmp_path / "checkpoint.txt")
    books.close("2017-11-20")
    books.export(tmp_path / "journal.jsonl")
    return books


def forged(books, path):
    path.write_bytes(b"\n".join(rechained(books.journal_lines(), lambda record: record.update(actor="other"))))
    return path


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl")
def test_the_auditors_page_checks_a_signature_and_an_export_with_none_of_our_code(signed, tmp_path):
    [shell], [script] = (re.findall(rf"```{language}\n(.*?)```", PAGE, re.S) for language in ("sh", "python"))

    def run(*command):
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    assert run("sh", "-ec", shell).stdout == "Signature Verified Successfully\n"
    assert f"events 1 to {signed.signed.sequence} are" in run(sys.executable, "-I", "-S", "-c", script).stdout
    export = tmp_path / "journal.jsonl"
    export.write_bytes(export.read_bytes().replace(b"C1001", b"C1009", 1))
    assert "does not match its hash" in run(sys.executable, "-I", "-S", "-c", script).stderr
    forged(signed, export)
    assert "not the journal that was signed" in run(sys.executable, "-I", "-S", "-c", script).stderr
    file = signed.proof["checkpoint"]
    file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    assert run("sh", "-ec", shell).returncode == 0
    file.write_text(file.read_text().replace("sequence ", "sequence 1"))
    assert run("sh", "-ec", shell).returncode == 1


def test_a_checkpoint_holds_for_the_ledger_and_its_export_and_says_what_it_leaves_uncovered(signed, tmp_path):
    assert signed.verify(**signed.proof).checkpoint == signed.signed
    file = signed.proof["checkpoint"]
    file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))  # as mail may deliver it
    words = ("--checkpoint", file, "--public-key", signed.proof["public_key"])
    said = exdate("verify", "--export", "journal.jsonl", *words, cwd=tmp_path).stdout
    assert f"later events, {signed.signed.sequence + 1} to {signed.status().sequence}" in said
    assert not (tmp_path / "exdate.db").exists()


def test_a_rewritten_or_shortened_journal_fails_a_checkpoint_though_its_chain_holds(signed, tmp_path):
    short = tmp_path / "short.jsonl"
    short.write_bytes(b"\n".join(list(signed.journal_lines())[: signed.events(kind="DayClosed")[0].sequence]))
    for export, cause in ((forged(signed, tmp_path / "forged.jsonl"), "rewritten"), (short, "was cut")):
        assert verify_export(export).ok
        [fault] = verify_export(export, **signed.proof).faults
        assert cause in fault.message


def test_another_key_or_any_edit_of_a_checkpoint_fails(signed, tmp_path):
    file = signed.proof["checkpoint"]
    assert not signed.verify(checkpoint=file, public_key=keygen(tmp_path / "other")).ok
    text = file.read_text()
    for edited in (text.replace("time 2", "time 1"), text + "hash 0\n", text[:-20], ""):
        file.write_text(edited)
        assert [fault.sequence for fault in signed.verify(**signed.proof).faults] == [None]


def test_a_key_is_its_owners_alone_and_is_never_overwritten(signed, tmp_path):
    key = tmp_path / "firm.key"
    before = key.read_bytes()
    assert key.stat().st_mode & 0o777 == 0o600
    assert "never overwritten" in exdate("keygen", key, status=2).stderr
    assert "is a key" in signed.run("checkpoint", "--key", key, "--output", key, status=2).stderr
    with signed.refuses("cannot_write"):
        signed.export(key)
    (tmp_path / "new.pub").write_text("kept")
    with signed.refuses("key_exists"):
        keygen(tmp_path / "new")
    assert (key.read_bytes(), (tmp_path / "new").exists()) == (before, False)


def test_mixed_up_files_are_refused_by_name(signed, tmp_path):
    with pytest.raises(Refused, match="is a public key"):
        signed.checkpoint(signed.proof["public_key"], tmp_path / "out")
    with pytest.raises(Refused, match="is a private key"):
        signed.verify(checkpoint=signed.proof["checkpoint"], public_key=tmp_path / "firm.key")
    assert "--public-key: " in signed.run("verify", "--checkpoint", signed.proof["checkpoint"], status=2).stderr
    assert not (tmp_path / "out").exists()


def test_a_key_with_a_passphrase_needs_it(signed, tmp_path, monkeypatch):
    monkeypatch.setenv("EXDATE_KEY_PASSPHRASE", "long enough")
    public = keygen(tmp_path / "locked")
    signed.checkpoint(tmp_path / "locked", tmp_path / "out")
    assert signed.verify(checkpoint=tmp_path / "out", public_key=public).ok
    monkeypatch.delenv("EXDATE_KEY_PASSPHRASE")
    with pytest.raises(Refused, match="is encrypted"):
        signed.checkpoint(tmp_path / "locked", tmp_path / "out")


def test_a_restore_must_reach_the_expected_hash(signed, new_database, tmp_path):
    signed.close("2017-11-21")
    with Books(new_database(), tmp_path) as target:
        with target.refuses("export_falls_short"):
            target.restore(tmp_path / "journal.jsonl", expect=signed.status().hash)
        assert target.restore(tmp_path / "journal.jsonl", expect=signed.signed.hash).sequence > signed.signed.sequence


def test_an_export_is_recomputed_without_a_ledger(books, tmp_path):
    def inflate(record):
        if record["name"] == "TrueUpPosted":
            record["data"]["cash"][0][4][0] += 100
            record["data"]["cash"][0][5] -= 100

    books.case("estimate-floored-at-zero")
    (tmp_path / "forged").write_bytes(b"\n".join(rechained(books.journal_lines(), inflate)))
    (tmp_path / "empty").touch()
    assert verify_export(tmp_path / "forged").faults[0].sequence == books.events(kind="TrueUpPosted")[0].sequence
    assert verify_export(tmp_path / "empty").faults[0].sequence == 1

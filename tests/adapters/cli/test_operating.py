"""Commands end promptly and truthfully when the machine or the operator ends them."""

import codecs
import csv
import os
import signal
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Format
from tests.support import processes
from tests.support.terms import CONTRACTS, daily

# The command, with a pause at a step that it reports, so that a signal finds it in the middle of its work.
PAUSING = """
import sys, time
from exdate.adapters.cli import main, terminal
at = sys.argv.pop(1)
terminal.ProgressLine.__call__ = lambda self, step: step.startswith(at) and (print(flush=True), time.sleep(PAUSE))
main.main()
"""


def start_pausing(step, *words, seconds=60, **options):
    process = processes.start("-c", PAUSING.replace("PAUSE", str(seconds)), step, *words, **options)
    process.stdout.readline()
    return process


def with_output_closed(books, *words):
    with processes.start("-m", "exdate", *words, "--db", books.db) as process:
        process.stdout.close()
        assert "Traceback" not in process.stderr.read()
    return process.returncode


def test_rows_that_nobody_read_still_decide_the_exit_status(monkeypatch):
    reading, writing = os.pipe()
    os.close(reading)
    rows = (SimpleNamespace(n=n) for n in range(50_000))
    with open(writing, "w") as pipe:
        monkeypatch.setattr(sys, "stdout", pipe)
        console.write("rows", ["n"], rows, Format.csv, None)
    assert next(rows, None) is None


def test_a_closed_pipe_changes_no_exit_status_but_fails_a_backup(books):
    trade = "T,2019-03-04,A0000,ABC 2019-06,buy,11,50"
    books.given(contracts="ABC,future,00100,1000,,10", trades=trade, prices=daily("ABC 2019-06", 4, 51))
    books.close("2019-03-04")
    statement = books.file("statement", "value_date,account,amount\n2019-03-05,A0000,1")
    assert with_output_closed(books, "limits", "--format", "csv") == 1
    assert with_output_closed(books, "reconcile", statement) == 1
    assert with_output_closed(books, "verify", "--expect", "1" * 64) == 1
    assert [with_output_closed(books, "cash", "--format", form) for form in ("json", "xlsx")] == [0, 0]
    assert with_output_closed(books, "export") == 2


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=["Ctrl+C", "SIGTERM"])
def test_a_signal_ends_the_wait_for_another_writer(stored, number):
    stored.case("wharf-2017", "2017-11-16")

    def meanwhile(writer):
        with start_pausing("waiting", "close", "--through", "2017-11-29", "--db", stored.db, seconds=0) as waiting:
            time.sleep(0.3)
            waiting.send_signal(number)
            return waiting.communicate(timeout=20)[1], waiting.returncode

    said, status = stored.write(meanwhile)
    assert (status, said.endswith("Nothing was written to the ledger.\n")) == (128 + number, True), said


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("recomputing event 5", ["verify", "--db", "ledger.db"]),
        ("reading event 5", ["export", "out.jsonl", "--db", "ledger.db"]),
        ("replaying event 5", ["restore", "journal.jsonl", "--db", "new.db"]),
    ],
    ids=["verify", "export", "restore"],
)
def test_sigterm_leaves_no_scratch_file(books, tmp_path, step, words):
    books.case("wharf-2017").export(tmp_path / "journal.jsonl")
    before = set(tmp_path.rglob("*"))
    with start_pausing(step, *words, cwd=tmp_path, env=os.environ | {"TMPDIR": str(tmp_path)}) as process:
        assert {path for path in tmp_path.rglob("*") if not path.name.startswith("ledger.db")} - before
        process.terminate()
        assert process.communicate(timeout=20)[1] == "Stopped by SIGTERM. Nothing was written to the ledger.\n"
    assert set(tmp_path.rglob("*")) == before


def test_a_close_that_is_stopped_does_not_claim_that_nothing_was_written(books):
    books.case("wharf-2017", "2017-11-16")
    with start_pausing("posting 2017-11-20", "close", "--through", "2017-11-29", "--db", books.db) as process:
        process.send_signal(signal.SIGINT)
        assert "`exdate status` shows how far" in process.communicate(timeout=20)[1]
    assert (str(books.status().closed_through), books.verify().faults) == ("2017-11-17", ())


def test_a_full_temporary_folder_is_named_and_the_ledger_is_not_blamed(books, tmp_path):
    books.case("wharf-2017")
    (scratch := tmp_path / "scratch").mkdir()
    said = books.run("verify", status=2, largest_file=40_000, env={"TMPDIR": str(scratch)}).stderr
    assert f"the temporary folder {scratch} is full" in said and books.db not in said
    assert list(scratch.iterdir()) == []


def test_a_report_that_fails_on_an_edited_table_points_to_verify(books):
    with books.case("wharf-2017", "2017-11-16").sql() as connection:
        connection.exec_driver_sql("UPDATE entries SET series = 'XYZ 2017-12'")
    done = processes.run("-m", "exdate", "positions", "--db", books.db)
    assert done.returncode and "`exdate verify`" in done.stderr


LIMITED = """
import resource
from exdate.adapters.cli import main
from exdate.application.recording.commit import InputCommit
pages = int(open("/proc/self/statm").read().split()[0])
resource.setrlimit(resource.RLIMIT_AS, (pages * resource.getpagesize() + (400 << 20),) * 2)
InputCommit.accept = lambda *_: [bytearray(20 << 20) for _ in range(100)]
main.main()
"""


@pytest.mark.skipif(not Path("/proc/self/statm").exists(), reason="needs Linux's limit on memory")
def test_running_out_of_memory_is_said_plainly_and_leaves_nothing(books):
    done = processes.run("-c", LIMITED, "load", books.file("contracts", CONTRACTS), "--db", books.db)
    assert (done.returncode, done.stderr.partition(";")[0]) == (2, "error: out of memory")
    assert [path.name for path in books.folder.iterdir() if ".db" in path.name] == []


def test_a_csv_for_excel_has_a_byte_order_mark_and_the_plain_one_has_none(books, tmp_path):
    books.given(
        contracts=CONTRACTS, trades="T,2019-03-04,陳大文,ABC 2019-06,buy,1,50", prices=daily("ABC 2019-06", 4, 51)
    )
    books.close("2019-03-04")
    books.run("cash", "--output", tmp_path / "plain.csv")
    books.run("cash", "--output", tmp_path / "excel.csv", "--format", "excel-csv")
    plain = (tmp_path / "plain.csv").read_bytes()
    assert (tmp_path / "excel.csv").read_bytes() == codecs.BOM_UTF8 + plain
    [row] = csv.DictReader(plain.decode().splitlines())
    assert (row["date"], row["account"], books.reconcile(tmp_path / "excel.csv").breaks) == ("2019-03-04", "陳大文", ())

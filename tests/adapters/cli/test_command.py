"""The command as a user meets it."""

import json
import re

from exdate.adapters.cli.commands import demo
from exdate.adapters.cli.main import COMMANDS
from tests.support import processes
from tests.support.books import EXAMPLES, Books, exdate

CK = EXAMPLES / "ck-hutchison-2015" / "input"


def test_from_files_to_cash_with_data_on_standard_output_and_messages_on_standard_error(tmp_path):
    place = {"cwd": tmp_path, "env": {"EXDATE_DB": "books.db", "EXDATE_ACTOR": "clerk"}}
    loaded, closed = exdate("load", CK, **place), exdate("close", "--through", "2015-06-04", **place)
    assert (loaded.stdout, closed.stdout) == ("", "")
    assert "13 trades" in loaded.stderr and "Closed 2015-06-04" in closed.stderr
    assert "129,700.50" in exdate("--db", tmp_path / "books.db", "cash").stdout
    status = json.loads(exdate("status", "--format", "json", **place).stdout)
    last = json.loads(exdate("events", "--format", "json", **place).stdout)[-1]
    assert status == {"sequence": last["sequence"], "hash": last["hash"], "closed_through": "2015-06-04"}
    assert last["actor"] == "clerk"
    assert "Nothing changed" in exdate("load", CK, **place).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["books.db"]


def test_status_says_what_is_due_next_and_which_inputs_it_needs(books):
    books.load(*(path for path in CK.iterdir() if path.name != "share-trades.csv"))
    assert (
        "2015-06-03 cannot be closed. The days before" in books.run("close", "--through", "2015-06-04", status=2).stderr
    )
    text = " ".join(books.run("status").stdout.split())
    assert "Before 2015-06-03 can be closed" in text and "load the VWAP of 01113 on 2015-06-03" in text


def test_a_close_goes_on_when_nobody_reads_its_messages(books):
    books.load(CK)
    # A new interpreter, since it is Python's own ending that would complain of the closed pipe.
    with processes.start("-m", "exdate", "close", "--through", "2015-06-04", "--db", books.db, fresh=True) as closing:
        closing.stderr.close()
    assert (closing.returncode, str(books.status().closed_through)) == (0, "2015-06-04")


def test_the_demo_runs_twice_and_never_touches_a_real_ledger(tmp_path):
    real = Books(tmp_path / "exdate-demo.db", tmp_path)
    real.given(accounts="A,house")
    before = real.status()
    first, second = (exdate("demo", cwd=tmp_path, env={"EXDATE_DB": real.db}).stdout for _ in range(2))
    assert (first, real.status()) == (second, before)
    assert "exdate serve --db exdate-demo-2.db" in first
    assert len(first.splitlines()) <= 48 and max(map(len, first.splitlines())) <= 80
    for line in (line.split() for line in first.splitlines() if line.startswith("  exdate ") and "serve" not in line):
        assert exdate(*line[1:], "--db", tmp_path / "exdate-demo-2.db").stdout


def test_the_demo_is_the_worked_case():
    assert demo.CASE.resolve() / "input" == CK


def test_long_work_shows_its_progress_on_standard_error(books):
    """A colleague holds the write lock, so the load takes as long as this test likes."""
    books.load(CK / "accounts.csv")
    with books.sql() as colleague:
        colleague.exec_driver_sql("BEGIN IMMEDIATE")
        loading = processes.start("-m", "exdate", "load", CK, "--db", books.db)
        assert loading.stderr.readline().endswith(" s)\n")
    assert "13 trades" in loading.communicate()[1]


def test_help_lists_every_command_once_under_its_job():
    text = exdate("--help").stdout
    assert sorted(re.findall(r"(?m)^  ([a-z]+)  ", text)) == sorted(COMMANDS)
    assert text.index("Start:") < text.index("  demo ") < text.index("Record:") < text.index("  load ")

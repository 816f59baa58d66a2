"""Doubts at a terminal and in a script; and reports of what the ledger has never seen."""

import json
import os
import pty
import subprocess
import sys

import pytest

from tests.support.terms import CONTRACTS, daily

JUNE = "ABC 2019-06"


@pytest.fixture
def slip(books):
    books.given(contracts=CONTRACTS, trades=f"T1,2019-03-04,A,{JUNE},buy,3,50", prices=daily(JUNE, 4, 50))
    return books.file("prices", daily(JUNE, 5, 500))


def at_a_terminal(books, *words, typed, logged=False):
    """The exit status, and all that was said."""
    ours, theirs = pty.openpty()
    os.write(ours, typed)
    command = [sys.executable, "-m", "exdate", *map(str, words), "--db", books.db]
    done = subprocess.run(command, stdin=theirs, stderr=subprocess.PIPE if logged else theirs, timeout=60, check=False)
    os.set_blocking(ours, False)
    said = done.stderr if logged else os.read(ours, 10_000)
    os.close(ours)
    os.close(theirs)
    return done.returncode, " ".join(said.decode().split())


@pytest.mark.parametrize(("typed", "status", "recorded"), [(b"y\n", 0, ["confirmed"]), (b"\n", 2, [])])
def test_a_person_is_asked(books, slip, typed, status, recorded):
    code, said = at_a_terminal(books, "load", slip, typed=typed)
    assert (code, said.count("settles at 500"), said.count("[y/N]")) == (status, 1, 1)
    assert [row.status for row in books.doubts()] == recorded


def test_a_script_with_a_terminal_for_its_input_is_not_left_waiting(books, slip):
    code, said = at_a_terminal(books, "load", slip, typed=b"", logged=True)
    assert (code, "doubt: " in said, "[y/N]" in said) == (0, True, False)


def test_a_script_goes_on_unless_it_is_strict(books, slip):
    assert "settles at 500" in books.run("load", "--strict", slip, status=2).stderr
    books.run("load", slip)
    assert "2019-03-05 cannot be closed" in books.run("close", "--strict", "--through", "2019-03-05", status=2).stderr
    assert "settles at 500" in books.run("close", "--through", "2019-03-05").stderr
    (row,) = json.loads(books.run("doubts", "--format", "json").stdout)
    assert (row["date"], row["name"], row["line"], row["at_stake"]) == ("2019-03-05", "price_jump", 2, "1350000.00")


def test_a_report_says_that_it_has_never_seen_an_account_or_a_code(books, slip):
    done = books.run("positions", "--account", "Z")
    assert (done.stdout, "never seen the account Z" in done.stderr) == ("", True)
    done = books.run("cash", "--code", "ZZZ", "--format", "json")
    assert (json.loads(done.stdout), "never seen the code ZZZ" in done.stderr) == ([], True)


def test_an_account_or_code_with_nothing_to_show_is_still_known(books, slip):
    books.given(cash_entries="D1,2019-03-05,B,100", transfers=f"X1,2019-03-05,A,C,{JUNE},1,0")
    for query in ({"account": "A"}, {"account": "B"}, {"account": "C"}, {"code": "ABC"}):
        with books.report("cash", **query) as report:
            assert (list(report.rows), report.unseen) == ([], False)

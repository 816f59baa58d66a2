import sqlite3
from contextlib import closing
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from exdate.application.journal.locations import open_database
from exdate.application.journal.sqlite import SqliteFile, uri_of
from tests.support.books import Books


@pytest.mark.parametrize(
    "path", ["C:/books/a.db", r"d:\books\a.db", "C://books/a.db", r"\\host\share\a.db", "//host/a.db"]
)
def test_a_windows_path_is_a_file(path):
    assert isinstance(open_database(path), SqliteFile)


def test_a_network_path_has_no_host_in_its_uri(tmp_path):
    assert uri_of(PureWindowsPath(r"\\host\share\a b.db")) == "file:////host/share/a%20b.db"
    assert uri_of(PureWindowsPath("C:/books/a#1.db")) == "file:///C:/books/a%231.db"
    with closing(sqlite3.connect(uri_of(PurePosixPath(f"/{tmp_path}/a.db")), uri=True)):
        assert (tmp_path / "a.db").exists()


def test_a_ledger_works_under_a_drive_letter_and_odd_characters(tmp_path, monkeypatch):
    (tmp_path / "C:" / "帳簿 #1?").mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    books = Books("C:/帳簿 #1?/a%20.db", tmp_path)
    books.given(accounts="A,house")
    assert books.verify().ok and (tmp_path / books.db).exists()

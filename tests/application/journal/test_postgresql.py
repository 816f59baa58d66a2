"""A connection that is lost during a commit, and a streaming replica."""

import select
import socket
import tempfile
import threading
import time
from contextlib import contextmanager, suppress

import pytest
from sqlalchemy import make_url

from exdate import OutcomeUnknown, Refused
from exdate.application.journal import postgres as storage
from tests.adapters.web.conftest import served
from tests.support.books import Books, every_report
from tests.support.postgres import replica_of

SOCKET = ".s.PGSQL.5432"


@contextmanager
def losing_a_commit(url, delivered, stays_down=False):
    """The URL of a relay to the tests' own server, which drops the connection at the first COMMIT."""
    host, lost = make_url(url).query["host"], threading.Event()

    def relay(client):
        with client, socket.socket(socket.AF_UNIX) as server, suppress(OSError):
            server.connect(f"{host}/{SOCKET}")
            while not (stays_down and lost.is_set()):
                source = select.select([client, server], [], [])[0][0]
                if not (data := source.recv(1 << 16)):
                    return
                if source is client and b"COMMIT\0" in data and not lost.is_set():
                    if delivered:
                        server.sendall(data)
                        server.recv(1 << 16)
                    lost.set()
                    return
                (server if source is client else client).sendall(data)

    def accept():
        with suppress(OSError):
            while True:
                threading.Thread(target=relay, args=[listener.accept()[0]], daemon=True).start()

    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        listener.bind(f"{folder}/{SOCKET}")
        listener.listen()
        threading.Thread(target=accept, daemon=True).start()
        yield url.replace(host, folder)
        assert lost.is_set()


@pytest.fixture
def primary(new_postgres, tmp_path):
    with Books(new_postgres(), tmp_path) as ledger:
        yield ledger.case("wharf-2017", "2017-11-16")


def test_a_commit_whose_answer_is_lost_is_found_to_be_recorded(primary):
    with losing_a_commit(primary.db, delivered=True) as url, Books(url, primary.folder) as ledger:
        assert [str(day.date) for day in ledger.close("2017-11-20")] == ["2017-11-17", "2017-11-20"]
    assert primary.verify().ok


def test_a_commit_that_never_arrives_is_found_to_have_written_nothing(primary):
    with losing_a_commit(primary.db, delivered=False) as url, Books(url, primary.folder) as ledger:  # noqa: SIM117
        with primary.refuses("storage_failed") as problems:
            ledger.close("2017-11-17")
    assert "Nothing of this step was written" in problems[0].message


def test_a_commit_that_cannot_be_asked_about_is_called_unknown_and_is_safe_to_repeat(primary, monkeypatch):
    monkeypatch.setattr(storage, "SECONDS_TO_FIND_OUT", 0.3)
    with losing_a_commit(primary.db, delivered=True, stays_down=True) as url, Books(url, primary.folder) as ledger:  # noqa: SIM117
        with pytest.raises(OutcomeUnknown, match=r"unknown whether.*`exdate status`"):
            ledger.close("2017-11-17")
    assert (primary.close("2017-11-17"), str(primary.status().closed_through)) == ([], "2017-11-17")


def test_ctrl_c_is_not_hidden_by_a_clean_up_that_fails(primary):
    def interrupted(connection):
        try:
            raise KeyboardInterrupt
        finally:
            connection.exec_driver_sql("SELECT 1 / 0")

    with pytest.raises(KeyboardInterrupt):
        primary.database.write(interrupted)


@contextmanager
def replicated(url):
    host = make_url(url).query["host"]
    with replica_of(host) as replica:
        yield url.replace(host, make_url(replica).query["host"])


def test_reports_and_the_console_run_against_a_streaming_replica(primary):
    with replicated(primary.db) as url, Books(url, primary.folder) as replica, served(url) as client:
        assert every_report(replica) == every_report(primary)
        primary.close("2017-11-29")
        deadline = time.monotonic() + 60
        while replica.status() != primary.status():
            assert time.monotonic() < deadline, "the replica does not catch up"
            time.sleep(0.05)
        assert (every_report(replica), replica.verify().faults) == (every_report(primary), ())
        assert len(client.get("/api/cash").json()["rows"]) == len(primary.cash())
        assert [client.get(page).status_code for page in ("/", "/actions", "/reports/positions")] == [200] * 3
        with pytest.raises(Refused, match="record on its primary"):
            replica.given(closes="2017-12-01,00004,30")

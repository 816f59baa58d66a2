import gc
import itertools
import os
import shutil
import tempfile

import pytest

from tests.support import databases
from tests.support.books import Books, built_cases
from tests.support.postgres import MISSING, programs, server

MEMORY = "/dev/shm"
ROOM_NEEDED = 2 * 2**30

_numbers = itertools.count()


def pytest_configure(config):
    use_memory_for_temporary_files()
    state = tempfile.TemporaryDirectory(prefix="exdate-state-")  # or `verify` would keep its results in the home folder
    os.environ["EXDATE_STATE"] = state.name
    config.add_cleanup(state.cleanup)


def use_memory_for_temporary_files():
    """Where there is room, and TMPDIR names no other place."""
    if "TMPDIR" in os.environ or not os.access(MEMORY, os.W_OK):
        return
    if shutil.disk_usage(MEMORY).free > ROOM_NEEDED and not os.statvfs(MEMORY).f_flag & os.ST_NOEXEC:
        os.environ["TMPDIR"] = tempfile.tempdir = MEMORY


def pytest_collection_finish():
    """What is imported by now lives to the end, so the collector need not walk it again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def _copies_of_cases(request):
    # A test that patches exdate must see the patched code build its case.
    built_cases.begin_test(may_copy="monkeypatch" not in request.fixturenames)
    yield
    built_cases.begin_test(may_copy=False)


@pytest.fixture(scope="session")
def postgres():
    """The URL of a real server of our own."""
    if not programs():
        (pytest.fail if os.environ.get("EXDATE_NEEDS_POSTGRES") else pytest.skip)(MISSING)
    with server(**databases.SETTINGS) as url:
        yield url


@pytest.fixture
def new_postgres(postgres):
    """Makes empty databases, and gives their URLs."""
    made = []

    def create():
        made.append(databases.create_beside(postgres))
        return made[-1]

    yield create
    for url in made:
        databases.drop(url)


@pytest.fixture(params=["sqlite", "postgresql"])
def new_database(request, tmp_path):
    """Runs the test on both databases. Each call gives the location of an empty one."""
    if request.param == "postgresql":
        return request.getfixturevalue("new_postgres")
    return lambda: str(tmp_path / f"ledger-{next(_numbers)}.db")


@pytest.fixture
def books(tmp_path):
    return Books(tmp_path / "ledger.db", tmp_path)


@pytest.fixture
def stored(new_database, tmp_path):
    """Like `books`, on each database in turn."""
    with Books(new_database(), tmp_path) as ledger:
        yield ledger

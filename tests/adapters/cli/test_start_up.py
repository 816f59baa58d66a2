"""A command imports only what it uses. Each of these is a new interpreter."""

import pytest

from tests.support import processes
from tests.support.books import EXAMPLES, Books

LISTING = """
import atexit, sys
atexit.register(lambda: print(*sys.modules))
from exdate.adapters.cli.main import main
main()
"""
SLOW = {"cryptography", "numpy", "pypdfium2", "python_calamine", "xlrd", "fastapi", "jinja2", "rich"}
SLOW |= {"sqlalchemy.dialects.mssql.base", "sqlalchemy.dialects.oracle"}
POSTGRESQL = {"psycopg", "sqlalchemy.dialects.postgresql.base"}


def imported_by(*words):
    done = processes.run("-c", LISTING, *words, fresh=True)
    assert done.returncode == 0, done.stderr
    return set(done.stdout.splitlines()[-1].split())


def test_help_needs_no_database_library():
    assert imported_by("--help") & (SLOW | {"sqlalchemy", "pydantic"}) == set()


@pytest.mark.parametrize(
    ("words", "unused"),
    [(["close", "--through", "2017-11-17"], "exdate.adapters.tables.body"), (["positions"], "eventsourcing")],
    ids=["close", "positions"],
)
def test_a_command_on_sqlite_leaves_the_slow_libraries_out(books, words, unused):
    imported = imported_by(*words, "--db", books.case("wharf-2017", "2017-11-16").db)
    assert "sqlalchemy" in imported and imported & (SLOW | POSTGRESQL | {"holidays", unused}) == set()


def test_a_deferred_package_is_there_when_it_is_needed(new_postgres, tmp_path):
    with Books(new_postgres(), tmp_path) as ledger:
        imported = imported_by("load", EXAMPLES / "wharf-2017" / "input", "--db", ledger.db)
        assert imported & (SLOW | POSTGRESQL) == POSTGRESQL and len(ledger.close("2017-11-16")) > 0

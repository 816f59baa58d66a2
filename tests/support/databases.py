"""Makes, copies and drops the databases of tests. A location is a SQLite path or a URL of the tests' own server."""

import itertools
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path

from sqlalchemy import make_url

# No test stops the server, so it need not be ready for a crash. Compiling a query takes longer than running it.
SETTINGS = {"fsync": "off", "full_page_writes": "off", "autovacuum": "off", "jit": "off"}

_numbers = itertools.count()


def is_postgres(location):
    return location.startswith("postgres")


def create_beside(location):
    """The location of a new, empty database of the same kind, which lasts until it is dropped or the tests end."""
    name = f"ledger_{next(_numbers)}"
    if not is_postgres(location):
        return f"{_folder().name}/{name}.db"
    _administer(location, f"CREATE DATABASE {name}")
    return _with_database(location, name)


def is_empty(location):
    if not is_postgres(location):
        return Path(location).is_absolute() and not any(Path(location).parent.glob(f"{Path(location).name}*"))
    with _connect(location) as connection:
        changed = "SELECT 1 FROM pg_class WHERE relnamespace = 'public'::regnamespace UNION SELECT 1 FROM "
        changed += "pg_db_role_setting JOIN pg_database ON oid = setdatabase WHERE datname = current_database()"
        return connection.execute(changed).fetchone() is None


def copy(source, target):
    """Nobody may be using either."""
    if is_postgres(source):
        drop(target)
        _administer(source, f"CREATE DATABASE {make_url(target).database} TEMPLATE {make_url(source).database}")
    else:
        shutil.copy(source, target)


def empty(location):
    if is_postgres(location):
        with _connect(location) as connection:
            connection.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    else:
        for ending in ("", "-wal", "-shm"):
            with_ending = f"{location}{ending}"
            if os.path.exists(with_ending):
                os.remove(with_ending)


def drop(url):
    _administer(url, f"DROP DATABASE IF EXISTS {make_url(url).database} WITH (FORCE)")


@cache
def _folder():
    return tempfile.TemporaryDirectory(prefix="exdate-ledgers-")


def _with_database(url, name):
    return url.replace(f"/{make_url(url).database}?", f"/{name}?")


def _connect(url):
    import psycopg

    return psycopg.connect(url, autocommit=True)


def _administer(url, *statements):
    with _connect(_with_database(url, "postgres")) as connection:
        for statement in statements:
            connection.execute(statement)

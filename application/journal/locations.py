"""Tells a SQLite path from a database URL."""

import os
import re
from pathlib import Path

from sqlalchemy import exc, make_url

from exdate.application.journal.database import Database
from exdate.application.journal.postgres import Postgres
from exdate.application.journal.sqlite import SqliteFile
from exdate.domain.problems import Refused

# One letter before the colon is a Windows drive. A libpq string is no path either, and must not be shown as one.
_URL = re.compile(r"\s*[\w+]{2,}:/|.*\bpassword\s*=")


def open_database(location: str | os.PathLike[str]) -> Database:
    if not isinstance(location, str) or not _URL.match(location):
        return SqliteFile(Path(location))
    try:
        url = make_url(location.strip())
    except (exc.ArgumentError, ValueError):
        raise _bad_url("cannot be read") from None
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return SqliteFile(Path(url.database or ""))
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise _bad_url("names neither a SQLite file nor PostgreSQL")
    if location.count("@") > 1 and "@" in f"{url.host}{url.database}":
        raise _bad_url("has an @ in its password, which must be written %40")
    return Postgres(url)


def _bad_url(cause: str) -> Refused:
    # Never shown, since it may hold a password.
    return Refused.because("bad_url", f"the database URL {cause}; give a path, or postgresql://user@host/database")

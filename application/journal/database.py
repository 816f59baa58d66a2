"""Where a ledger lives, and its transactions: one writer at a time, and readers who see whole commits."""

import os
import re
import secrets
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, exc, make_url, text

from exdate.domain.problems import Refused

T = TypeVar("T")

WAIT_SECONDS = 3600  # for another writer
CACHE_KIB = 256 * 1024
WRITER_LOCK = 0x657864617465  # "exdate"


class StorageFailed(Refused):
    """The database could not be read or written."""


def open_database(location: str | os.PathLike[str]) -> "Database":
    """A SQLite path or a SQLAlchemy URL."""
    if not isinstance(location, str) or not re.match(r"\s*[\w+]+:/|.*\bpassword\s*=", location):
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


class Database:
    name: str  # safe to show

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self._failures("read"), self._begin_read() as connection:
            yield connection

    def write(self, work: Callable[[Connection], T], *, create: bool = False, keep: bool = True) -> T:
        """All or nothing, and durable on return. Without `keep` it is rolled back."""
        with self._failures("write to"):
            return self._write(work, create, keep)

    def dispose(self) -> None:
        pass

    def not_found(self) -> Refused:
        message = f"there is no ledger at {self.name}; check --db or EXDATE_DB, or start one with `exdate load`"
        return Refused.because("no_ledger", message)

    def _begin_read(self) -> Connection:
        raise NotImplementedError

    def _write(self, work: Callable[[Connection], T], create: bool, keep: bool) -> T:
        raise NotImplementedError

    def _explain(self, error: BaseException) -> str | None:
        """None if the error is not the database's."""
        raise NotImplementedError

    @contextmanager
    def _failures(self, verb: str) -> Iterator[None]:
        try:
            yield
        except Refused:
            raise
        except Exception as error:
            cause: BaseException | None = error
            while cause:  # SQLAlchemy and eventsourcing each wrap the driver's error
                if explanation := self._explain(cause):
                    ending = "" if verb == "read" else ". Nothing of this step was written"
                    problem = Refused.because("storage_failed", f"cannot {verb} {self.name}: {explanation}{ending}")
                    raise StorageFailed(problem.problems) from None
                cause = cause.__cause__
            raise


def _transact(connection: Connection, work: Callable[[Connection], T], keep: bool) -> T:
    with connection:
        result = work(connection)
        if keep:
            connection.commit()
        return result


class SqliteFile(Database):
    def __init__(self, path: Path) -> None:
        self.name, self.path = str(path), path.expanduser().absolute()
        self._engines: dict[tuple[Path, str], Engine] = {}

    def _begin(self, path: Path, mode: str, *statements: str) -> Connection:
        def connect() -> sqlite3.Connection:
            uri = f"{path.as_uri()}?{mode}"
            return sqlite3.connect(uri, uri=True, timeout=WAIT_SECONDS, isolation_level=None, check_same_thread=False)

        if (path, mode) not in self._engines:
            # No pool: the last connection to close folds the write-ahead log back into the one file.
            self._engines[path, mode] = create_engine("sqlite://", creator=connect, poolclass=NullPool)
        connection = self._engines[path, mode].connect()
        try:
            for statement in (f"PRAGMA cache_size = -{CACHE_KIB}", *statements):
                connection.exec_driver_sql(statement).close()
        except BaseException:
            connection.close()
            raise
        return connection

    def _begin_read(self) -> Connection:
        if not self.path.exists():
            raise self.not_found()
        begin = ("PRAGMA query_only = ON", "BEGIN", "SELECT 1 FROM sqlite_master LIMIT 1")
        if os.access(self.path, os.W_OK) and os.access(self.path.parent, os.W_OK):
            return self._begin(self.path, "mode=rw", *begin)
        # A read-only copy. Where it has no log, SQLite must be told not to make one.
        return self._begin(self.path, "mode=ro" if self._log().exists() else "immutable=1", *begin)

    def _write(self, work: Callable[[Connection], T], create: bool, keep: bool) -> T:
        stray_log = self._log_size() > 0
        if not self.path.exists():
            if not create:
                raise self.not_found()
            if stray_log:
                message = f"{self.name}-wal belongs to a ledger that was moved or deleted; move or delete it too"
                raise Refused.because("stray_log", message)
            with suppress(FileExistsError):  # another process was first, so join its ledger
                return self._create(work, keep)
        begin = ("PRAGMA journal_mode = WAL", "PRAGMA synchronous = FULL", "PRAGMA fullfsync = ON", "BEGIN IMMEDIATE")
        return _transact(self._begin(self.path, "mode=rw", *begin), work, keep)

    def _create(self, work: Callable[[Connection], T], keep: bool) -> T:
        """Builds the file under another name, so that a first load that fails leaves no ledger."""
        if not self.path.parent.is_dir():
            raise Refused.because("no_folder", f"cannot start a ledger at {self.name}: its folder does not exist")
        draft = self.path.with_name(f".{self.path.name}.{secrets.token_hex(4)}.draft")
        try:
            result = _transact(self._begin(draft, "mode=rwc", "PRAGMA journal_mode = MEMORY", "BEGIN"), work, keep)
            if keep:
                self._begin(draft, "mode=rwc", "PRAGMA journal_mode = WAL").close()
                _publish(draft, self.path)
            return result
        finally:
            draft.unlink(missing_ok=True)

    def _log(self) -> Path:
        real = self.path.resolve()
        return real.with_name(f"{real.name}-wal")

    def _log_size(self) -> int:
        try:
            return self._log().stat().st_size
        except FileNotFoundError:
            return 0

    def _explain(self, error: BaseException) -> str | None:
        if isinstance(error, OSError) and str(self.path.name) in str(error.filename):
            return error.strerror
        if not isinstance(error, sqlite3.Error):
            return None
        hints = {"disk": "; free some space and try again", "locked": "; another process is writing, so try again"}
        return str(error) + next((hint for word, hint in hints.items() if word in str(error)), "")


def _publish(draft: Path, path: Path) -> None:
    """Raises FileExistsError rather than replace a ledger."""
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    try:
        os.link(draft, path)
    except OSError:
        if path.exists():
            raise FileExistsError from None
        draft.rename(path)  # a file system without hard links
    if os.name == "posix":
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


class Postgres(Database):
    def __init__(self, url: URL) -> None:
        hidden = [key for key in url.query if "password" in key]
        self.name = url.difference_update_query(hidden).render_as_string(hide_password=True)
        self._secrets = [str(secret) for secret in (url.password, *(url.query[key] for key in hidden)) if secret]
        try:
            self._engine = create_engine(
                url.set(drivername="postgresql+psycopg"),
                client_encoding="utf8",
                pool_pre_ping=True,
                max_overflow=40,
                hide_parameters=True,
                connect_args={"prepare_threshold": None}
                | ({} if "connect_timeout" in url.query else {"connect_timeout": 15}),
            )
        except ImportError:
            message = "PostgreSQL needs its driver; install exdate with the `postgres` extra"
            raise Refused.because("driver_missing", message) from None

    def dispose(self) -> None:
        self._engine.dispose()

    def _begin_read(self) -> Connection:
        return self._engine.connect().execution_options(isolation_level="REPEATABLE READ", postgresql_readonly=True)

    def _write(self, work: Callable[[Connection], T], create: bool, keep: bool) -> T:
        def alone(connection: Connection) -> T:
            connection.execute(text(f"SELECT pg_advisory_xact_lock({WRITER_LOCK}::bigint)"))
            durable = "set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'"
            connection.execute(text(f"SELECT {durable}"))
            return work(connection)

        return _transact(self._engine.connect().execution_options(isolation_level="READ COMMITTED"), alone, keep)

    def _explain(self, error: BaseException) -> str | None:
        driver: Any = self._engine.dialect.loaded_dbapi
        if not isinstance(error, driver.Error):
            return None
        explanation = str(error).strip().split("\n")[0]
        for secret in self._secrets:
            explanation = explanation.replace(secret, "***")
        return explanation or type(error).__name__

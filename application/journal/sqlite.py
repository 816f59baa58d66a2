"""A ledger in a SQLite file."""

import os
import secrets
import shutil
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from pathlib import Path, PurePath
from typing import TypeVar

from sqlalchemy import Connection, Engine, NullPool, create_engine, exc

from exdate.application.journal.database import Database, OutcomeUnknown
from exdate.application.journal.read_only import ChangedWhileRead, beside, log_size, steady_source
from exdate.application.journal.scratch import SQLITE_NO_ROOM, temporary_room_advice
from exdate.domain.problems import Refused

T = TypeVar("T")

WAIT_SECONDS = 3600  # for another writer
SECONDS_A_TRY = 0.2  # SQLite does not hear Ctrl+C while it waits
CACHE_KIB = 256 * 1024
AMPLE_ROOM = 1 << 30  # bytes

READ = ("PRAGMA query_only = ON", "BEGIN", "SELECT 1 FROM sqlite_master LIMIT 1")
WRITE = (
    "PRAGMA journal_mode = WAL",
    "PRAGMA synchronous = FULL",
    "PRAGMA fullfsync = ON",
    "PRAGMA wal_autocheckpoint = 0",  # only the last connection to close may change the file: see read_only.py
    "PRAGMA secure_delete = OFF",  # some builds zero a dropped table, whose facts the journal keeps anyway
    "BEGIN IMMEDIATE",
)
# A page is one system call to the log and another to the file, and a close writes tens of megabytes.
CREATE = ("PRAGMA page_size = 16384", "PRAGMA journal_mode = MEMORY", "BEGIN")
# What a reader without write permission meets while a writer is setting up the log's index.
NOT_READY = (sqlite3.SQLITE_READONLY_RECOVERY, sqlite3.SQLITE_READONLY_CANTINIT, sqlite3.SQLITE_READONLY_CANTLOCK)

DAMAGED = (
    "the file is damaged. Keep it, and restore the latest export into a new file. "
    "Unless `exdate export` is what failed, try it on this one first, since its journal may be whole"
)
ADVICE = {
    sqlite3.SQLITE_BUSY: "another process is writing, so try again",
    sqlite3.SQLITE_CORRUPT: DAMAGED,
    sqlite3.SQLITE_NOTADB: "check --db. If this was a ledger it is damaged; restore an export into a new file",
    sqlite3.SQLITE_IOERR: "check the disk",
    sqlite3.SQLITE_CANTOPEN: "check that it is a file, and that you may open it and its folder",
    sqlite3.SQLITE_READONLY: "you need write permission on it, its folder, and any -wal and -shm files beside it",
}


class SqliteFile(Database):
    def __init__(self, path: Path) -> None:
        self.name, self.path = str(path), path.expanduser().absolute()
        self.address = os.path.realpath(self.path)

    def is_writable(self, connection: Connection | None = None) -> bool:
        return os.access(self.path, os.W_OK) and os.access(self.path.resolve().parent, os.W_OK)

    @contextmanager
    def _read(self) -> Iterator[Connection]:
        if not self.path.exists():
            raise self.not_found()
        if self.is_writable():
            with _begin(self.path, "mode=rw", *READ) as connection:
                yield connection
        else:
            with steady_source(self.path) as source, _begin(source.path, source.mode, *READ) as connection:
                yield connection

    def _write(self, work: Callable[[Connection], T], create: bool, keep: bool) -> T:
        stray_log = log_size(self.path) > 0
        if not self.path.exists():
            if not create:
                raise self.not_found()
            if stray_log:
                message = f"{self.name}-wal belongs to a ledger that was moved or deleted; move or delete it too"
                raise Refused.because("stray_log", message)
            with suppress(FileExistsError):  # another process was first, so join its ledger
                return self._create(work, keep)
        if not self.is_writable():  # SQLite would first make a log that the ledger's owner cannot write
            raise self._failed("you need write permission on it and on its folder", writing=True)
        with _begin(self.path, "mode=rw", *WRITE) as connection:
            result = work(connection)
            if keep:
                self._commit(connection)
            return result

    def _commit(self, connection: Connection) -> None:
        self.has_committed = True
        try:
            connection.commit()
        except exc.DBAPIError as error:
            if _code_of(error.orig) == sqlite3.SQLITE_IOERR_FSYNC:  # the commit is in the log, and may be found there
                raise OutcomeUnknown(self.name, "the disk failed during the commit") from None
            raise

    def _create(self, work: Callable[[Connection], T], keep: bool) -> T:
        """Builds the file under another name, so that a first load that fails leaves no ledger."""
        if not self.path.parent.is_dir():
            raise Refused.because("no_folder", f"cannot start a ledger at {self.name}: its folder does not exist")
        draft = self.path.with_name(f".{self.path.name}.{secrets.token_hex(4)}.draft")
        try:
            with _begin(draft, "mode=rwc", *CREATE) as connection:
                result = work(connection)
                if keep:
                    connection.commit()
            if keep:
                _begin(draft, "mode=rwc", "PRAGMA journal_mode = WAL").close()
                self._publish(draft)
            return result
        finally:
            for ending in ("", "-journal", "-wal", "-shm"):
                with suppress(OSError):
                    beside(draft, ending).unlink()

    def _publish(self, draft: Path) -> None:
        """Raises FileExistsError rather than replace a ledger."""
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        self.has_committed = True
        try:
            os.link(draft, self.path)
        except OSError:
            if self.path.exists():
                raise FileExistsError from None
            draft.rename(self.path)  # a file system without hard links
        if os.name == "posix":
            folder = os.open(self.path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            except OSError as error:
                raise OutcomeUnknown(self.name, f"its folder could not be synced ({error.strerror})") from None
            finally:
                os.close(folder)

    def _explain(self, error: BaseException, writing: bool) -> str | None:
        if isinstance(error, ChangedWhileRead):
            return "another program changed it during this command. Discard what was printed, and run it again"
        if isinstance(error, OSError) and str(self.path.name) in str(error.filename):
            return error.strerror
        if not isinstance(error, sqlite3.Error):
            return None
        if isinstance(error, sqlite3.OperationalError) and not _code_of(error):  # the driver's own, for bad UTF-8
            return f"a stored text cannot be decoded; {DAMAGED}"
        if _code_of(error) in SQLITE_NO_ROOM:
            return f"{error}; {self._where_room_lacks(writing)}"
        advice = ADVICE.get(_code_of(error) & 0xFF)
        return f"{error}; {advice}" if advice else str(error)

    def _where_room_lacks(self, writing: bool) -> str:
        """SQLite does not say which file it failed to write. It sorts in the temporary folder."""
        if not writing:
            return temporary_room_advice()
        advice = "free some space on its disk, or raise your quota, and try again"
        with suppress(OSError):
            temporary = os.environ.get("SQLITE_TMPDIR") or os.environ.get("TMPDIR") or "/var/tmp"
            if shutil.disk_usage(temporary).free < min(AMPLE_ROOM, shutil.disk_usage(self.path.parent).free):
                return f"the temporary folder {temporary} has less room than the ledger's disk; {advice}, or set TMPDIR"
        return advice


def uri_of(path: PurePath) -> str:
    """SQLite takes no host in a URI, so a network path keeps its two slashes after an empty one."""
    uri = path.as_uri()
    return uri if uri.startswith("file:///") else f"file:////{uri.removeprefix('file://')}"


_opening: ContextVar[str] = ContextVar("opening")


def connect(path: Path, mode: str) -> Connection:
    _opening.set(f"{uri_of(path)}?{mode}")
    return _engine().connect()


@cache
def _engine() -> Engine:
    """One for every file, since an engine keeps the statements that it has compiled."""

    def open_file() -> sqlite3.Connection:
        uri = _opening.get()
        return sqlite3.connect(uri, uri=True, timeout=SECONDS_A_TRY, isolation_level=None, check_same_thread=False)

    # No pool: the last connection to close folds the write-ahead log back into the one file.
    return create_engine("sqlite://", creator=open_file, poolclass=NullPool)


def _begin(path: Path, mode: str, *statements: str) -> Connection:
    deadline = time.monotonic() + WAIT_SECONDS
    while True:
        try:
            return _try_to_begin(path, mode, statements)
        except exc.OperationalError as error:
            code = _code_of(error.orig)
            if not (code & 0xFF == sqlite3.SQLITE_BUSY or code in NOT_READY) or time.monotonic() > deadline:
                raise
            time.sleep(0.01)


def _try_to_begin(path: Path, mode: str, statements: tuple[str, ...]) -> Connection:
    connection = connect(path, mode)
    try:
        for statement in (f"PRAGMA cache_size = -{CACHE_KIB}", *statements):
            connection.exec_driver_sql(statement).close()
    except BaseException:
        connection.close()
        raise
    return connection


def _code_of(error: BaseException | None) -> int:
    return getattr(error, "sqlite_errorcode", 0)

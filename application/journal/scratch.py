"""Temporary folders, which are removed however the work ends."""

import errno
import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from exdate.application.journal.database import StorageFailed, causes
from exdate.domain.problems import Refused

# A quota or a limit on a file's size reaches SQLite as a failed write, not as a full disk.
SQLITE_NO_ROOM = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE)
NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def temporary_folder() -> tempfile.TemporaryDirectory[str]:
    try:
        return tempfile.TemporaryDirectory(prefix="exdate-", ignore_cleanup_errors=True)
    except OSError:
        raise no_temporary_room() from None


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with temporary_folder() as folder, filling_scratch():
        yield Path(folder)


@contextmanager
def filling_scratch() -> Iterator[None]:
    """For work that writes to the temporary folder alone, so that a failed write is not blamed on the ledger."""
    try:
        yield
    except Exception as error:
        if any(map(_lacks_room, causes(error))):
            raise no_temporary_room() from None
        raise


def no_temporary_room() -> Refused:
    return StorageFailed.because("no_temporary_room", f"{temporary_room_advice()}. The ledger is unchanged")


def temporary_room_advice() -> str:
    folder = tempfile.tempdir or os.environ.get("TMPDIR") or "of this system"
    return f"the temporary folder {folder} is full or cannot be written; free some space there, or set TMPDIR"


def _lacks_room(error: BaseException) -> bool:
    if isinstance(error, OSError):
        return error.errno in NO_ROOM
    return getattr(error, "sqlite_errorcode", None) in SQLITE_NO_ROOM

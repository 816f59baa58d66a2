"""How to read a SQLite file that this user may not write, while another user may be writing it.

SQLite's own readers create the `-wal` and `-shm` files. This one either cannot, or would own them and so lock the
writer out. It therefore joins a log only when one is there, and otherwise reads the main file, held still.
"""

import os
import shutil
import struct
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from exdate.application.journal.scratch import filling_scratch, temporary_folder

CAN_LOCK = sys.platform == "linux"
SHARED_LOCK_START, SHARED_LOCK_LENGTH = 0x40000002, 510  # fixed by SQLite's file format
LOG_HEADER = 32  # bytes, which change whenever the log starts again
CLOCK_TICK = 0.02  # seconds within which two writes may get the same file time


class Source(NamedTuple):
    path: Path
    mode: str  # of a SQLite URI


class ChangedWhileRead(Exception):
    """Another program wrote to the main file in spite of the lock."""


def beside(path: Path, ending: str) -> Path:
    real = path.resolve()
    return real.with_name(real.name + ending)


def log_size(path: Path) -> int:
    try:
        return beside(path, "-wal").stat().st_size
    except FileNotFoundError:
        return 0


@contextmanager
def steady_source(path: Path) -> Iterator[Source]:
    with _shared_lock(path) as locked:
        if locked and not log_size(path) and not beside(path, "-journal").exists():
            # Our writers move their log into this file only under an exclusive lock, which they cannot get now.
            before = _written(path)
            try:
                yield Source(path, "immutable=1")
            finally:
                if _written(path) != before:
                    raise ChangedWhileRead
        elif locked and log_size(path) and os.access(beside(path, "-shm"), os.R_OK):
            yield Source(path, "mode=ro&readonly_shm=1")  # under the lock, the log cannot be deleted
        else:
            with temporary_folder() as folder:
                yield Source(_copy(path, Path(folder) / "copy.db"), "mode=rw")


@contextmanager
def _shared_lock(path: Path) -> Iterator[bool]:
    """The lock that SQLite's readers hold, but tied to one open file, so that no other thread's close lifts it."""
    with path.open("rb") as file:
        locked = False
        if sys.platform == "linux" and CAN_LOCK:
            import fcntl

            lock = struct.pack("hhqqi4x", fcntl.F_RDLCK, os.SEEK_SET, SHARED_LOCK_START, SHARED_LOCK_LENGTH, 0)
            try:
                locked = bool(fcntl.fcntl(file, fcntl.F_OFD_SETLKW, lock))
            except OSError:  # a file system without locks
                locked = False
        yield locked


def _copy(path: Path, copy: Path) -> Path:
    """Tries until the file and its log are copied with no checkpoint in between."""
    while True:
        before = _written(path), _log_header(path)
        time.sleep(CLOCK_TICK)
        with filling_scratch():
            shutil.copyfile(path, copy)
            for ending in ("-wal", "-journal"):
                try:
                    shutil.copyfile(beside(path, ending), beside(copy, ending))
                except FileNotFoundError:
                    beside(copy, ending).unlink(missing_ok=True)
        if (_written(path), _log_header(path)) == before:
            return copy


def _written(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


def _log_header(path: Path) -> bytes:
    try:
        with beside(path, "-wal").open("rb") as log:
            return log.read(LOG_HEADER)
    except FileNotFoundError:
        return b""

"""Writes a file whole or not at all."""

import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from exdate.domain.problems import Place, Refused

SQLITE_HEADER = b"SQLite format 3\x00"
KEY_HEADER = re.compile(rb"-----BEGIN [A-Z ]*KEY-----")


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    try:
        if path.exists() and not path.is_file():  # a pipe or a device; a folder fails here
            with path.open("wb") as file:
                yield file
            return
        _spare(path)
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{secrets.token_hex(4)}.draft")
        try:
            with draft.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise Refused.because("cannot_write", f"cannot be written: {error.strerror}", Place(str(path))) from None


def _spare(path: Path) -> None:
    """What cannot be made again is never replaced."""
    if path.exists():
        with path.open("rb") as file:
            start = file.read(64)
        if start.startswith(SQLITE_HEADER):
            raise Refused.because("cannot_write", "is a database; write to another file", Place(str(path)))
        if KEY_HEADER.match(start):
            raise Refused.because("cannot_write", "is a key; write to another file", Place(str(path)))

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
# Evidence, which gives way to a later file of its own kind alone.
EVIDENCE = {
    "a whole export": re.compile(rb'\{"hash":"[0-9a-f]{64}","record":\{"sequence":1,'),
    "a checkpoint": re.compile(rb"exdate checkpoint "),
}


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
            _spare_evidence(path, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise Refused.because("cannot_write", f"cannot be written: {error.strerror}", Place(str(path))) from None


def _spare(path: Path) -> None:
    """What cannot be made again is never replaced."""
    start = _start_of(path)
    if start.startswith(SQLITE_HEADER):
        raise Refused.because("cannot_write", "is a database; write to another file", Place(str(path)))
    if KEY_HEADER.match(start):
        raise Refused.because("cannot_write", "is a key; write to another file", Place(str(path)))


def _spare_evidence(path: Path, draft: Path) -> None:
    if (kind := _evidence_in(path)) and _evidence_in(draft) != kind:
        raise Refused.because("cannot_write", f"is {kind}, and this is not; write to another file", Place(str(path)))


def _evidence_in(path: Path) -> str | None:
    start = _start_of(path)
    return next((kind for kind, pattern in EVIDENCE.items() if pattern.match(start)), None)


def _start_of(path: Path) -> bytes:
    if not path.is_file():
        return b""
    with path.open("rb") as file:
        return file.read(128)

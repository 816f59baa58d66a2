"""An event as the journal stores it.

A stored line is `{"hash":"<64 hex digits>","record":<body>}`. The hash is the SHA-256 of the body's
bytes, and each body names the hash before it. `docs/journal.md` states this for good.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from exdate.domain.events.catalogue import EVENTS
from exdate.domain.events.clearing import DayClosed
from exdate.domain.events.event import Event
from exdate.domain.events.inputs import InputsAccepted, LedgerOpened
from exdate.domain.problems import Refused

FORMAT = 2
NO_HASH = "0" * 64  # before the first event
RESTORE = "restore an export into a new database, and keep this copy as evidence"

_OPENING, _BETWEEN, _DATA = b'{"hash":"', b'","record":', b',"data":'
_HASH_END = len(_OPENING) + len(NO_HASH)
_BODY_START = _HASH_END + len(_BETWEEN)


class Envelope(NamedTuple):
    sequence: int
    name: str
    version: int
    previous: str
    time: str  # UTC, ISO 8601 to the microsecond
    actor: str
    reason: str | None
    source: str | None
    source_sha256: str | None


class Record(NamedTuple):
    envelope: Envelope
    event: Event
    hash: str

    @property
    def sequence(self) -> int:
        return self.envelope.sequence

    @property
    def ends_a_commit(self) -> bool:
        return isinstance(self.event, DayClosed | InputsAccepted)


class Broken(Refused):
    """The journal is not as it was written."""

    def __init__(self, sequence: int, cause: str, advice: str = RESTORE) -> None:
        self.sequence, self.cause = sequence, cause
        message = f"event {sequence} {cause}; {advice}"
        super().__init__(Refused.because("journal_broken", message).problems)


def newer(what: str, way_out: str = "") -> Refused:
    message = f"this ledger was written by a newer exdate ({what}); upgrade exdate to open it"
    return Refused.because("newer_format", f"{message}. {way_out}" if way_out else message)


def seal(envelope: Envelope, event: Event) -> tuple[Record, bytes]:
    header = json.dumps(envelope._asdict(), ensure_ascii=False, separators=(",", ":")).encode()
    body = b"".join((header[:-1], _DATA, event.model_dump_json().encode(), b"}"))
    digest = hashlib.sha256(body).hexdigest()
    return Record(envelope, event, digest), b"".join((_OPENING, digest.encode(), _BETWEEN, body, b"}"))


def unseal(line: bytes, sequence: int) -> Record:
    """Raises Broken unless the line is whole and is that sequence's."""
    digest = hashlib.sha256(memoryview(line)[_BODY_START:-1]).hexdigest()
    if line[:_BODY_START] != _OPENING + digest.encode() + _BETWEEN or not line.endswith(b"}}"):
        raise Broken(sequence, "does not match its hash")
    try:
        data = line.index(_DATA)  # inside a JSON string its quotes would be escaped
        envelope = Envelope(**json.loads(line[_BODY_START:data] + b"}"))
        if not all(map(isinstance, envelope, Envelope.__annotations__.values())):
            raise TypeError
        if sequence == 1 and envelope.sequence > 1:
            raise Broken(1, f"is missing: this starts at {envelope.sequence}. Put a part after the parts before it")
        if envelope.sequence != sequence:
            raise Broken(sequence, f"is missing or out of order: event {envelope.sequence} stands in its place")
        kind = EVENTS.get(envelope.name)
        if kind is None or envelope.version > kind.version:
            raise newer(f"event {sequence} is version {envelope.version} of {envelope.name}")
        event = kind.model_validate_json(line[data + len(_DATA) : -2])
    except (ValueError, TypeError, KeyError):
        raise Broken(sequence, "cannot be read as an event") from None
    if isinstance(event, LedgerOpened) and event.format > FORMAT:
        raise newer(f"format {event.format}, where this release reads up to {FORMAT}")
    return Record(envelope, event, digest)


def chained(
    lines: Iterable[bytes], after: int = 0, previous: str = NO_HASH, *, to_the_end: bool = True
) -> Iterator[tuple[Record, bytes]]:
    """Raises Broken at the first line that does not follow from the one before."""
    record = None
    for sequence, line in enumerate(lines, after + 1):
        record = unseal(line, sequence)
        if record.envelope.previous != previous:
            raise Broken(max(sequence - 1, 1), f"does not have the hash that event {sequence} names as its previous")
        if isinstance(record.event, LedgerOpened) != (sequence == 1):
            raise Broken(sequence, "is out of place: a journal begins with LedgerOpened, once")
        previous = record.hash
        yield record, line
    if to_the_end and record and not record.ends_a_commit:
        raise Broken(record.sequence + 1, "is missing: the journal ends in the middle of a load or a close")


@contextmanager
def applying(record: Record) -> Iterator[None]:
    """A forged event can have a true hash and still make no sense, as with columns of unequal lengths."""
    try:
        yield
    except (ValueError, LookupError, ArithmeticError, TypeError, NotImplementedError, StopIteration):
        raise Broken(record.sequence, "is not one that a ledger could have written") from None


def head_of(line: bytes) -> str:
    return line[len(_OPENING) : _HASH_END].decode(errors="replace")

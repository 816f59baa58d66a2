"""The state of the chain, and of its last verification.

`verify` writes nothing to a ledger, so its result is kept in the user's own state folder. It is a reminder for
operators and no evidence: whoever can write there can change it.
"""

import datetime as dt
import hashlib
import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pydantic import TypeAdapter
from sqlalchemy import Connection

from exdate.application.audit.results import Verification
from exdate.application.books import Books
from exdate.application.journal import guards, schema
from exdate.projections.journal import stream
from exdate.projections.journal.records import NO_HASH, Broken, chained


@dataclass(frozen=True)
class LastVerification:
    time: dt.datetime
    actor: str
    sequence: int
    hash: str
    faults: tuple[str, ...]


@dataclass(frozen=True)
class ChainState:
    sequence: int
    hash: str
    faults: tuple[str, ...]  # that show without a replay
    last_verification: LastVerification | None

    @property
    def events_unverified(self) -> int:
        return max(self.sequence - (self.last_verification.sequence if self.last_verification else 0), 0)


def chain_state(books: Books) -> ChainState:
    """Costs the same however long the journal is."""
    last = _recalled(books)
    with books.journal() as connection:
        sequence, faults = stream.last_sequence(connection), []
        try:
            before = max(sequence - 1, 0)
            list(chained(stream.lines(connection, before), before, stream.hash_at(connection, before) or NO_HASH))
        except Broken as broken:
            faults.append(f"event {broken.sequence} {broken.cause}")
        if cut := schema.cut_short(connection):
            faults.append(f"event {cut.sequence} {cut.cause}")
        if names := guards.missing(connection):
            faults.append(guards.describe(names))
        if last and _is_gone(connection, last):
            faults.append(f"event {last.sequence} is not the one that was verified: the journal was cut or replaced")
        return ChainState(sequence, stream.hash_at(connection, sequence) or NO_HASH, tuple(faults), last)


def lost_since_verified(books: Books) -> list[str]:
    """Warnings, to be asked for before a new verification takes the place of the last."""
    last = _recalled(books)
    with books.journal() as connection:
        if not (last and _is_gone(connection, last)):
            return []
    return [
        f"the journal was cut or replaced since {last.time:%Y-%m-%d %H:%M} UTC, when its event {last.sequence} was "
        f"verified with the hash {last.hash}. Unless that was meant, restore an export that reaches this hash"
    ]


def _is_gone(connection: Connection, last: LastVerification) -> bool:
    return bool(last.sequence) and stream.hash_at(connection, last.sequence) != last.hash


def remember(books: Books, found: Verification) -> None:
    last = LastVerification(
        time=dt.datetime.now(dt.UTC),
        actor=books.actor,
        sequence=found.sequence,
        hash=found.hash,
        faults=tuple(fault.message for fault in found.faults),
    )
    with suppress(OSError, RuntimeError, ValueError):  # an auditor may have no home folder to write to
        file = _file_of(books)
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(TypeAdapter(LastVerification).dump_json(last))


def _recalled(books: Books) -> LastVerification | None:
    try:
        return TypeAdapter(LastVerification).validate_json(_file_of(books).read_bytes())
    except (OSError, RuntimeError, ValueError):
        return None


def _file_of(books: Books) -> Path:
    state = os.environ.get("XDG_STATE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".local" / "state"
    name = hashlib.sha256(os.fsencode(books.database.address)).hexdigest()[:32]
    return Path(os.environ.get("EXDATE_STATE") or Path(state) / "exdate") / f"verified-{name}.json"

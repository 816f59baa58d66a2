"""Checks the chain, decides everything again into scratch tables, and holds the ledger against those."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from sqlalchemy import Connection, insert

from exdate.application.audit.copies import of_an_export
from exdate.application.audit.decisions import DecisionCheck
from exdate.application.audit.results import Checkpoint, Fault, Verification
from exdate.application.audit.tables import journal_faults, table_faults
from exdate.application.journal import alterations, schema
from exdate.application.journal.scratch import scratch_folder
from exdate.application.journal.sqlite import connect
from exdate.application.journal.store import Journal
from exdate.application.journal.writer import ShowProgress
from exdate.domain.events.clearing import DayClosed
from exdate.projections.journal import stream
from exdate.projections.journal.records import NO_HASH, Broken, Record, applying, chained
from exdate.projections.tables import schema as t


class Expected(NamedTuple):
    """What was known of the journal beforehand."""

    hash: str | None = None
    checkpoint: Checkpoint | None = None
    faults: Sequence[Fault] = ()  # of a checkpoint that cannot be believed


def verify(ledger: Connection, expected: Expected, progress: ShowProgress) -> Verification:
    """Reads `ledger` and never writes to it."""
    condition = schema.condition(ledger)
    # Projections of another version are read by nothing, and those that are behind need only be right so far.
    current = schema.projections_are_current(ledger, schema.table_names(ledger))
    misshapen = alterations.misshapen(
        ledger, [*alterations.BOOKKEEPING, *(t.metadata.sorted_tables if current else ())]
    )
    current = current and not misshapen
    behind_at = schema.projected_sequence(ledger) if current and condition == "behind" else None
    with _scratch() as scratch, ledger:  # the ledger may attach the file, and must let go of it first
        replay = _Replay(DecisionCheck(ledger, scratch, Journal(ledger).snapshot() if current else None), expected)
        so_far = None
        for record in replay.through(chained(stream.lines(ledger)), progress):
            if record.sequence == behind_at and record.ends_a_commit and not replay.faults:
                replay.again.complete_tables()
                so_far = list(table_faults(ledger, scratch, attach=False))
        if not replay.faults:
            progress("comparing the projections")
            replay.faults += replay.again.snapshot_faults()
            if current and condition != "cut":
                replay.again.complete_tables()
                replay.faults += table_faults(ledger, scratch) if so_far is None else so_far
        if dropped := schema.dropped_tables(ledger):
            message = f"the projections lack the table {', '.join(dropped)}; `exdate rebuild` mends it"
            replay.faults.append(Fault(None, message))
        replay.faults += (
            Fault(None, f"the table {name} lacks a column; `exdate rebuild` mends it") for name in misshapen
        )
        replay.faults += (Fault(None, hook.fault) for hook in alterations.hooks(ledger))
        replay.faults += journal_faults(ledger, replay.names if replay.is_whole else None)
        return replay.result(projections=current)


def verify_export(lines: Iterable[bytes], expected: Expected, progress: ShowProgress) -> Verification:
    with _scratch() as scratch:
        Journal(scratch, create=True)

        def stored() -> Iterator[tuple[Record, bytes]]:
            for record, line in chained(of_an_export(lines)):
                row = {"originator_version": record.sequence, "topic": record.envelope.name, "state": line}
                scratch.execute(insert(stream.journal), row | {"originator_id": stream.STREAM.bytes})
                yield record, line

        replay = _Replay(DecisionCheck(scratch, scratch, None), expected)
        for _ in replay.through(stored(), progress):
            pass
        return replay.result(projections=False)


class _Replay:
    def __init__(self, again: DecisionCheck, expected: Expected) -> None:
        self.again, self._expected = again, expected
        self.faults: list[Fault] = []
        self.names: list[str] = []  # of the events, in order
        self.is_whole = False
        self._head = NO_HASH
        self._expected_at: int | None = None
        self._hash_at_checkpoint: str | None = None
        self._closed_at: dict[dt.date, int] = {}

    def through(self, records: Iterable[tuple[Record, bytes]], progress: ShowProgress) -> Iterator[Record]:
        try:
            for record, _ in records:
                progress(f"recomputing event {record.sequence:,}")
                self._take(record)
                yield record
            if not self.names:
                raise Broken(1, "is missing: the journal is empty")
            self.is_whole = True
        except Broken as broken:
            self.faults.append(Fault(broken.sequence, f"event {broken.sequence} {broken.cause}"))

    def result(self, projections: bool) -> Verification:
        faults = [*self.faults, *self._expected.faults, *self._unmet()]
        faults.sort(key=lambda fault: (fault.sequence is None, fault.sequence))
        return Verification(
            sequence=len(self.names),
            hash=self._head,
            decisions=self.again.decisions,
            faults=tuple(faults),
            expected_at=self._expected_at,
            checkpoint=self._expected.checkpoint,
            projections_compared=projections,
        )

    def _take(self, record: Record) -> None:
        self.names.append(record.envelope.name)
        self._head = record.hash
        if record.hash == self._expected.hash:
            self._expected_at = record.sequence
        if self._expected.checkpoint and record.sequence == self._expected.checkpoint.sequence:
            self._hash_at_checkpoint = record.hash
        if not self.faults:  # after one, only the chain can still be followed
            with applying(record):
                self.faults += self.again.take(record)
        self._note_close(record)

    def _note_close(self, record: Record) -> None:
        event = record.event
        if isinstance(event, DayClosed):
            # A day that was reopened is closed again by the rules, and so with no fault before it.
            if self.faults and event.date in self._closed_at and not self._reopened_since(self._closed_at[event.date]):
                first = self._closed_at[event.date]
                message = f"event {record.sequence} closes {event.date} twice: event {first} had already closed it"
                self.faults.append(Fault(record.sequence, f"{message}, so that day's postings may be doubled"))
            self._closed_at[event.date] = record.sequence

    def _reopened_since(self, sequence: int) -> bool:
        return "DaysReopened" in self.names[sequence:]

    def _unmet(self) -> Iterator[Fault]:
        expect, signed = self._expected.hash, self._expected.checkpoint
        if expect and self._expected_at is None:
            yield Fault(None, f"no event has the expected hash {expect}: the journal was cut or rewritten")
        if signed and self._hash_at_checkpoint is None:
            message = f"the checkpoint signs event {signed.sequence}, but the chain ends at event {len(self.names)}"
            yield Fault(len(self.names) + 1, f"{message}: the journal was cut, or is older or another ledger's")
        elif signed and self._hash_at_checkpoint != signed.hash:
            message = f"event {signed.sequence} does not have the hash that the checkpoint signs"
            yield Fault(signed.sequence, f"{message}: it or an earlier event was rewritten, or this is another ledger")


@contextmanager
def _scratch() -> Iterator[Connection]:
    with scratch_folder() as folder, connect(folder / "replay.db", "mode=rwc") as connection:
        for pragma in ("journal_mode = OFF", "synchronous = OFF", "cache_size = -262144"):
            connection.exec_driver_sql(f"PRAGMA {pragma}").close()
        connection.exec_driver_sql("BEGIN")
        t.metadata.create_all(connection, checkfirst=False)
        yield connection

"""Replays the journal into scratch tables, deciding everything again, and compares."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import zip_longest
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, NullPool, Table, create_engine, func, inspect, select

from exdate.application.closing import decide
from exdate.application.corrections import consequences
from exdate.application.journal import Journal, Sealed
from exdate.application.results import Fault, Verification
from exdate.application.schema import cut_short, projections_are_current
from exdate.application.snapshots import snapshot_of
from exdate.application.writer import Progress
from exdate.domain.events import Decision, Event
from exdate.domain.events.base import SeriesDecision
from exdate.domain.events.clearing import DayClosed
from exdate.domain.holdings import Holdings
from exdate.domain.problems import Refused
from exdate.projections import inputs, stream
from exdate.projections import tables as t
from exdate.projections.days import first_open_day
from exdate.projections.projector import Projector
from exdate.projections.records import NO_HASH, Broken, Record, chained
from exdate.projections.view import ROWS_A_FETCH, View


class _Wrong(Exception):
    def __init__(self, sequence: int | None, message: str) -> None:
        self.fault = Fault(sequence, message)


def verify(ledger: Connection, expect: str | None, progress: Progress) -> Verification:
    """Reads `ledger` and never writes to it."""
    with _scratch() as scratch:
        replay = _Replay(ledger, scratch, Journal(ledger).snapshot())
        faults: list[Fault] = []
        last, expected = None, None
        try:
            commit: list[Record] = []
            for last, _ in chained(stream.lines(ledger)):
                commit.append(last)
                expected = last.sequence if last.hash == expect else expected
                if last.ends_a_commit and not faults:
                    progress(f"recomputing up to event {last.sequence:,}")
                    faults += replay.faults_of(commit)
                if last.ends_a_commit:
                    commit = []
        except Broken as broken:
            faults.append(Fault(broken.sequence, f"event {broken.sequence} {broken.cause}"))
        sequence, head = (last.sequence, last.hash) if last else (0, NO_HASH)
        if not faults:
            progress("comparing the projections")
            faults += _stray_events(ledger, sequence) or [*replay.faults_of_snapshot(), *_compare(ledger, scratch)]
        if expect and expected is None:
            faults.append(Fault(None, f"no event has the expected hash {expect}: the journal was cut or rewritten"))
    faults.sort(key=lambda fault: (fault.sequence is None, fault.sequence))
    return Verification(sequence, head, replay.decisions, tuple(faults), expected)


@contextmanager
def _scratch() -> Iterator[Connection]:
    with tempfile.TemporaryDirectory(prefix="exdate-verify-") as folder:
        engine = create_engine(f"sqlite:///{Path(folder) / 'replay.db'}", poolclass=NullPool)
        with engine.connect() as connection:
            for pragma in ("journal_mode = OFF", "synchronous = OFF", "cache_size = -262144"):
                connection.exec_driver_sql(f"PRAGMA {pragma}").close()
            t.metadata.create_all(connection)
            yield connection


class _Replay:
    def __init__(self, ledger: Connection, scratch: Connection, snapshot: Sealed | None) -> None:
        self.ledger, self.scratch, self.projector = ledger, scratch, Projector(scratch)
        self.holdings, self.decisions = Holdings(), 0
        self.snapshot, self.snapshot_holds = snapshot, snapshot is None

    def faults_of(self, commit: Sequence[Record]) -> list[Fault]:
        """A commit is its inputs, and then the decisions made from them."""
        told = next((n for n, record in enumerate(commit) if isinstance(record.event, Decision)), len(commit))
        for record in commit[:told]:
            self.projector.project(record)
        self.projector.flush()
        try:
            again = self._decide(commit[:told], commit[-1], commit[min(told, len(commit) - 1)].sequence)
            self._compare(commit[told:], again, commit)
        except _Wrong as wrong:
            return [wrong.fault]
        for record in commit[told:]:
            self.projector.project(record)
        self.projector.flush()
        if self.snapshot and self.snapshot.originator_version == commit[-1].sequence:
            self.snapshot_holds = self.snapshot == snapshot_of(self.holdings, commit[-1].sequence)
        return []

    def faults_of_snapshot(self) -> Iterator[Fault]:
        if self.snapshot and not self.snapshot_holds:
            sequence = self.snapshot.originator_version
            yield Fault(sequence, f"the snapshot at event {sequence} differs from a replay; `exdate rebuild` mends it")

    def _decide(self, told: Sequence[Record], end: Record, first: int) -> list[Decision]:
        view = View.latest(self.scratch, self.ledger)
        reference = inputs.reference(view)
        try:
            if not isinstance(end.event, DayClosed):
                decisions = consequences(view, reference, told)
                self.holdings.replay(
                    c for each in decisions if isinstance(each, SeriesDecision) for c in each.changes()
                )
                return decisions
            if end.event.date != (due := first_open_day(view, reference)):
                raise _Wrong(first, f"events from {first} close {end.event.date}, but the day due was {due}")
            day = decide(view, reference, self.holdings, end.event.date)
            if day.problems:
                raise Refused(day.problems)
        except Refused as refused:
            raise _Wrong(first, f"event {first} rests on inputs that the rules refuse: {refused.problems[0]}") from None
        except (ValueError, KeyError, ArithmeticError, AssertionError) as error:
            raise _Wrong(first, f"event {first} rests on inputs that no load accepts: {error!r}") from None
        return day.decisions

    def _compare(self, recorded: Sequence[Record], again: Sequence[Decision], commit: Sequence[Record]) -> None:
        decided = [record for record in recorded if isinstance(record.event, Decision) or record is not commit[-1]]
        for record, decision in zip_longest(decided, again):
            if record is None:
                sequence = commit[-1].sequence
                raise _Wrong(sequence, f"before event {sequence} the rules give a {type(decision).__name__} too")
            event = record.event
            for cash in event.cash if isinstance(event, SeriesDecision) else ():
                if off := sum(cash.cents) + cash.clearing_house:
                    raise _Wrong(record.sequence, f"the postings of event {record.sequence} sum to {off} cents, not 0")
            if event != decision:
                message = f"event {record.sequence} is not what the rules give: {_difference(event, decision)}"
                raise _Wrong(record.sequence, message)
            self.decisions += 1


def _difference(recorded: Event, again: Decision | None) -> str:
    if type(recorded) is not type(again) or again is None:
        return f"it is a {type(recorded).__name__}, where they give {type(again).__name__ if again else 'nothing'}"
    ours, theirs = recorded.model_dump(mode="json"), again.model_dump(mode="json")
    name = next(name for name in ours if getattr(recorded, name) != getattr(again, name))
    return f"its {name} is {str(ours[name])[:200]}, where they give {str(theirs[name])[:200]}"


def _stray_events(ledger: Connection, last: int) -> list[Fault]:
    """The columns beside each stored line are not hashed, so they are held against it."""
    j = stream.journal.c
    if stream.projected_sequence(ledger) > last:
        return [Fault(last + 1, f"event {last + 1} {cut_short(ledger).cause}")]
    versions = ledger.scalars(select(j.originator_version).order_by(j.originator_version))
    for sequence, version in enumerate(versions, 1):
        if version != sequence or sequence > last:
            return [Fault(sequence, f"the journal's table has a row numbered {version} in place {sequence}")]
    if not last:
        return [Fault(1, "event 1 is missing: the journal is empty")]
    return []


def _compare(ledger: Connection, scratch: Connection) -> Iterator[Fault]:
    if not projections_are_current(ledger, set(inspect(ledger).get_table_names())):
        yield Fault(None, "the projections are missing or from another release; run `exdate rebuild`, then verify")
        return
    j, e = stream.journal.c, t.events.c
    topics = ledger.execute(select(j.originator_version, j.topic).order_by(j.originator_version))
    for ours, named in zip(topics.all(), scratch.execute(select(e.sequence, e.name).order_by(e.sequence)), strict=True):
        if ours != named:
            yield Fault(ours[0], f"event {ours[0]} is filed as {ours[1]}, but it is a {named[1]}")
            break
    for table in t.metadata.tables.values():
        for stored, replayed in zip_longest(_parts(ledger, table), _parts(scratch, table), fillvalue=()):
            if stored != replayed:
                yield _row_fault(table, *next(pair for pair in zip_longest(stored, replayed) if pair[0] != pair[1]))
                break
    if total := scratch.scalar(select(func.sum(t.cash.c.cents))):
        yield Fault(None, f"the postings sum to {total} cents, not 0")


def _parts(connection: Connection, table: Table) -> Iterator[list[Any]]:
    """Straight from the driver: this reads every row of the ledger twice."""
    driver: Any = connection.connection.driver_connection
    cursor = driver.cursor("verify") if connection.dialect.name == "postgresql" else driver.cursor()
    try:
        cursor.execute(str(select(table).order_by(*table.primary_key).compile(connection)))
        while part := cursor.fetchmany(ROWS_A_FETCH):
            yield part
    finally:
        cursor.close()


def _row_fault(table: Table, stored: Any, replayed: Any) -> Fault:
    names = table.columns.keys()
    ours, theirs = (dict(zip(names, row, strict=True)) if row else {} for row in (stored, replayed))
    number = (theirs or ours).get("sequence") or (theirs or ours).get("entry")
    sequence = None if not isinstance(number, int) else number if "sequence" in names else number // t.ENTRIES_AN_EVENT
    message = f"the table {table.name} has {ours or 'no row'} where a replay has {theirs or 'none'}"
    return Fault(sequence, f"{message}; `exdate rebuild` mends it")

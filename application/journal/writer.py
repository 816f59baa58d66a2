"""One write transaction: events are sealed, appended and projected together."""

import datetime as dt
import re
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext

from sqlalchemy import Connection

from exdate.application.journal import alterations, guards, schema
from exdate.application.journal.refilling import emptied
from exdate.application.journal.snapshots import ReplayedSnapshot, snapshot_of
from exdate.application.journal.store import Journal, Sealed
from exdate.domain.events.clearing import DayClosed
from exdate.domain.events.event import Event
from exdate.domain.events.inputs import InputsAccepted, LedgerOpened
from exdate.domain.events.seal import Seal
from exdate.domain.market.holdings import Holdings
from exdate.projections.books.snapshot import snapshot_digest
from exdate.projections.journal import stream
from exdate.projections.journal.records import FORMAT, NO_HASH, Broken, Envelope, Record, applying, chained, seal
from exdate.projections.journal.times import SLACK
from exdate.projections.tables import schema as t
from exdate.projections.tables.checks import Checks, hold_still, refuse_triggers
from exdate.projections.tables.digests import Digests
from exdate.projections.tables.driver import Driver
from exdate.projections.tables.parts import Parts
from exdate.projections.tables.projector import Projector
from exdate.projections.tables.view import LATEST, Checked, View, timestamp

ShowProgress = Callable[[str], None]

BYTES_AN_APPEND = 8_000_000


class Writer:
    def __init__(
        self,
        connection: Connection,
        condition: schema.Condition,
        actor: str,
        reason: str | None,
        progress: ShowProgress,
        rebuild: bool = False,
        accept_cut: bool = False,
    ) -> None:
        self.connection, self.progress, self.actor = connection, progress, _printable(actor)
        self.reason = reason and _printable(reason)
        self.lost = schema.cut_short(connection) if rebuild or condition == "cut" else None
        if self.lost and not (rebuild and (accept_cut or not schema.is_surely_cut(connection))):
            raise self.lost
        self.dropped = alterations.drop_hooks(connection) if rebuild else []
        alterations.refuse_hooks(connection)
        self._misshapen = alterations.misshapen(connection)
        stale = condition in ("stale", "cut") or bool(self._misshapen)
        self.journal = Journal(connection, create=condition == "none" or stale)
        self._has_recorded = False
        self._unsaved: list[Sealed] = []
        self._unsaved_bytes = 0
        self._checks: Checks | None = None
        self._start()
        if condition == "none":
            schema.create_tables(connection)
            guards.install(connection)
        elif rebuild or stale or condition != "ready" or not self._resume():
            self._rebuild(stale)

    def view(self) -> View:
        """With everything recorded so far. Whatever is read through it is checked against the journal."""
        self._flush()
        self._checks = self._checks or Checks(self.connection, self._projector.parts)
        closed = self._projector.closed_through
        return View(self.connection, self.connection, LATEST, closed, closed or dt.date.min, checked=self._checked)

    def record(self, event: Event, source: str | None = None, sha256: str | None = None) -> Record:
        if not self._has_recorded:
            guards.require(self.connection)
            schema.mark_format(self.connection)
            self._has_recorded = True
        if not self.sequence and not isinstance(event, LedgerOpened):
            self.record(LedgerOpened(format=FORMAT))
        self._projector.apply(event, self.sequence + 1)
        if isinstance(event, DayClosed | InputsAccepted):
            tables = Seal(layout=t.VERSION, tables=self._projector.digest(), snapshot=self._checked.snapshot)
            event = event.model_copy(update={"seal": tables})
        envelope = Envelope(
            sequence=self.sequence + 1,
            name=type(event).__name__,
            version=event.version,
            previous=self.hash,
            time=self._now(),
            actor=self.actor,
            reason=self.reason,
            source=source and _printable(source),
            source_sha256=sha256,
        )
        record, line = seal(envelope, event)
        self._store(record, line)
        self._projector.enter(record)
        self._advance(record)
        return record

    def end_day(self, closed: DayClosed, holdings: Holdings) -> None:
        """Ends a close, with the positions that it leaves."""
        self._keep(snapshot_of(holdings, self.sequence + 1))
        self.record(closed)
        self.finish()

    def restore(self, lines: Iterable[bytes]) -> None:
        def appended() -> Iterable[tuple[Record, bytes]]:
            for record, line in chained(lines):
                self._store(record, line)
                yield record, line

        self._replay(appended())
        if not self.sequence:
            raise Broken(1, "is missing: the file is empty")

    def finish(self) -> None:
        self._flush()
        with self._bookkeeping():
            self.journal.track(self.sequence)

    def _start(self) -> None:
        """From the first event, and with empty tables."""
        self.sequence, self.hash, self._time = 0, NO_HASH, ""
        self._projector = Projector(self.connection)
        self._checked = Checked(self._projector.parts, snapshot="")

    def _resume(self) -> bool:
        """From the journal's last line. False if that does not vouch for these tables, as one of format 1 cannot."""
        sequence = stream.last_sequence(self.connection)
        last = stream.record(self.connection, sequence) if sequence else None
        sealed = last.event.seal if last and isinstance(last.event, DayClosed | InputsAccepted) else None
        if not (last and sealed and sealed.layout == t.VERSION):
            return False
        hold_still(self.connection)
        driver = Driver(self.connection)
        driver.distrusts = True
        if (digests := Digests.under(driver, sealed.tables)) is None:
            return False
        refuse_triggers(driver)
        parts = Parts(driver, digests)
        self._checks = Checks(self.connection, parts)
        self._projector, self._checked = Projector(self.connection, parts), Checked(parts, sealed.snapshot)
        self._advance(last)
        return True

    def _rebuild(self, stale: bool) -> None:
        # Whatever sent it here unasked, a rebuild must not erase the evidence of a cut.
        if not self.lost and (cut := schema.cut_short(self.connection)):
            raise cut
        for name in self._misshapen:
            self.connection.exec_driver_sql(f"DROP TABLE {name}")
        if self._misshapen:
            self.journal = Journal(self.connection, create=True)
        if not stale:
            hold_still(self.connection)
        with emptied(self.connection, stale):
            self._replay(chained(stream.lines(self.connection)))

    def _replay(self, records: Iterable[tuple[Record, bytes]]) -> None:
        snapshot = ReplayedSnapshot()
        for record, _ in records:
            with applying(record):
                self._projector.project(record)
                snapshot.take(record)
            self._advance(record)
            self.progress(f"replaying event {record.sequence:,}")
        self.progress("writing the projections")
        self._keep(snapshot.result())
        del snapshot  # as large as the book
        self._projector.digest()
        self.finish()

    def _keep(self, snapshot: Sealed | None) -> None:
        with self._bookkeeping():
            self.journal.replace_snapshot(snapshot)
        self._checked.snapshot = snapshot_digest(snapshot.originator_version, snapshot.state) if snapshot else ""
        self._checked.positions = None

    def _now(self) -> str:
        """A small step back is smoothed over. After a large one, the last event's clock may be the wrong one."""
        now = dt.datetime.now(dt.UTC)
        return self._time if timestamp(now) < self._time <= timestamp(now + SLACK) else timestamp(now)

    def _store(self, record: Record, line: bytes) -> None:
        self._unsaved.append(Sealed(record.sequence, record.envelope.name, line))
        self._unsaved_bytes += len(line)
        if self._unsaved_bytes > BYTES_AN_APPEND:
            self._save()

    def _advance(self, record: Record) -> None:
        self.sequence, self.hash, self._time = record.sequence, record.hash, record.envelope.time

    def _save(self) -> None:
        if self._unsaved:
            with self._bookkeeping():
                self.journal.append(self._unsaved)
            self._unsaved, self._unsaved_bytes = [], 0

    def _flush(self) -> None:
        self._save()
        self._projector.flush()

    def _bookkeeping(self) -> AbstractContextManager[None]:
        return self._checks.lifted() if self._checks else nullcontext()


def _printable(text: str) -> str:
    """A file's name may hold bytes that are no text, which neither JSON nor PostgreSQL can store."""
    return re.sub(r"[\x00-\x1f\x7f\ud800-\udfff]", lambda found: " " if found[0].isspace() else "\ufffd", text)

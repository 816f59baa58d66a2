"""One write transaction: events are sealed, appended and projected together."""

import datetime as dt
import re
from collections.abc import Callable, Iterable

from sqlalchemy import Connection, func, select

from exdate.application.journal import guards, schema
from exdate.application.journal.snapshots import snapshot_of
from exdate.application.journal.store import Journal, Sealed
from exdate.domain.events.decision import SeriesDecision
from exdate.domain.events.event import Event
from exdate.domain.events.inputs import LedgerOpened
from exdate.domain.market.holdings import Holdings
from exdate.projections.journal import stream
from exdate.projections.journal.records import FORMAT, NO_HASH, Broken, Envelope, Record, applying, chained, seal
from exdate.projections.journal.times import SLACK
from exdate.projections.tables import schema as t
from exdate.projections.tables.projector import Projector
from exdate.projections.tables.view import View, timestamp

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
        stale = condition in ("stale", "cut")
        self.journal = Journal(connection, create=condition == "none" or stale)
        self._has_recorded = False
        self._unsaved: list[Sealed] = []
        self._unsaved_bytes = 0
        if condition == "none":
            schema.create_tables(connection)
            guards.install(connection)
        if rebuild or stale:
            self._rebuild(stale)
        self._resume()
        if condition == "behind" and not rebuild:
            self._replay(chained(stream.lines(connection, self.sequence), self.sequence, self.hash))
            self.finish()

    def view(self) -> View:
        """With everything recorded so far."""
        self._flush()
        return View.latest(self.connection)

    def record(self, event: Event, source: str | None = None, sha256: str | None = None) -> Record:
        if not self._has_recorded:
            guards.require(self.connection)
            schema.mark_format(self.connection)
            self._has_recorded = True
        if not self.sequence and not isinstance(event, LedgerOpened):
            self.record(LedgerOpened(format=FORMAT))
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
        self._project(record)
        return record

    def restore(self, lines: Iterable[bytes]) -> None:
        def appended() -> Iterable[tuple[Record, bytes]]:
            for record, line in chained(lines):
                self._store(record, line)
                yield record, line

        self._replay(appended(), Holdings())
        if not self.sequence:
            raise Broken(1, "is missing: the file is empty")
        self.finish()

    def _rebuild(self, stale: bool) -> None:
        schema.empty_projections(self.connection, stale)
        self._resume()
        self._replay(chained(stream.lines(self.connection)), Holdings())
        self.progress("writing the projections")
        self.finish()

    def finish(self) -> None:
        self._flush()
        self.journal.track(self.sequence)

    def _now(self) -> str:
        """A small step back is smoothed over. After a large one, the last event's clock may be the wrong one."""
        now = dt.datetime.now(dt.UTC)
        return self._time if timestamp(now) < self._time <= timestamp(now + SLACK) else timestamp(now)

    def _resume(self) -> None:
        """The chain goes on from the journal's own last line, whatever a projection says of it."""
        self.sequence: int = self.connection.scalar(select(func.max(t.events.c.sequence))) or 0
        last = stream.record(self.connection, self.sequence) if self.sequence else None
        self.hash, self._time = (last.hash, last.envelope.time) if last else (NO_HASH, "")
        self._projector = Projector(self.connection)

    def _replay(self, records: Iterable[tuple[Record, bytes]], holdings: Holdings | None = None) -> None:
        for record, _ in records:
            with applying(record):
                self._project(record)
                if holdings and isinstance(record.event, SeriesDecision):
                    holdings.replay(record.event.changes())
            self.progress(f"replaying event {record.sequence:,}")
        if holdings:
            self.journal.replace_snapshot(snapshot_of(holdings, self.sequence))

    def _store(self, record: Record, line: bytes) -> None:
        self._unsaved.append(Sealed(record.sequence, record.envelope.name, line))
        self._unsaved_bytes += len(line)
        if self._unsaved_bytes > BYTES_AN_APPEND:
            self._save()

    def _project(self, record: Record) -> None:
        self._projector.project(record)
        self.sequence, self.hash, self._time = record.sequence, record.hash, record.envelope.time

    def _save(self) -> None:
        if self._unsaved:
            self.journal.append(self._unsaved)
            self._unsaved, self._unsaved_bytes = [], 0

    def _flush(self) -> None:
        self._save()
        self._projector.flush()


def _printable(text: str) -> str:
    """A file's name may hold bytes that are no text, which neither JSON nor PostgreSQL can store."""
    return re.sub(r"[\x00-\x1f\x7f\ud800-\udfff]", lambda found: " " if found[0].isspace() else "\ufffd", text)

"""Fills the tables from events. It applies what an event says, and never recomputes."""

import datetime as dt

from sqlalchemy import Connection, select

from exdate.domain.events import inputs
from exdate.domain.events.clearing import DayClosed
from exdate.domain.events.corporate import ValueDatesMoved
from exdate.domain.events.corrections import RestatementCarried
from exdate.domain.events.decision import Decision, SeriesDecision
from exdate.domain.events.event import Event
from exdate.domain.market.series import code_of
from exdate.projections.journal.records import Record
from exdate.projections.tables import schema as t
from exdate.projections.tables.bulk import Rows
from exdate.projections.tables.driver import Driver
from exdate.projections.tables.filling import market, postings, trades
from exdate.projections.tables.filling.inputs import REOPENING, InputRows
from exdate.projections.tables.parts import Parts
from exdate.projections.tables.view import last_closed_day


class Projector:
    """Writes in bulk, so nothing is certain to be in the tables before `flush`."""

    def __init__(self, connection: Connection, parts: Parts | None = None) -> None:
        """Without `parts`, the tables must be empty."""
        self.parts = parts or Parts(Driver(connection))
        self._connection, self._rows = connection, Rows(connection, self.parts)
        self.closed_through = last_closed_day(connection, parts) if parts else None
        self._closed_at_last_commit = self.closed_through

    def project(self, record: Record) -> None:
        self.apply(record.event, record.sequence)
        self.enter(record)

    def apply(self, event: Event, sequence: int) -> None:
        """All that the event's data gives."""
        rows = self._rows
        if isinstance(event, Decision):
            market.fill(rows, event, sequence)
        match event:
            case SeriesDecision():
                postings.fill(rows, event, sequence)
            case inputs.TradesBooked():
                trades.book(rows, event, sequence)
            case inputs.TradesCancelled():
                trades.cancel(rows, event, sequence)
            case DayClosed():
                rows[t.days].add(date=t.day_number(event.date), sequence=sequence)
                self.closed_through = event.date
                rows.cash.flush()  # its key begins with the date
            case inputs.InputsAccepted():
                rows.trades.flush()
            case ValueDatesMoved():
                for old, new in event.moves.items():
                    rows[t.value_date_moves].add(sequence=sequence, old=t.day_number(old), new=t.day_number(new))
            case inputs.DaysReopened():
                self._reopen(event, sequence)
            case inputs.RestatementRequested():
                self._inputs(sequence).fill(event)
                self._restate_calendar(event, sequence)
            case _ if isinstance(event, RestatementCarried) or not isinstance(event, Decision):
                self._inputs(sequence).fill(event)

    def enter(self, record: Record) -> None:
        """Lists the event, with who recorded it and when."""
        envelope, event = record.envelope, record.event
        code, action = _code_and_action(event)
        self._rows[t.events].add(
            sequence=record.sequence,
            name=envelope.name,
            date=t.day_number(getattr(event, "date", None)),
            code=code,
            action=action,
            summary=event.summary(),
            time=envelope.time,
            actor=envelope.actor,
            reason=envelope.reason,
            source=envelope.source,
            hash=record.hash,
        )
        if record.ends_a_commit:
            closed = self._closed_at_last_commit = self.closed_through
            self._rows[t.commits].add(sequence=record.sequence, time=envelope.time, closed_through=t.day_number(closed))

    def flush(self) -> None:
        self._rows.flush()

    def digest(self) -> str:
        """Brings the table of digests up to date, and returns its root."""
        self.flush()
        return self.parts.digest()

    def _inputs(self, sequence: int) -> InputRows:
        return InputRows(self._rows, sequence, self._closed_at_last_commit)

    def _restate_calendar(self, event: inputs.RestatementRequested, sequence: int) -> None:
        d = t.days.c
        for change in event.calendar:
            self._rows[t.days].flush()
            if not change.open:
                self._take_back_days(sequence, change.date, change.date)
            elif change.date <= event.through and not self._connection.scalar(
                select(d.date).where(d.date == change.date, d.superseded == t.STANDING)
            ):
                self._rows[t.days].add(date=t.day_number(change.date), sequence=sequence)
                self.closed_through = max(change.date, self.closed_through or change.date)

    def _reopen(self, event: inputs.DaysReopened, sequence: int) -> None:
        self._take_back_days(sequence, event.first, event.last)
        if self.closed_through is None:  # with what corrections put before the first closed day
            self._take_back_days(sequence, dt.date.min, event.last)
        self._inputs(sequence).add(REOPENING, "", str(self.closed_through or dt.date.min))

    def _take_back_days(self, sequence: int, first: dt.date, last: dt.date) -> None:
        for table in (t.days, t.market_facts, t.adjustments):
            self._rows[table].supersede(sequence, table.c.date.between(first, last))
        self.closed_through = last_closed_day(self._connection, self.parts)


def _code_and_action(event: Event) -> tuple[str, str]:
    if isinstance(event, inputs.ActionAnnounced):
        return "", event.terms.id
    fields = vars(event)
    subject = (fields.get("series") or fields.get("contract")) if isinstance(event, Decision) else None
    return code_of(subject or ""), fields.get("action") or ""

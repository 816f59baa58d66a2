"""Looks up events in the journal."""

from exdate.application.queries.rows import CashRow
from exdate.domain.events.decision import SeriesDecision
from exdate.projections.journal import stream
from exdate.projections.journal.records import Record
from exdate.projections.journal.search import events_of
from exdate.projections.reports.kinds.cash import cash_rows_of
from exdate.projections.tables.view import View

__all__ = ["Record", "events_of", "postings_of", "record_at", "stored_line"]


def record_at(view: View, sequence: int) -> Record | None:
    return stream.record(view.journal, sequence) if 1 <= sequence <= view.sequence else None


def stored_line(view: View, sequence: int) -> bytes | None:
    """As an export has it: the bytes that its hash is of."""
    return next(stream.lines(view.journal, sequence - 1, 1), None) if 1 <= sequence <= view.sequence else None


def postings_of(record: Record) -> list[CashRow]:
    event = record.event
    rows = cash_rows_of([event]) if isinstance(event, SeriesDecision) else []
    return [row._replace(sequence=record.sequence) for row in rows]

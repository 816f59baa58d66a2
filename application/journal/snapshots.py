"""The open positions, kept so that a close need not replay history."""

from functools import cache

from pydantic import TypeAdapter
from sqlalchemy import select

from exdate.application.journal.store import Journal, Sealed
from exdate.domain.events.catalogue import EVENTS
from exdate.domain.events.decision import SeriesDecision
from exdate.domain.market.holdings import Changes, Holdings
from exdate.domain.problems import Refused
from exdate.projections.journal import stream
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

TOPIC = "Holdings"


@cache
def _adapter() -> TypeAdapter[list[Changes]]:
    return TypeAdapter(list[Changes])


def snapshot_of(holdings: Holdings, sequence: int) -> Sealed:
    return Sealed(sequence, TOPIC, _adapter().dump_json(holdings.everything()))


def from_snapshot(journal: Journal) -> tuple[Holdings, int]:
    """With the sequence that they reflect."""
    snapshot = journal.snapshot()
    if snapshot is None:
        return Holdings(), 0
    try:
        return Holdings(_adapter().validate_json(snapshot.state)), snapshot.originator_version
    except ValueError:
        raise Refused.because("snapshot_broken", "the snapshot cannot be read; run `exdate rebuild`") from None


def catch_up(holdings: Holdings, after: int, view: View) -> None:
    moving = [name for name, kind in EVENTS.items() if issubclass(kind, SeriesDecision)]
    e = t.events.c
    later = select(e.sequence, e.name).where(e.sequence > after).order_by(e.sequence)
    for record in stream.records(view.journal, [sequence for sequence, name in view.all(later) if name in moving]):
        assert isinstance(record.event, SeriesDecision)
        holdings.replay(record.event.changes())

"""The snapshot, as `eventsourcing` stores it."""

from exdate.application.journal.store import Sealed
from exdate.domain.events.clearing import DayClosed
from exdate.domain.events.corrections import SeriesRestated
from exdate.domain.events.decision import SeriesDecision
from exdate.domain.market.holdings import Changes, Holdings
from exdate.projections.books.snapshot import snapshot_state
from exdate.projections.journal.records import Record

TOPIC = "Holdings"


def snapshot_of(holdings: Holdings, sequence: int) -> Sealed:
    return Sealed(sequence, TOPIC, snapshot_state(holdings))


class ReplayedSnapshot:
    """Follows a whole journal, to give the very snapshot that its last close took."""

    def __init__(self) -> None:
        self._holdings, self._closed_at = Holdings(), 0
        self._corrected: list[Changes] = []  # since that close

    def take(self, record: Record) -> None:
        event = record.event
        if isinstance(event, SeriesRestated):
            self._corrected += event.changes()
        elif isinstance(event, SeriesDecision):
            self._holdings.replay(event.changes())
        elif isinstance(event, DayClosed):
            self._holdings.replay(self._corrected)
            self._closed_at, self._corrected = record.sequence, []

    def result(self) -> Sealed | None:
        return snapshot_of(self._holdings, self._closed_at) if self._closed_at else None

"""What has become of each recorded doubt."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Literal

from exdate.domain.actions import Action
from exdate.domain.events.corrections import RestatementCarried
from exdate.domain.events.doubts import Citation, DoubtRaised
from exdate.domain.events.inputs import DaysReopened
from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.trades import Trade
from exdate.domain.market.reference import Reference
from exdate.domain.reconciliation.missed_actions import is_filled
from exdate.projections.books.inputs import reference, versions
from exdate.projections.books.trades import trade_versions
from exdate.projections.doubts.recorded import Raised
from exdate.projections.journal.records import Record
from exdate.projections.journal.search import records_where
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

DoubtStatus = Literal["open", "confirmed", "corrected", "cleared"]


def is_action_loaded(missed: DoubtRaised, known: Reference) -> bool:
    return all(is_filled(code, missed.date, known) for code in missed.codes)


class Statuses:
    def __init__(self, view: View, raised: Sequence[Raised]) -> None:
        self._view = view
        cited: defaultdict[str, set[str]] = defaultdict(set)
        for each in (each for each in raised if each.event.name != "missed_action"):  # a report is no row
            for kind, key, _ in (*each.event.doubted, *each.event.against):
                cited[kind].add(key)
        self._standing = {citation for kind, keys in cited.items() for citation in self._standing_of(kind, keys)}

    def of(self, raised: Raised) -> DoubtStatus:
        return "corrected" if self._is_corrected(raised) else raised.answer or "open"

    def _is_corrected(self, raised: Raised) -> bool:
        """A correction that leaves the figure doubtful raises a doubt of its own."""
        event = raised.event
        if event.name == "missed_action":
            return is_action_loaded(event, self._reference)
        if event.name == "out_of_step" and self._is_derived_again(raised):
            return True
        replaced = bool(event.doubted) and self._standing.isdisjoint(event.doubted)
        return replaced or not self._standing.issuperset(event.against)

    def _is_derived_again(self, raised: Raised) -> bool:
        date, codes = raised.event.date, set(raised.event.codes)
        for event in (record.event for record in self._mendings if record.sequence > raised.sequence):
            if isinstance(event, DaysReopened) and event.first <= date:
                return True
            if (
                isinstance(event, RestatementCarried)
                and event.date <= date <= event.last_day
                and codes & {*event.family}
            ):
                return True
        return False

    def _standing_of(self, kind: str, keys: set[str]) -> list[Citation]:
        if kind == Trade.__name__:
            found = trade_versions(self._view, keys)
        elif kind == Action.__name__:
            found = versions(self._view, Action, keys & {action.id for action in self._reference.live_actions()})
        else:
            found = versions(self._view, next(row for row in RowsRecorded.by_row if row.__name__ == kind), keys)
        return [
            Citation(kind, key, history[-1].place.sequence) for key, history in found.items() if history[-1].standing
        ]

    @cached_property
    def _reference(self) -> Reference:
        return reference(self._view)

    @cached_property
    def _mendings(self) -> list[Record]:
        return records_where(self._view, t.events.c.name.in_((RestatementCarried.__name__, DaysReopened.__name__)))

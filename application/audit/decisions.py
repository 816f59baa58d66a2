"""Makes every decision again from the recorded inputs, and compares it with the recorded one."""

from collections import deque
from collections.abc import Iterator

from sqlalchemy import Connection

from exdate.application.audit.results import Fault
from exdate.application.journal.snapshots import snapshot_of
from exdate.application.journal.store import Sealed
from exdate.application.recording.close import decide
from exdate.application.recording.corrections import consequences
from exdate.domain.events.clearing import DayClosed
from exdate.domain.events.decision import Decision, SeriesDecision
from exdate.domain.events.doubts import DoubtEvent
from exdate.domain.events.event import Event
from exdate.domain.events.inputs import CalendarAdopted, InputsAccepted, RulesAdopted, TradesBooked
from exdate.domain.events.option_reports import OptionClassesPriced
from exdate.domain.market.holdings import Holdings
from exdate.domain.problems import Refused
from exdate.projections.books import inputs
from exdate.projections.books.days import first_open_day
from exdate.projections.journal.records import Record
from exdate.projections.tables.projector import Projector
from exdate.projections.tables.view import View


class DecisionCheck:
    """A commit is its inputs, and then the decisions made from them. One with no inputs is a close."""

    def __init__(self, ledger: Connection, scratch: Connection, snapshot: Sealed | None) -> None:
        self.decisions = 0
        self._ledger, self._scratch, self._projector = ledger, scratch, Projector(scratch)
        self._holdings, self._view = Holdings(), View.latest(scratch, ledger)
        self._snapshot, self._snapshot_holds = snapshot, snapshot is None
        self._told: list[Record] | None = None  # this commit's inputs
        self._due: deque[Decision] | None = None  # its decisions that are still to be met

    def take(self, record: Record) -> list[Fault]:
        event = record.event
        if isinstance(event, InputsAccepted) and self._due is None:
            self._told = self._told or []  # a load may record nothing but a doubt
        if isinstance(event, DoubtEvent):
            pass  # neither an input nor a decision
        elif self._due is None and not isinstance(event, Decision | InputsAccepted):
            self._note(record)
        elif cause := self._fault_of(event):
            return [Fault(record.sequence, f"event {record.sequence} {cause}")]
        self._projector.project(record)
        if record.ends_a_commit:
            self._projector.flush()
            self._view, self._told, self._due = View.latest(self._scratch, self._ledger), None, None
            if self._snapshot and self._snapshot.originator_version == record.sequence:
                self._snapshot_holds = self._snapshot == snapshot_of(self._holdings, record.sequence)
        return []

    def complete_tables(self) -> None:
        """Before they are compared."""
        self._projector.digest()

    def snapshot_faults(self) -> Iterator[Fault]:
        if self._snapshot and not self._snapshot_holds:
            sequence = self._snapshot.originator_version
            yield Fault(sequence, f"the snapshot at event {sequence} differs from a replay; `exdate rebuild` mends it")

    def _note(self, record: Record) -> None:
        event = record.event
        if not isinstance(event, CalendarAdopted | RulesAdopted):
            self._told = self._told or []
            # An open day's trades and prices have no consequences yet, and may be millions.
            if not isinstance(event, TradesBooked | OptionClassesPriced) or self._view.is_closed(event.date):
                self._told.append(record)

    def _fault_of(self, event: Event) -> str | None:
        if self._due is None:
            self._projector.flush()
            try:
                self._due = deque(self._decide())
            except Refused as refused:
                return f"rests on inputs that the rules refuse: {refused.problems[0]}"
            except (ValueError, LookupError, ArithmeticError, AssertionError) as error:
                return f"rests on inputs that no load accepts: {error!r}"
        again = self._due.popleft() if self._due else None
        if isinstance(event, InputsAccepted) and again is None:
            return None
        for cash in event.cash if isinstance(event, SeriesDecision) else ():
            if off := sum(cash.cents) + cash.clearing_house:
                return f"has postings that sum to {off} cents, not to 0"
        self.decisions += 1
        if isinstance(event, DayClosed):  # its seal is of the tables of the release that wrote it
            event = DayClosed(date=event.date)
        return None if event == again else f"is not what the rules give: {_difference(event, again)}"

    def _decide(self) -> list[Decision]:
        self._view = View.latest(self._scratch, self._ledger)  # a reopening has moved the last closed day
        reference = inputs.reference(self._view, as_recorded=True)
        if self._told is not None:
            carried = consequences(self._view, reference, self._told)
            if carried.problems:
                raise Refused(carried.problems)
            decisions = carried.decisions
            self._holdings.replay(c for each in decisions if isinstance(each, SeriesDecision) for c in each.changes())
            return decisions
        date = first_open_day(self._view, reference)
        if date is None:
            return []
        day = decide(self._view, reference, self._holdings, date)
        if day.problems:
            raise Refused(day.problems)
        return day.decisions


def _difference(recorded: Event, again: Decision | None) -> str:
    if again is None or type(recorded) is not type(again):
        return f"it is a {type(recorded).__name__}, where they give {type(again).__name__ if again else 'nothing'}"
    ours, theirs = recorded.model_dump(mode="json"), again.model_dump(mode="json")
    name = next(name for name in ours if getattr(recorded, name) != getattr(again, name))
    return f"its {name} is {str(ours[name])[:200]}, where they give {str(theirs[name])[:200]}"

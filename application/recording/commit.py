"""One commit of inputs: recorded, checked, carried through closed days, and ended."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from exdate.application.journal.writer import Writer
from exdate.application.recording.affected import on_closed_days
from exdate.application.recording.alike import one_for_each_cause
from exdate.application.recording.changed_rows import AS_A_CORRECTION
from exdate.application.recording.checks import RowChecks
from exdate.application.recording.corrections import Consequences, consequences, moved_value_dates
from exdate.application.recording.differences import account_differences, action_differences
from exdate.application.recording.doubts.answers import record_answer
from exdate.application.recording.doubts.finder import DoubtFinder
from exdate.application.recording.doubts.loading import of_rows
from exdate.application.recording.doubts.questions import Questions, of_the_clock
from exdate.application.recording.doubts.reports import of_reports
from exdate.application.recording.forecast import forecast
from exdate.application.recording.new_rows import SourcedEvent
from exdate.application.recording.results import Recorded
from exdate.application.recording.stranded import each_input_once, how_to_mend
from exdate.domain.doubts.doubt import Doubt
from exdate.domain.doubts.floods import folded
from exdate.domain.events.decision import Decision, SeriesDecision
from exdate.domain.events.event import Event
from exdate.domain.events.inputs import ActionAmended, ActionAnnounced, InputsAccepted
from exdate.domain.inputs.contents import OptionReport
from exdate.domain.inputs.kinds.charges import ChargesSet
from exdate.domain.market.reference import Reference
from exdate.domain.problems import Place, Problem, Refused
from exdate.projections.books import inputs as recorded
from exdate.projections.books.market import action_states
from exdate.projections.doubts.evidence import RecordedEvidence
from exdate.projections.doubts.recorded import Raised
from exdate.projections.journal.records import Record
from exdate.projections.tables.view import View


@dataclass
class InputCommit:
    """The inputs of one load or cancellation, as they are recorded."""

    writer: Writer
    digests: Mapping[str, str] = field(default_factory=dict)
    restate: bool = False
    questions: Questions = field(default_factory=Questions)
    doubts: list[Doubt] = field(default_factory=list)
    cleared: Sequence[Raised] = ()  # earlier doubts that these inputs explain
    records: list[Record] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    carried: Consequences = field(default_factory=Consequences)  # through the closed days
    restated: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self.before = recorded.reference(self.writer.view())
        self.first = self.writer.sequence + 1

    def record(self, events: Iterable[SourcedEvent], kept: Event | None = None) -> None:
        """The checks that follow see `kept` in place of an event that is too large to keep."""
        for event, file in events:
            record = self.writer.record(event, file or None, self.digests.get(file))
            self.records.append(record._replace(event=kept) if kept else record)
            self.writer.progress(f"recording event {self.writer.sequence:,}")

    def accept(self, correction: bool, reports: Sequence[OptionReport] = ()) -> None:
        """Checks what was recorded, carries it through closed days, and ends the commit. Raises Refused."""
        if self.records:
            self.writer.progress("indexing and checking")
            view = self.writer.view()
            years = recorded.Years(view)
            reference = recorded.reference(view, years)
            self.problems += RowChecks(view, self.before, reference, self.restate).problems(self.records)
            if not correction and on_closed_days(view, reference, self.records):
                named = {each.place.file for each in self.problems if each.name == "adjustment_final"}
                self.problems += (each for each in self._too_late(view, reference) if each.place.file not in named)
            elif correction and not self.problems:
                self._carry(view, reference, years)
            elif not self.problems:
                self._write(moved_value_dates(view.closed_through, reference, self.records), years)
            if not self.problems:
                self.problems += _steps_missed(self.writer.view(), reference)
            # A correction that could not be carried, or a refused change of terms, leaves nothing to look ahead from.
            amends = any(isinstance(record.event, ActionAmended) for record in self.records)
            if not (self.problems and (correction or amends)):
                view = self.writer.view()
                evidence = RecordedEvidence(view)
                ahead = forecast(view, reference, self.records, evidence)
                self.doubts += (*of_rows(reference, self.records, evidence), *ahead.doubts)
                self.problems += ahead.problems
                self.warnings += ahead.warnings
        if self.problems:
            told = one_for_each_cause(in_file_order(each_input_once(self.problems)), self.first)
            raise Refused([*told, *how_to_mend(self.problems, self.first, self.restate)])
        self._question(reports)
        if self.writer.sequence >= self.first or not self.writer.sequence:
            self.writer.record(InputsAccepted(first=self.first))
            self.writer.finish()

    def result(self) -> Recorded:
        decisions = self.carried.decisions
        return Recorded(
            sequence=self.writer.sequence,
            postings=sum(each.count_postings() for each in decisions if isinstance(each, SeriesDecision)),
            warnings=tuple(dict.fromkeys(self.warnings)),
            differences=account_differences(decisions),
            restated=self.restated,
            doubts=tuple(self.doubts),
        )

    def _question(self, reports: Sequence[OptionReport]) -> None:
        if reports:
            self.doubts += of_reports(self.writer, reports)
        if self.doubts or self.writer.sequence >= self.first:
            self.doubts += of_the_clock(self.writer, RecordedEvidence(self.writer.view()), self.first - 1)
        self.doubts = list(folded(self.doubts))
        self.questions.put(self.doubts)
        self.questions.record(self.writer, self.doubts)
        record_answer(self.writer, self.cleared, "cleared")

    def _carry(self, view: View, reference: Reference, years: recorded.Years) -> None:
        self.writer.progress("closing the affected days again")
        finder = DoubtFinder(RecordedEvidence(view))
        self.carried, states = consequences(view, reference, self.records, finder.closed_day), action_states(view)
        self.doubts += (*finder.market, *finder.dealings)
        self.cleared = finder.cleared
        self.problems += self.carried.problems
        self.warnings += (*map(str, self.carried.out_of_step), *self.carried.warnings)
        if not self.problems:
            self._write(self.carried.decisions, years)
            self.restated = tuple(action_differences(states, action_states(self.writer.view())))

    def _write(self, decisions: Sequence[Decision], years: recorded.Years) -> None:
        for event in (*recorded.to_adopt(self.writer.view(), years), *decisions) if decisions else ():
            self.writer.record(event)

    def _too_late(self, view: View, reference: Reference) -> Iterator[Problem]:
        """Dated rows were sifted out before. These are the inputs that reach closed days without such a date."""
        for record in self.records:
            if affected := on_closed_days(view, reference, [record]):
                event, first = record.event, min(each.date for each in affected)
                if isinstance(event, ActionAnnounced):
                    what, column = f"{event.terms.id} takes its first step on {first}", "ex_date"
                elif isinstance(event, ChargesSet):
                    what, column = f"a charge would hold from {first}", "date"
                else:
                    what, column = f"{min(affected[0].accounts or ())} has been held net since {first}", "type"
                place = Place(record.envelope.source or "", column=column)
                yield Problem("day_closed", f"{what}, which is closed; {AS_A_CORRECTION}", place)


def in_file_order(problems: Iterable[Problem]) -> list[Problem]:
    """Two checks may find one fault on a line: it is listed once."""
    once: dict[object, Problem] = {}
    for problem in problems:
        file, line, column, _ = problem.place
        once.setdefault((file, line, column, problem.name, None if line else problem.message), problem)
    return sorted(once.values(), key=lambda problem: (problem.place.file, problem.place.line or 0))


def _steps_missed(view: View, reference: Reference) -> Iterator[Problem]:
    """A new closure on an eve would put the eve on a closed day, whose close knew nothing of it."""
    started, calendar = action_states(view), reference.calendar()
    for action in reference.live_actions():
        if action.id not in started and view.is_closed(first := action.first_day(calendar)):
            message = f"{action.id} would take its first step on {first}, which was closed under another calendar"
            place = reference.actions[action.id].place.at("ex_date")
            yield Problem(
                "day_closed",
                f"{message}; amend its dates in the same load, or load its file too, with --correction --restate",
                place,
            )

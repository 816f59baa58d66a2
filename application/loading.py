"""Records inputs, all or nothing."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from exdate.application.admission import Admission
from exdate.application.corrections import consequences
from exdate.application.forecast import forecast
from exdate.application.results import Recorded
from exdate.application.sifting import AS_A_CORRECTION, Sieve, SourcedEvent
from exdate.application.touches import on_closed_days
from exdate.application.writer import Writer
from exdate.domain.events import Decision
from exdate.domain.events.base import SeriesDecision, counted
from exdate.domain.events.inputs import ActionAnnounced, InputsAccepted
from exdate.domain.inputs import Inputs, OptionReport, Table
from exdate.domain.problems import Place, Problem, Refused
from exdate.domain.reference import Reference
from exdate.domain.rows import Account, CalendarChange, Contract, SettlementPrice, Volatility
from exdate.domain.series import contract_name
from exdate.projections import inputs as recorded
from exdate.projections.market import progress_at
from exdate.projections.records import Record
from exdate.projections.view import View

STANDING_DATA = (Contract, Account, CalendarChange)  # recorded first, since other rows rest on them


@dataclass
class Intake:
    """The inputs of one load or cancellation, as they are recorded."""

    writer: Writer
    digests: Mapping[str, str] = field(default_factory=dict)
    records: list[Record] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    postings: int = 0  # that corrections add

    def __post_init__(self) -> None:
        self.before = recorded.reference(self.writer.view())
        self.first = self.writer.sequence + 1

    def record(self, events: Iterable[SourcedEvent]) -> None:
        for event, file in events:
            self.records.append(self.writer.record(event, file or None, self.digests.get(file)))
            self.writer.progress(f"recording event {self.writer.sequence:,}")

    def accept(self, correction: bool) -> None:
        """Checks what was recorded, carries it through closed days, and ends the commit. Raises Refused."""
        if self.records:
            self.writer.progress("indexing and checking")
            view = self.writer.view()
            years = recorded.Years(view)
            reference = recorded.reference(view, years)
            self.problems += Admission(view, self.before, reference).problems(self.records)
            if not correction and on_closed_days(view, reference, self.records):
                self.problems += self._too_late(view, reference)
            elif not self.problems:
                self._restate(consequences(view, reference, self.records), years)
                self.problems += _steps_missed(self.writer.view(), reference)
            # A correction that could not be carried leaves nothing sound to look ahead from.
            if not (self.problems and correction):
                ahead = forecast(self.writer.view(), reference, self.records)
                self.problems += ahead.problems
                self.warnings += ahead.warnings
        if self.problems:
            raise Refused(in_file_order(self.problems))
        if self.records or not self.writer.sequence:
            self.writer.record(InputsAccepted(first=self.first))
            self.writer.finish()

    def _restate(self, decisions: Sequence[Decision], years: recorded.Years) -> None:
        for event in (*years.to_adopt(), *decisions) if decisions else ():
            self.writer.record(event)
            if isinstance(event, SeriesDecision):
                self.postings += event.count_postings()

    def _too_late(self, view: View, reference: Reference) -> Iterator[Problem]:
        """Dated rows were sifted out before. These are the inputs that reach closed days without such a date."""
        for record in self.records:
            if touched := on_closed_days(view, reference, [record]):
                event, first = record.event, min(touch.date for touch in touched)
                if isinstance(event, ActionAnnounced):
                    what, column = f"{event.terms.id} takes its first step on {first}", "ex_date"
                else:
                    what, column = f"{min(touched[0].accounts or ())} has been held net since {first}", "type"
                place = Place(record.envelope.source or "", column=column)
                yield Problem("day_closed", f"{what}, which is closed; {AS_A_CORRECTION}", place)


def load(writer: Writer, inputs: Inputs, correction: bool) -> Recorded:
    writer.progress("looking for rows already known")
    intake, sieve, notes = Intake(writer, inputs.digests), Sieve(correction), list(inputs.notes)
    view = writer.view()
    intake.record(sieve.tables(view, [table for table in inputs.tables if _is_standing(table)]))
    intake.record(sieve.actions(view, inputs.actions))
    tables = [table for table in inputs.tables if not _is_standing(table)]
    if inputs.option_reports:
        known = recorded.reference(writer.view()).known_contracts()
        tables += (table for report in inputs.option_reports for table in _of_report(report, known, notes))
    intake.record(sieve.tables(view, tables))
    intake.record(sieve.trades(view, inputs.trades))
    intake.problems += (*inputs.problems, *sieve.problems)
    intake.accept(correction)
    if sieve.outdated:
        notes.append(f"passed over {counted(sieve.outdated, 'row')} since corrected or cancelled")
    return Recorded(
        sequence=writer.sequence,
        new=dict(sieve.new),
        corrected=dict(sieve.corrected),
        repeated=sieve.repeated + sieve.outdated,
        postings=intake.postings,
        notes=tuple(notes),
        warnings=tuple(intake.warnings),
    )


def in_file_order(problems: Iterable[Problem]) -> list[Problem]:
    """Two checks may find one fault on a line: it is listed once."""
    once: dict[object, Problem] = {}
    for problem in problems:
        file, line, column, _ = problem.place
        once.setdefault((file, line, column, problem.name, None if line else problem.message), problem)
    return sorted(once.values(), key=lambda problem: (problem.place.file, problem.place.line or 0))


def _is_standing(table: Table) -> bool:
    return bool(table.rows) and isinstance(table.rows[0], STANDING_DATA)


def _of_report(report: OptionReport, contracts: set[str], notes: list[str]) -> list[Table]:
    ours = [code for code in report.classes if contract_name(code, "option") in contracts]
    skipped = len(report.classes) - len(ours)
    taken = ", ".join(ours) or "no class"
    notes.append(
        f"{report.file}: took {taken}; skipped {skipped:,} {'class' if skipped == 1 else 'classes'} not declared"
    )
    listed = [series for code in ours for series in report.classes[code]]
    quoted = [series for series in listed if series.volatility]
    prices = [SettlementPrice(report.date, each.series, each.settlement_price) for each in listed]
    volatilities = [Volatility(report.date, each.series, each.volatility) for each in quoted]
    return [
        Table(report.file, prices, [each.line for each in listed]),
        Table(report.file, volatilities, [each.line for each in quoted]),
    ]


def _steps_missed(view: View, reference: Reference) -> Iterator[Problem]:
    """A new closure on an eve would put the eve on a closed day, whose close knew nothing of it."""
    started, calendar = progress_at(view), reference.calendar()
    for action in reference.live_actions():
        if action.id not in started and view.is_closed(first := action.first_day(calendar)):
            message = f"{action.id} would take its first step on {first}, which was closed under another calendar"
            place = reference.actions[action.id].place.at("ex_date")
            yield Problem("day_closed", f"{message}; amend its dates in the same load", place)

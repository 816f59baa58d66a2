"""Records inputs, all or nothing."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from exdate.application.journal.writer import Writer
from exdate.application.recording.cancel import cancellation
from exdate.application.recording.commit import InputCommit
from exdate.application.recording.doubts.questions import Questions
from exdate.application.recording.fee_tiers import backdated, from_now_on
from exdate.application.recording.file_checks import file_problems
from exdate.application.recording.new_rows import NewRows
from exdate.application.recording.option_reports import ReportLoading
from exdate.application.recording.overlaps import Overlaps
from exdate.application.recording.restatement import left_misled, restatement_of
from exdate.application.recording.results import Recorded
from exdate.application.recording.risk_files import risk_events
from exdate.domain.events.corrections import RestatementCarried
from exdate.domain.events.rows import event_of
from exdate.domain.inputs.contents import Inputs, Table
from exdate.domain.numbers import counted
from exdate.projections.books import inputs as recorded


class Mending(NamedTuple):
    """What a load may do beyond adding rows of open days."""

    correction: bool = False
    restate: bool = False
    cancel: Sequence[str] = ()  # ids
    kind: str | None = None  # of what they are the ids of


class Unchanged(Exception):
    """A restatement found nothing to change. Raised to roll back its request."""

    def __init__(self, result: Recorded) -> None:
        self.result = result


def load(writer: Writer, inputs: Inputs, mending: Mending, questions: Questions) -> Recorded:
    writer.progress("looking for rows already known")
    commit, notes = InputCommit(writer, inputs.digests, mending.restate, questions), list(inputs.notes)
    new_rows, view = NewRows(mending.correction, mending.restate), writer.view()
    commit.record(new_rows.tables(view, [table for table in inputs.tables if _is_standing(table)]))
    commit.record(new_rows.actions(view, inputs.actions, commit.before))
    commit.record(new_rows.tables(view, [table for table in inputs.tables if not _is_standing(table)]))
    if inputs.option_reports:
        ReportLoading(commit, new_rows, notes).record(inputs.option_reports)
    commit.record(risk_events(writer.view(), inputs.risk_files, new_rows, notes))
    commit.record(new_rows.trades(view, inputs.trades))
    commit.problems += (*inputs.problems, *new_rows.problems)
    commit.warnings += new_rows.warnings
    cancelled: Counter[str] = Counter()
    for key in dict.fromkeys(mending.cancel):
        noun, event, history = cancellation(writer.view(), key, mending.kind, mending.restate)
        new_rows.told += history
        if event:
            commit.record([(event, "")])
            cancelled[noun] += 1
    commit.problems += file_problems(writer.view(), inputs)
    overlaps = Overlaps(writer.view(), commit.first, mending.correction).look_at(inputs)
    notes += overlaps.notes
    commit.warnings += overlaps.warnings
    commit.doubts += overlaps.doubts
    told_anything = bool(commit.records)
    if mending.restate and (request := restatement_of(writer.view(), recorded.reference(writer.view()), new_rows.told)):
        commit.record([(request, "")])
        commit.warnings += backdated(writer.view(), commit.before, request)
    elif mending.correction:
        commit.warnings += from_now_on(writer.view(), commit.before, commit.records)
    if mending.correction:
        standing = (row for table in inputs.tables if _is_standing(table) for row in table.rows)
        commit.warnings += left_misled(writer.view(), standing)
    commit.accept(mending.correction, inputs.option_reports)
    if new_rows.outdated:
        notes.append(f"passed over {counted(new_rows.outdated, 'row')} since corrected or cancelled")
    result = replace(
        commit.result(),
        new=dict(new_rows.new),
        corrected=dict(new_rows.corrected),
        cancelled=dict(cancelled),
        repeated=new_rows.repeated + new_rows.outdated,
        notes=tuple(notes),
    )
    if (
        commit.records
        and not (told_anything or commit.doubts)
        and all(isinstance(each, RestatementCarried) for each in commit.carried.decisions)
    ):
        raise Unchanged(replace(result, sequence=commit.first - 1))
    return result


def _is_standing(table: Table) -> bool:
    return bool(table.rows) and event_of(table.rows[0]).standing_data

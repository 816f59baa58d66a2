"""The doubts of a day that is about to be closed."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from exdate.application.journal.writer import Writer
from exdate.application.recording.doubts.answers import no_longer_found, record_answer, with_other_stake
from exdate.application.recording.doubts.questions import Questions, now, of_the_clock
from exdate.application.recording.results import ClosedDay, CloseRefused
from exdate.domain.close import Day
from exdate.domain.doubts.day import of_dealings, of_the_market
from exdate.domain.doubts.dead_classes import dead_classes
from exdate.domain.doubts.doubt import Doubt, Source
from exdate.domain.doubts.floods import folded
from exdate.domain.doubts.review import Review
from exdate.domain.doubts.times import day_to_come, today
from exdate.domain.problems import Place
from exdate.projections.doubts.evidence import RecordedEvidence
from exdate.projections.doubts.recorded import Raised
from exdate.projections.doubts.status import is_action_loaded


class Doubted(NamedTuple):
    new: tuple[Doubt, ...]
    earlier: tuple[Doubt, ...]  # recorded by a load, and confirmed by nobody


def question_day(
    writer: Writer, day: Day, through: dt.date, questions: Questions, closed: Sequence[ClosedDay]
) -> Doubted:
    """Raises CloseRefused or Unanswered. The close moves the money, so it also puts what a load left unconfirmed."""
    evidence = RecordedEvidence(writer.view())
    review = Review(day, evidence)
    for warning in dead_classes(review):
        day.warn(warning)
    found = [*of_the_market(review), *of_dealings(review)]
    if not closed:
        found += of_the_clock(writer, evidence, writer.sequence, day.date)
    if not closed or closed[-1].date <= today(now()):
        found += day_to_come(day, through, now())

    new, earlier, waiting, superseded = [], [], list[Raised](), list[Raised]()
    for doubt in found:
        records = evidence.records_of(doubt)
        if any(each.answer for each in records):
            continue
        outdated = with_other_stake(records, doubt)
        if outdated or not records:
            new.append(doubt)
            superseded += outdated
        else:
            earlier.append(doubt)
            waiting += records
    unanswered = evidence.unanswered(day.date)
    for each in unanswered:
        if each.event.name == "missed_action" and not is_action_loaded(each.event, day.reference):
            source = Source("", "", Place(each.event.file, each.event.line))
            earlier.append(Doubt("missed_action", day.date, each.event.message, "", doubted=(source,)))
            waiting.append(each)

    doubted = Doubted(tuple(folded(new)), tuple(folded(earlier)))
    questions.put((*doubted.earlier, *doubted.new), lambda problems: CloseRefused(problems, day.date, closed))
    questions.record(writer, doubted.new)
    record_answer(writer, superseded, "superseded")
    if questions.confirm:
        # One that sums up several days is confirmed on the last of them.
        record_answer(writer, (each for each in waiting if each.event.date == day.date), "confirmed")
    record_answer(writer, no_longer_found(unanswered, found), "cleared")
    return doubted._replace(earlier=()) if questions.confirm else doubted

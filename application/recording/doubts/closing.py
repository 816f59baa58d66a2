"""The doubts of a day that is about to be closed."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from exdate.application.journal.writer import Writer
from exdate.application.recording.doubts.questions import Questions, now, of_the_clock
from exdate.application.recording.results import ClosedDay, CloseRefused
from exdate.domain.close import Day
from exdate.domain.doubts.day import of_dealings, of_the_market
from exdate.domain.doubts.dead_classes import dead_classes
from exdate.domain.doubts.doubt import Doubt, Source
from exdate.domain.doubts.floods import folded
from exdate.domain.doubts.review import Review
from exdate.domain.doubts.times import day_to_come, today
from exdate.domain.events.doubts import Answer, DoubtsAnswered
from exdate.domain.problems import Place
from exdate.projections.doubts.evidence import RecordedEvidence
from exdate.projections.doubts.recorded import Raised
from exdate.projections.doubts.status import is_action_loaded

NOT_OF_THE_DAY = ("time", "another_trade", "missed_action", "out_of_step")  # so a close cannot clear them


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

    new, earlier, waiting = [], [], list[Raised]()
    for doubt in found:
        records = evidence.records_of(doubt)
        if not records:
            new.append(doubt)
        elif not any(each.answer for each in records):
            earlier.append(doubt)
            waiting += records
    unanswered = [each for each in evidence.raised(day.date) if each.event.date == day.date and not each.answer]
    for each in unanswered:
        if each.event.name == "missed_action" and not is_action_loaded(each.event, day.reference):
            source = Source("", "", Place(each.event.file, each.event.line))
            earlier.append(Doubt("missed_action", day.date, each.event.message, "", doubted=(source,)))
            waiting.append(each)

    doubted = Doubted(tuple(folded(new)), tuple(folded(earlier)))
    questions.put((*doubted.earlier, *doubted.new), lambda problems: CloseRefused(problems, day.date, closed))
    questions.record(writer, doubted.new)
    if questions.confirm:
        # One that sums up several days is confirmed on the last of them.
        _answer(writer, day, [each for each in waiting if each.event.date == day.date], "confirmed")
    _answer(writer, day, _no_longer_found(unanswered, found), "cleared")
    return doubted._replace(earlier=()) if questions.confirm else doubted


def _no_longer_found(unanswered: Sequence[Raised], found: Sequence[Doubt]) -> list[Raised]:
    keys = {doubt.key for doubt in found}
    cited = {source.citation for doubt in found for source in doubt.doubted}
    return [
        each
        for each in unanswered
        if each.event.name not in NOT_OF_THE_DAY
        and len(each.event.keys) == 1
        and keys.isdisjoint(each.event.keys)
        and cited.isdisjoint(each.event.doubted)
    ]


def _answer(writer: Writer, day: Day, raised: Sequence[Raised], answer: Answer) -> None:
    if raised:
        writer.record(DoubtsAnswered(date=day.date, raised=sorted({each.sequence for each in raised}), answer=answer))

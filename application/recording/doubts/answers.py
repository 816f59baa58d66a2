"""What a day's close finds of the doubts that were recorded before it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from exdate.application.journal.writer import Writer
from exdate.domain.doubts.doubt import Doubt
from exdate.domain.events.doubts import Answer, DoubtsAnswered
from exdate.projections.doubts.recorded import Raised

# No close finds these, so none can clear them.
NOT_OF_THE_DAY = ("time", "another_trade", "missed_action", "out_of_step", "small_percent", "overlap")


def no_longer_found(unanswered: Iterable[Raised], found: Sequence[Doubt]) -> Iterator[Raised]:
    keys = {doubt.key for doubt in found}
    cited = {source.citation for doubt in found for source in doubt.doubted}
    return (
        each
        for each in unanswered
        if each.event.name not in NOT_OF_THE_DAY
        and len(each.event.keys) == 1
        and keys.isdisjoint(each.event.keys)
        and cited.isdisjoint(each.event.doubted)
    )


def with_other_stake(records: Iterable[Raised], doubt: Doubt) -> list[Raised]:
    """The same doubt, recorded before all the trades that its money rests on were in."""
    cited = tuple(source.citation for source in doubt.doubted)
    return [
        each
        for each in records
        if (each.event.keys, each.event.doubted) == ((doubt.key,), cited) and each.event.cents != doubt.cents
    ]


def record_answer(writer: Writer, raised: Iterable[Raised], answer: Answer) -> None:
    by_date: defaultdict[dt.date, set[int]] = defaultdict(set)
    for each in raised:
        by_date[each.event.date].add(each.sequence)
    for date, sequences in by_date.items():
        writer.record(DoubtsAnswered(date=date, raised=sorted(sequences), answer=answer))

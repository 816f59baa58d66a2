"""What a command does with its doubts: refuse, ask, or go on."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from exdate.application.journal.writer import Writer
from exdate.domain.doubts.doubt import Doubt
from exdate.domain.doubts.times import today, wrong_clock
from exdate.domain.events.doubts import DoubtRaised
from exdate.domain.numbers import counted
from exdate.domain.problems import Problem, Refused
from exdate.projections.doubts.evidence import RecordedEvidence
from exdate.projections.journal import stream

T = TypeVar("T")
Confirm = Callable[[Sequence[Doubt]], bool]


class Unanswered(Exception):
    """Rolls the transaction back, so that no lock is held while a person thinks."""

    def __init__(self, doubts: Sequence[Doubt], refusal: Refused) -> None:
        self.doubts, self.refusal = doubts, refusal


@dataclass
class Questions:
    strict: bool = False
    confirm: Confirm | None = None
    _confirmed: set[str] = field(default_factory=set)

    def answering(self, write: Callable[[], T]) -> T:
        """Writes again after each yes. Should another writer change a doubt meanwhile, that one is asked anew."""
        while True:
            try:
                return write()
            except Unanswered as unanswered:
                asked, refusal = unanswered.doubts, unanswered.refusal
            if not (self.confirm and self.confirm(asked)):
                raise refusal
            self._confirmed.update(map(str, asked))

    def put(self, doubts: Sequence[Doubt], refusal: Callable[[list[Problem]], Refused] = Refused) -> None:
        """Returns if the command may go on."""
        if doubts and self.strict:
            advice = "--strict refuses a doubt. Mend the figure; or, if it is right, run the command without --strict"
            raise refusal([*(doubt.problem for doubt in doubts), Problem("strict", advice)])
        if self.confirm and (unasked := [doubt for doubt in doubts if str(doubt) not in self._confirmed]):
            declined = Problem("not_confirmed", f"{counted(len(unasked), 'doubt')} not confirmed")
            raise Unanswered(unasked, refusal([declined]))

    def record(self, writer: Writer, doubts: Iterable[Doubt]) -> None:
        for doubt in doubts:
            writer.record(
                DoubtRaised(
                    date=doubt.date,
                    name=doubt.name,
                    message=_storable(doubt.message),
                    keys=doubt.stands_for or (doubt.key,),
                    codes=doubt.codes,
                    accounts=doubt.accounts,
                    cents=doubt.cents,
                    file=_storable(doubt.place.file),
                    line=doubt.place.line,
                    doubted=tuple(source.citation for source in doubt.doubted),
                    against=tuple(source.citation for source in doubt.against),
                    confirmed=self.confirm is not None,
                )
            )


def now() -> dt.datetime:
    return dt.datetime.now(dt.UTC)


def of_the_clock(writer: Writer, evidence: RecordedEvidence, last: int, date: dt.date | None = None) -> Iterator[Doubt]:
    """`last` is the sequence at which the journal ended before this command."""
    if last:
        then = dt.datetime.fromisoformat(stream.record(writer.connection, last).envelope.time)
        yield from wrong_clock(date or today(now()), now(), then, last, evidence.thresholds(today(max(now(), then))))


def _storable(text: str) -> str:
    """A file's name may hold bytes that are no text."""
    return text.encode(errors="replace").decode()

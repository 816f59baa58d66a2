"""The doubts in the journal, each with its answer."""

import datetime as dt
from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeVar

from exdate.domain.events.doubts import DoubtEvent, DoubtRaised, DoubtsAnswered
from exdate.projections.tables import schema as t
from exdate.projections.tables.lookup import Between, known_rows
from exdate.projections.tables.view import View

E = TypeVar("E", bound=DoubtEvent)


class Raised(NamedTuple):
    sequence: int
    event: DoubtRaised
    answer: Literal["confirmed", "cleared"] | None


def raised_from(view: View, first: dt.date = dt.date.min) -> list[Raised]:
    """Those about that day or a later one, in the order in which they were recorded. None that is superseded."""
    raised = list(events_from(view, DoubtRaised, first))
    answered = events_from(view, DoubtsAnswered, first) if raised else ()
    answers = {sequence: event.answer for _, event in answered for sequence in event.raised}
    found = []
    for sequence, event in raised:
        answer = answers.get(sequence, "confirmed" if event.confirmed else None)
        if answer != "superseded":
            found.append(Raised(sequence, event, answer))
    return found


def events_from(view: View, kind: type[E], first: dt.date) -> Iterator[tuple[int, E]]:
    rows = known_rows(view, t.inputs, "sequence key row", kind=kind.__name__, date=Between(low=first))
    return ((sequence, kind.model_validate_json(row)) for sequence, _, row in sorted(rows))

"""An action's terms and figures that were replaced, beside those that stand."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from sqlalchemy import select

from exdate.application.queries.console.corrections import Correction, corrections
from exdate.domain.actions import Action
from exdate.domain.inputs.fields import as_text, differing, fields_of
from exdate.domain.market.series import Series
from exdate.projections.books import inputs
from exdate.projections.books.market import action_states
from exdate.projections.changes.terms import Line, lines
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

FIGURES = {"estimate": "estimate", "vwap": "VWAP", "entitlement": "entitlement", "ratio": "ratio applied"}


class ReplacedTerm(NamedTuple):
    term: str
    stands: str
    replaced: str
    change: str
    actor: str
    time: str  # UTC
    reason: str | None
    commit: int


class ReplacedLine(NamedTuple):
    """Of the old-to-new table. The figures that stand are None where the series is no longer adjusted."""

    series: Series
    date: dt.date | None
    to_code: str | None
    ratio: Decimal | None
    new_price: Decimal | None
    new_size: Decimal | None
    replaced_date: dt.date | None  # these two where they differ
    replaced_code: str | None
    replaced_ratio: Decimal
    replaced_price: Decimal
    replaced_size: Decimal
    change: str
    commit: int


class ActionHistory(NamedTuple):
    corrections: list[Correction]  # latest first, as are the others
    terms: list[ReplacedTerm]
    lines: list[ReplacedLine]


def action_history(view: View, key: str) -> ActionHistory:
    versions = inputs.versions(view, Action, [key]).get(key, [])
    own = [line for line in lines(view) if key in line.actions and not (view.as_of_given and line.date > view.as_of)]
    f, e = t.market_facts.c, t.events.c
    facts = view.all(select(f.sequence, f.superseded).where(f.part == "actions", f.key == key))
    sequences = {sequence for row in facts for sequence in row}
    sequences.update(view.connection.scalars(select(e.sequence).where(e.action == key)))
    sequences.update(sequence for line in own for sequence in (line.sequence, line.replaced_by) if sequence)
    found = list(corrections(view, sequences))
    return ActionHistory(
        corrections=found,
        terms=[term for each in found for term in _terms(view, key, versions, each)],
        lines=[line for each in found for line in _lines(own, each)],
    )


def _terms(view: View, key: str, versions: list[inputs.Version], correction: Correction) -> Iterator[ReplacedTerm]:
    def replaced(term: str, stands: str | None, was: str | None) -> ReplacedTerm:
        return ReplacedTerm(
            term=term,
            stands=stands or "none",
            replaced=was or "none",
            change=correction.change,
            actor=correction.actor,
            time=correction.time,
            reason=correction.reason,
            commit=correction.commit,
        )

    for old, new in pairwise(versions):
        if correction.first <= new.place.sequence <= correction.commit:
            was, standing = fields_of(old.row), fields_of(versions[-1].row)
            yield from (
                replaced(name, standing.get(name), was.get(name)) for name in differing(was, fields_of(new.row))
            )

    day = view.as_of if view.as_of_given else None
    views = (
        View.at(view.connection, day, correction.first - 1),
        View.at(view.connection, day, correction.commit),
        view,
    )
    states = [action_states(each).get(key) for each in views]
    for field, term in FIGURES.items():
        before, after, now = (getattr(state, field, None) for state in states)
        if before not in (None, after, now):
            yield replaced(term, as_text(now), as_text(before))


def _lines(own: list[Line], correction: Correction) -> Iterator[ReplacedLine]:
    standing = {line.series: line for line in own if line.replaced_by is None}
    for was in sorted(own, key=lambda line: (line.date, line.series.order)):
        now = standing.get(was.series)
        if correction.first <= (was.replaced_by or 0) <= correction.commit and not (now and now.figures == was.figures):
            yield ReplacedLine(
                series=was.series,
                date=now.date if now else None,
                to_code=now.to_code if now else None,
                ratio=now.ratio if now else None,
                new_price=now.new_price if now else None,
                new_size=now.new_size if now else None,
                replaced_date=None if now and now.date == was.date else was.date,
                replaced_code=None if now and now.to_code == was.to_code else was.to_code,
                replaced_ratio=was.ratio,
                replaced_price=was.new_price,
                replaced_size=was.new_size,
                change=correction.change,
                commit=correction.commit,
            )

"""Explains cash rows."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from sqlalchemy import func, select

from exdate.domain.events.corrections import SeriesRestated, SeriesReversed
from exdate.domain.events.decision import SeriesDecision
from exdate.domain.events.inputs import (
    ActionWithdrawn,
    DaysReopened,
    ExerciseCancelled,
    RestatementRequested,
    RowsCancelled,
    TradesCancelled,
)
from exdate.domain.inputs.rows import CLEARING_HOUSE
from exdate.domain.numbers import dollars
from exdate.domain.problems import Place
from exdate.projections.explain.figures import Figure, Sources, figure
from exdate.projections.explain.formulas import Formula, formula, signed
from exdate.projections.journal import stream
from exdate.projections.reports.kinds.cash import CashRow, cash
from exdate.projections.reports.kinds.events import EventRow, events_numbered
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

WITHOUT_A_FILE = {
    event.__name__
    for event in (
        TradesCancelled,
        ExerciseCancelled,
        RowsCancelled,
        ActionWithdrawn,
        RestatementRequested,
        DaysReopened,
    )
}


@dataclass(frozen=True)
class CashExplanation:
    row: CashRow
    formula: str  # in words
    workings: str  # with its numbers; rounded to the cent, it is the amount
    figures: tuple[Figure, ...]
    events: tuple[EventRow, ...]  # behind the figures, and the one that posted the row


def matching_rows(view: View, selection: Selection, date: dt.date | None, sequence: int | None) -> Iterator[CashRow]:
    if date:
        view, selection = view.on(min(date, view.as_of)), selection.but(from_date=date)
    return (row for row in cash(view, selection) if sequence in (None, row.sequence))


def explain_cash(view: View, row: CashRow) -> CashExplanation:
    assert row.sequence is not None
    sources = Sources(view).as_known_at(row.sequence)
    event = stream.record(view.journal, row.sequence).event
    assert isinstance(event, SeriesDecision)
    if row.account == CLEARING_HOUSE:
        found = _other_side(event, row)
    elif isinstance(event, SeriesRestated):
        found = _difference(sources, event, row)
    else:
        found = formula(sources, event, row.account, row.kind)
    sequences = {row.sequence, *filter(None, (each.sequence for each in found.figures))}
    return CashExplanation(row, found.words, found.numbers, found.figures, tuple(events_numbered(view, sequences)))


def _other_side(event: SeriesDecision, row: CashRow) -> Formula:
    [posted] = (each for each in event.cash if (each.kind, each.date) == (row.kind, row.date))
    total = dollars(sum(posted.cents))
    figures = (figure("postings", total, f"to {len(posted.accounts):,} accounts", Place(sequence=row.sequence or 0)),)
    return Formula("the opposite of the accounts' postings", f"-{signed(total)}", figures)


def _difference(sources: Sources, event: SeriesRestated, row: CashRow) -> Formula:
    series = row.series
    selection = Selection(account=row.account, code=row.code, kind=row.kind)
    # The offset of a corrected price is dated the next day, and belongs to the day that it was decided on.
    same_close = set(sources.view.connection.scalars(select(t.entries.c.sequence).where(t.entries.c.day == event.date)))
    rows = [each for each in matching_rows(sources.view, selection, row.date, None) if each.series == series]
    # As known then: a later closure may have moved the value dates since.
    due = {each.value_date for each in rows if each.sequence == row.sequence}
    earlier = [
        figure("posted before", each.amount, "", Place(sequence=each.sequence or 0))
        for each in rows
        if each.sequence in same_close and each.sequence != row.sequence
        if not isinstance(event, SeriesReversed) or each.value_date in due
    ]
    if isinstance(event, SeriesReversed):
        opposite = " - ".join(("0", *(signed(Decimal(each.value)) for each in earlier)))
        return Formula(
            "the opposite of what was posted, as the day is reopened", opposite, (*earlier, *_correction(sources.view))
        )
    right = [
        (decision, posted.cents[posted.accounts.index(row.account)])
        for decision in event.restated
        for posted in decision.cash
        if (decision.series, posted.kind, posted.date) == (series, row.kind, row.date)
        and row.account in posted.accounts
    ]
    figures: list[Figure] = []
    for decision, cents in right:
        own = formula(sources, decision, row.account, row.kind)
        figures += (figure("corrected amount", dollars(cents), own.numbers), *map(Figure.under, own.figures))
    figures += (*earlier, *_correction(sources.view))
    amounts = [str(dollars(sum(cents for _, cents in right))), *(signed(Decimal(each.value)) for each in earlier)]
    return Formula(f"the amount as {event.change} - what was posted before", " - ".join(amounts), tuple(figures))


def _correction(view: View) -> Iterator[Figure]:
    """The inputs of the load or cancellation that the view stands in."""
    e, began = t.events.c, select(func.max(t.commits.c.sequence)).where(t.commits.c.sequence < view.sequence)
    told = select(e.sequence, e.name, e.summary, e.source, e.reason).where(e.sequence > began.scalar_subquery())
    for sequence, name, summary, source, reason in view.all(told.where(view.known(t.events)).order_by(e.sequence)):
        if source or name in WITHOUT_A_FILE:
            yield figure("correction", summary, reason or "", Place(source or "", sequence=sequence))

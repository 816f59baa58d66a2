"""The commands that changed what the ledger had been told: who gave each, when and why, and what it moved."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import islice, takewhile
from typing import NamedTuple

from sqlalchemy import select

from exdate.domain.events import inputs as told
from exdate.domain.events.catalogue import EVENTS
from exdate.domain.events.decision import Decision
from exdate.domain.events.doubts import DoubtEvent
from exdate.domain.numbers import dollars, to_cents
from exdate.projections.changes.commits import Commit, loads_after
from exdate.projections.changes.inputs import input_changes
from exdate.projections.journal import stream
from exdate.projections.reports.kinds.changes import ChangeRow, changes
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

MOST_NAMED = 3  # inputs in a summary

_CANCELLING = (told.TradesCancelled, told.ExerciseCancelled, told.RowsCancelled)
_INCIDENTAL = (Decision, DoubtEvent, told.InputsAccepted, told.CalendarAdopted, told.RulesAdopted)
_INPUTS = [name for name, kind in EVENTS.items() if not issubclass(kind, _INCIDENTAL)]


class Correction(NamedTuple):
    commit: int  # its last event
    first: int
    change: str  # reopened, restated, withdrawn, cancelled, amended or corrected
    summary: str
    actor: str
    time: str  # UTC
    reason: str | None


class Moved(NamedTuple):
    account: str
    moved: Decimal


def corrections(view: View, holding: Collection[int] | None = None) -> Iterator[Correction]:
    """Latest first. With `holding`, those alone that one of these events belongs to."""
    if holding is not None and not holding:
        return
    for commit in reversed(loads_after(view, 0).changing):
        if holding is None or any(commit.first <= sequence <= commit.last for sequence in holding):
            yield described(view, commit)


def described(view: View, commit: Commit) -> Correction:
    e = t.events.c
    query = select(e.sequence, e.name).where(e.sequence.between(commit.first, commit.last), e.name.in_(_INPUTS))
    rows = view.all(query.order_by(e.sequence))
    records = (stream.record(view.journal, row.sequence) for row in rows)
    changed = islice(input_changes(view, records, additions=bool(commit.reason)), MOST_NAMED + 1)
    summaries = [f"{each.what} {each.subject}" for each in changed]
    more = " and more" if len(summaries) > MOST_NAMED else ""
    return Correction(
        commit=commit.last,
        first=commit.first,
        change=_change({EVENTS[row.name] for row in rows}),
        summary="; ".join(summaries[:MOST_NAMED]) + more or "no input",
        actor=commit.actor,
        time=commit.time,
        reason=commit.reason,
    )


def _change(kinds: set[type]) -> str:
    if told.DaysReopened in kinds:
        return "reopened"
    if told.RestatementRequested in kinds:
        return "restated"
    if told.ActionWithdrawn in kinds:
        return "withdrawn"
    if kinds and kinds <= {*_CANCELLING}:
        return "cancelled"
    return "amended" if told.ActionAmended in kinds else "corrected"


def changes_of(view: View, correction: Correction) -> Iterator[ChangeRow]:
    """Its rows of the changes report, whatever their dates."""
    rows = changes(replace(view, as_of_given=False, notes=[]), Selection(since=correction.first - 1))
    return takewhile(lambda row: row.commit == correction.commit, rows)


def cash_moved(rows: Iterable[ChangeRow]) -> list[Moved]:
    cents: Counter[str] = Counter()
    for row in rows:
        if row.what == "cash" and row.account and row.amount:
            cents[row.account] += to_cents(row.amount)
    return [Moved(account=account, moved=dollars(total)) for account, total in sorted(cents.items())]

"""Who changed which inputs and why, and what that moved.

Each correction, cancellation, restatement or reopening lists its inputs first, and then its differences.
"""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

from sqlalchemy import select

from exdate.domain.events.catalogue import EVENTS
from exdate.domain.events.decision import Decision
from exdate.domain.market.series import Series
from exdate.domain.numbers import counted
from exdate.projections.changes.commits import Commit, loads_after, sequence_of
from exdate.projections.changes.effects import Effect, effects
from exdate.projections.changes.inputs import InputChange, input_changes
from exdate.projections.journal import stream
from exdate.projections.journal.records import Record
from exdate.projections.reports.definition import Definition
from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View


class ChangeRow(NamedTuple):
    commit: int  # the last event of the command that made the change
    time: str  # UTC
    actor: str
    reason: str
    change: str  # added, corrected, cancelled, amended, withdrawn, restated or reopened
    what: str  # a kind of input; or what it moved: cash, position, pending true-up, cover, delivery or adjustment
    subject: str
    date: dt.date | None
    account: str | None
    sequence: int
    # Of an input or an adjustment.
    old: str | None = None
    new: str | None = None
    source: str | None = None
    line: int | None = None
    # The differences.
    series: Series | None = None
    kind: str | None = None  # of cash
    value_date: dt.date | None = None
    amount: Decimal | None = None
    long: int | None = None
    short: int | None = None
    shares: int | None = None


def changes(view: View, selection: Selection) -> Iterator[ChangeRow]:
    """As of an earlier day, it leaves out the rows dated after it. Otherwise those of open days are in."""
    since = sequence_of(view, selection.since)
    loads = loads_after(view, since)
    if loads.others:
        others = counted(loads.others, "load")
        view.notes.append(f"left out: {others} of new rows alone; `exdate events --after {since}` lists everything")
    commits = (commit for commit in loads.changing if commit.last >= selection.from_sequence)
    rows = chain.from_iterable(_of_commit(view, commit, selection) for commit in commits)
    return (row for row in rows if not (view.as_of_given and row.date and row.date > view.as_of))


def _of_commit(view: View, commit: Commit, selection: Selection) -> Iterator[ChangeRow]:
    accounts, code = selection.accounts, selection.code
    moved = (
        each
        for each in effects(view, _records(view, commit, decisions=True))
        if (accounts is None or each.account in accounts) and (code is None or code in _codes(each))
    )
    first = next(moved, None)
    for each in input_changes(view, _records(view, commit, decisions=False), additions=bool(commit.reason)):
        # An input that names neither the account nor the code is still the cause of what moved there.
        of_account = accounts is None or (any(name in accounts for name in each.accounts) if each.accounts else first)
        if of_account and (code is None or code in each.codes or first):
            yield _input_row(commit, each)
    if first:
        yield from (_effect_row(commit, each) for each in chain([first], moved))


def _records(view: View, commit: Commit, decisions: bool) -> Iterator[Record]:
    e = t.events.c
    named = view.all(select(e.sequence, e.name).where(e.sequence.between(commit.first, commit.last)))
    wanted = (sequence for sequence, name in named if issubclass(EVENTS[name], Decision) == decisions)
    return stream.records(view.journal, sorted(wanted))


def _codes(effect: Effect) -> list[str]:
    lines = (effect.terms.old, effect.terms.new) if effect.terms else ()
    return [effect.series.code, *(line.to_code for line in lines if line)]


def _input_row(commit: Commit, each: InputChange) -> ChangeRow:
    row = _row(commit, each, each.subject, each.accounts[0] if each.accounts else None)
    return row._replace(old=each.old, new=each.new, source=each.source, line=each.line)


def _effect_row(commit: Commit, each: Effect) -> ChangeRow:
    old, new = (each.terms.old, each.terms.new) if each.terms else (None, None)
    return _row(commit, each, " ".join(filter(None, (each.series, each.kind))), each.account)._replace(
        old=str(old) if old else None,
        new=str(new) if new else None,
        series=each.series or None,
        kind=each.kind if each.what == "cash" else None,
        value_date=each.value_date,
        amount=each.amount,
        long=each.long,
        short=each.short,
        shares=each.shares,
    )


def _row(commit: Commit, each: InputChange | Effect, subject: str, account: str | None) -> ChangeRow:
    return ChangeRow(
        commit=commit.last,
        time=commit.time,
        actor=commit.actor,
        reason=commit.reason or "",
        change=each.change,
        what=each.what,
        subject=subject,
        date=each.date,
        account=account,
        sequence=each.sequence,
    )


REPORT = Definition(
    ChangeRow,
    changes,
    ("since",),
    layout=Layout(
        "change what date account? amount? subject",
        "{time:.16} UTC, event {commit}, by {actor}  {reason}",
        "was=old now=new long short shares",
    ),
    page=(
        "time_(UTC)=time by=actor reason? change what subject date account? was=old? now=new? long? short? shares? "
        "amount? event=sequence"
    ),
    resumes_by={"from_sequence": "commit"},
)

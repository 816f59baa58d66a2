"""The journal, one line an event."""

import datetime as dt
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from sqlalchemy import CompoundSelect, or_, select, union

from exdate.projections.reports.definition import Definition
from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

_e = t.events.c
_ROWS = select(_e.sequence, _e.date, _e.name, _e.summary, _e.time, _e.actor, _e.reason, _e.source, _e.hash)


class EventRow(NamedTuple):
    sequence: int
    date: dt.date | None  # the business day, where the whole event has one
    event: str
    summary: str
    time: str  # UTC
    actor: str
    reason: str | None
    source: str | None
    hash: str


def events(view: View, selection: Selection) -> Iterator[EventRow]:
    """As of an earlier day, it leaves out the events dated after it. Otherwise those of open days are in."""
    query = _ROWS.where(view.known(t.events), _e.sequence >= max(selection.after + 1, selection.from_sequence))
    if view.as_of_given:
        query = query.where(_e.date <= view.as_of)
    if selection.from_date:
        query = query.where(_e.date >= selection.from_date)
    if selection.kind:
        query = query.where(_e.name == selection.kind)
    if selection.action:
        query = query.where(_e.action == selection.action)
    if selection.accounts is not None:
        query = query.where(_e.sequence.in_(_of_accounts(selection.accounts)))
    if selection.code:
        query = query.where(or_(_e.code == selection.code, _e.sequence.in_(_of_code(selection.code))))
    return map(EventRow._make, view.rows(query.order_by(_e.sequence)))


def events_numbered(view: View, sequences: Collection[int]) -> Iterator[EventRow]:
    return map(
        EventRow._make, view.rows(_ROWS.where(view.known(t.events)).order_by(_e.sequence), _e.sequence, sequences)
    )


def _of_accounts(accounts: Collection[str]) -> CompoundSelect[Any]:
    of_entries = (
        select(t.entries.c.sequence).join(table, table.c.entry == t.entries.c.id).where(table.c.account.in_(accounts))
        for table in (t.cash, t.position_changes)
    )
    told = (
        select(table.c[column]).where(table.c.account.in_(accounts))
        for table in (t.trades, t.inputs)
        for column in ("sequence", "superseded")
    )
    return union(*of_entries, *told)


def _of_code(code: str) -> CompoundSelect[Any]:
    tables = (t.entries, t.traded, t.inputs, t.market_facts)
    return union(*(select(table.c.sequence).where(table.c.code == code) for table in tables))


REPORT = Definition(
    EventRow,
    events,
    ("from_date", "kind", "action", "after"),
    layout=Layout("seq=sequence date event summary"),
    page="sequence date event summary time_(UTC)=time actor reason? source?",
    resumes_by={"from_sequence": "sequence"},
)

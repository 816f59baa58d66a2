"""Finds the commits that changed what the ledger had been told."""

import datetime as dt
from bisect import bisect_left
from typing import NamedTuple

from sqlalchemy import select, union

from exdate.domain.events.inputs import ActionAmended, InputsAccepted
from exdate.domain.inputs.risk_file import RiskClass
from exdate.domain.problems import BadParameter
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

_e, _i = t.events.c, t.inputs.c


class Commit(NamedTuple):
    first: int  # sequences
    last: int
    time: str  # UTC
    actor: str
    reason: str | None


class Loads(NamedTuple):
    changing: list[Commit]
    others: int  # that only added rows of open days


def sequence_of(view: View, since: int | dt.datetime | None) -> int:
    """The end of the last whole commit by then."""
    if not since:
        return 0
    try:
        then = View.at(view.connection, None, since)
    except BadParameter as refused:
        raise BadParameter("since", refused.cause) from None
    if isinstance(since, dt.datetime) and then.closed_through:
        view.notes.extend(then.notes)  # of a wrong clock
    return then.sequence


def loads_after(view: View, sequence: int) -> Loads:
    """Every correction has a reason. Without one, a load can only amend an action or replace a risk file."""
    query = select(_e.sequence, _e.name, _e.time, _e.actor, _e.reason).join(
        t.commits, t.commits.c.sequence == _e.sequence
    )
    ends = view.all(query.where(_e.sequence > sequence, view.known(t.events)).order_by(_e.sequence))
    amendments = select(_e.sequence).where(_e.name == ActionAmended.__name__, _e.sequence > sequence)
    risk_files = select(_i.superseded).where(_i.kind == RiskClass.__name__, _i.superseded > sequence)
    lasts = [end.sequence for end in ends]
    amending = {bisect_left(lasts, each) for each in view.connection.scalars(union(amendments, risk_files))}
    loads = [(n, end) for n, end in enumerate(ends) if end.name == InputsAccepted.__name__]
    changing = [
        Commit(
            first=(lasts[n - 1] if n else sequence) + 1,
            last=end.sequence,
            time=end.time,
            actor=end.actor,
            reason=end.reason,
        )
        for n, end in loads
        if end.reason or n in amending
    ]
    return Loads(changing, len(loads) - len(changing))

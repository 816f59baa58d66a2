"""The points in time that the books can be shown at."""

import datetime as dt
from typing import NamedTuple

from sqlalchemy import select

from exdate.domain.market.calendar import ONE_DAY
from exdate.projections.books.changes import PositionChange, cash_only_in, position_changes
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

__all__ = ["Commit", "PositionChange", "View", "cash_only_in", "position_changes"]

RECENT_COMMITS = 40


class Commit(NamedTuple):
    """The end of a load or a close."""

    sequence: int
    time: str  # UTC
    closed: dt.date | None  # the day, if it is a close
    reason: str | None


def recent_commits(view: View) -> list[Commit]:
    """Latest first, with the one shown."""
    c, e = t.commits.c, t.events.c
    query = select(c.sequence, c.time, e.date, e.reason).join(t.events, e.sequence == c.sequence)
    rows = {*view.all(query.order_by(c.sequence.desc()).limit(RECENT_COMMITS))}
    rows.update(view.all(query.where(c.sequence == view.sequence)))
    commits = (Commit(sequence=row.sequence, time=row.time, closed=row.date, reason=row.reason) for row in rows)
    return sorted(commits, reverse=True)


def neighbouring_days(view: View) -> tuple[dt.date | None, dt.date | None]:
    """The closed days either side of the one shown."""
    days = view.closed_days()
    before, after = (day for day in days if day < view.as_of), (day for day in days if day > view.as_of)
    return max(before, default=None), min(after, default=None)


def point_to_compare(view: View, as_of: dt.date | None, known_at: int | dt.datetime | None) -> View:
    """By default the day before as known now, or the same day if only `known_at` is given."""
    if as_of is None and known_at is None:
        as_of = neighbouring_days(view)[0] or (view.day and view.day - ONE_DAY)
    elif as_of is None:
        as_of = view.as_of
    return View.at(view.connection, as_of, view.sequence if known_at is None else known_at)

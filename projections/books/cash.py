"""Reads back postings, and the days on which they are paid."""

import datetime as dt
from itertools import groupby
from operator import itemgetter
from typing import Any

from sqlalchemy import Select, func, select

from exdate.domain.inputs.rows import CLEARING_HOUSE
from exdate.projections.books.holdings import unindexed
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

_c, _e = t.cash.c, t.entries.c


class ValueDates:
    """A closure that is declared late moves value dates that were already posted."""

    def __init__(self, view: View) -> None:
        m = t.value_date_moves.c
        moves = view.all(select(m.sequence, m.old, m.new).where(view.known(t.value_date_moves)).order_by(m.sequence))
        self._moves = [(at, {old: new for _, old, new in group}) for at, group in groupby(moves, itemgetter(0))]

    def __call__(self, value_date: dt.date, posted: int) -> dt.date:
        for sequence, moves in self._moves:
            if sequence > posted:
                value_date = moves.get(value_date, value_date)
        return value_date


def postings(view: View, selection: Selection, *columns: Any) -> Select[Any]:
    query = select(*columns).select_from(t.cash.join(t.entries, _e.id == _c.entry)).where(view.known(t.entries))
    if selection.accounts is None:
        query = query.where(_c.date.between(selection.first_day, view.as_of))
        query = query if selection.clearing_house else query.where(_c.account != CLEARING_HOUSE)
    else:
        # Naming each date lets the key find one account's rows without passing everyone else's.
        earliest = view.connection.scalar(select(func.min(_c.date))) or dt.date.max
        dates = _dates(max(earliest, selection.first_day), view.as_of)
        query = query.where(_c.date.in_(dates), _c.account.in_(selection.accounts))
    if selection.from_account:
        query = query.where((_c.date > selection.first_day) | (_c.account >= selection.from_account))
    if selection.code:
        query = query.where(unindexed(_e.code) == selection.code)
    return query.where(_e.kind == selection.kind) if selection.kind else query


def _dates(first: dt.date, last: dt.date) -> list[dt.date]:
    return [first + dt.timedelta(days=n) for n in range((last - first).days + 1)]

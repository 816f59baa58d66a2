"""Whole shares through CCASS."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from sqlalchemy import select

from exdate.domain.numbers import dollars
from exdate.domain.series import series_of
from exdate.projections import tables as t
from exdate.projections.inputs import reference
from exdate.projections.reports.cash import ValueDates
from exdate.projections.reports.selection import Selection, order_of
from exdate.projections.view import View, within

_d = t.deliveries.c


class DeliveryRow(NamedTuple):
    """Signed as the account receives."""

    date: dt.date
    value_date: dt.date
    account: str
    code: str
    expiry: str
    right: str | None
    strike: Decimal | None
    stock: str
    shares: int
    amount: Decimal
    cause: str
    entitlement: str | None  # the action whose ex-date it was pending on, and whose entitlement it carries
    sequence: int


def deliveries(view: View, selection: Selection) -> Iterator[DeliveryRow]:
    actions, value_dates = reference(view).live_actions(), ValueDates(view)
    query = select(t.deliveries).where(view.known(t.deliveries), _d.date.between(selection.first_day, view.as_of))
    query = query.where(*within(_d.account, selection.accounts), *within(_d.code, selection.codes))
    for _, group in groupby(view.rows(query.order_by(_d.date, _d.account)), lambda row: (row.date, row.account)):
        for row in sorted(group, key=lambda each: (order_of(each.series), each.sequence, each.n)):
            due = value_dates(row.value_date, row.sequence)
            carried = (a.id for a in actions if a.underlying == row.stock and row.date < a.ex_date <= due)
            yield DeliveryRow(
                *(row.date, due, row.account, *series_of(row.series), row.stock, row.shares, dollars(row.cents)),
                *(row.cause, ", ".join(carried) or None, row.sequence),
            )

"""Whole shares through CCASS."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from sqlalchemy import select

from exdate.domain.numbers import dollars
from exdate.projections.books.cash import ValueDates
from exdate.projections.books.inputs import reference
from exdate.projections.reports.definition import Definition
from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View, within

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
        for row in sorted(group, key=lambda each: (each.series.order, each.sequence, each.n)):
            due = value_dates(row.value_date, row.sequence)
            carried = (a.id for a in actions if a.underlying == row.stock and row.date < a.ex_date <= due)
            yield DeliveryRow(
                date=row.date,
                value_date=due,
                account=row.account,
                code=row.series.code,
                expiry=row.series.expiry,
                right=row.series.right,
                strike=row.series.strike,
                stock=row.stock,
                shares=row.shares,
                amount=dollars(row.cents),
                cause=row.cause,
                entitlement=", ".join(carried) or None,
                sequence=row.sequence,
            )


REPORT = Definition(
    DeliveryRow,
    deliveries,
    ("from_date",),
    layout=Layout("account series stock shares amount value_date", "Dated {date}", "entitlement"),
    page="date account series stock shares amount value_date cause carries=entitlement?",
    summed=("amount",),
    resumes_by={"from_date": "date"},
)

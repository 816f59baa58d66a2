"""The old-to-new table of each transfer and adjustment.

Officers check it against report TP011.
"""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import or_, select

from exdate.domain.numbers import padded
from exdate.projections.books.holdings import changes
from exdate.projections.books.market import actions_of
from exdate.projections.reports.definition import Definition
from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection, shown_size
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

_a = t.adjustments.c


class AdjustmentRow(NamedTuple):
    date: dt.date
    action: str
    from_code: str
    to_code: str
    expiry: str
    right: str | None
    ratio: Decimal
    old_price: Decimal  # an option's is its strike
    new_price: Decimal
    old_size: Decimal
    new_size: Decimal
    terms: str  # published or computed


def adjustments(view: View, selection: Selection) -> Iterator[AdjustmentRow]:
    query = select(t.adjustments).where(view.standing(t.adjustments), _a.date.between(selection.first_day, view.as_of))
    if selection.code:
        query = query.where(or_(_a.from_code == selection.code, _a.to_code == selection.code))
    rows = [row for row in view.all(query) if selection.action in (None, *actions_of(row))]
    if selection.accounts is not None:
        e = t.entries.c
        moved = changes(view, e.day, e.series).where(t.position_changes.c.account.in_(selection.accounts))
        ours = set(view.all(moved))
        rows = [row for row in rows if (row.date, row.new_series) in ours]
    for row in sorted(rows, key=lambda each: (each.date, each.action, each.series.order)):
        yield AdjustmentRow(
            date=row.date,
            action=" + ".join(actions_of(row)),
            from_code=row.from_code,
            to_code=row.to_code,
            expiry=row.series.expiry,
            right=row.series.right,
            ratio=Decimal(row.ratio),
            old_price=padded(Decimal(row.old_price), 2),
            new_price=padded(Decimal(row.new_price), 2),
            old_size=shown_size(Decimal(row.old_size)),
            new_size=shown_size(Decimal(row.new_size)),
            terms="published" if row.published else "computed",
        )


REPORT = Definition(
    AdjustmentRow,
    adjustments,
    ("from_date", "action"),
    layout=Layout(
        "expiry right? old_price new_price old_size new_size terms",
        "{date}  {action}: {from_code} to {to_code} at {ratio}",
    ),
    page="date action from=from_code to=to_code expiry right? ratio old_price new_price old_size new_size terms",
)

"""The old-to-new table, which officers check against report TP011."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import or_, select

from exdate.domain.numbers import padded
from exdate.domain.series import series_of
from exdate.projections import tables as t
from exdate.projections.holdings import changes
from exdate.projections.reports.selection import Selection, order_of, shown_size
from exdate.projections.view import View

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
    query = select(t.adjustments).where(view.known(t.adjustments), _a.date.between(selection.first_day, view.as_of))
    if selection.code:
        query = query.where(or_(_a.from_code == selection.code, _a.to_code == selection.code))
    if selection.action:
        query = query.where(_a.action == selection.action)
    rows = view.all(query)
    if selection.account is not None:
        e = t.entries.c
        moved = changes(view, e.day, e.series).where(t.position_changes.c.account == selection.account)
        ours = set(view.all(moved))
        rows = [row for row in rows if (row.date, row.new_series) in ours]
    for row in sorted(rows, key=lambda each: (each.date, each.action, order_of(each.series))):
        _, expiry, right, _ = series_of(row.series)
        yield AdjustmentRow(
            *(row.date, row.action, row.from_code, row.to_code, expiry, right, Decimal(row.ratio)),
            *(padded(Decimal(row.old_price), 2), padded(Decimal(row.new_price), 2)),
            *(shown_size(Decimal(row.old_size)), shown_size(Decimal(row.new_size))),
            "published" if row.published else "computed",
        )

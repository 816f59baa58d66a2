"""Lines of the old-to-new table that were replaced, beside those that replaced them."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import ColumnElement, select

from exdate.domain.market.series import Series
from exdate.domain.numbers import padded
from exdate.projections.books.market import actions_of
from exdate.projections.reports.selection import shown_size
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

_a = t.adjustments.c


class Line(NamedTuple):
    """Of the old-to-new table, as one event recorded it."""

    date: dt.date
    actions: tuple[str, ...]
    series: Series
    to_code: str
    ratio: Decimal
    old_price: Decimal
    new_price: Decimal
    new_size: Decimal
    sequence: int
    replaced_by: int | None  # an event that the view knows of

    @property
    def figures(self) -> tuple[dt.date, str, Decimal, Decimal, Decimal, Decimal]:
        return self.date, self.to_code, self.ratio, self.old_price, self.new_price, self.new_size

    def __str__(self) -> str:
        return f"to {self.to_code} at {self.ratio}: price {self.old_price} to {self.new_price}, size {self.new_size}"


class TermsChange(NamedTuple):
    series: Series
    old: Line | None
    new: Line | None


def lines(view: View, *where: ColumnElement[bool]) -> Iterator[Line]:
    """Standing or not, oldest first."""
    for row in view.all(select(t.adjustments).where(view.known(t.adjustments), *where).order_by(_a.sequence, _a.n)):
        yield Line(
            date=row.date,
            actions=actions_of(row),
            series=row.series,
            to_code=row.to_code,
            ratio=Decimal(row.ratio),
            old_price=padded(Decimal(row.old_price), 2),
            new_price=padded(Decimal(row.new_price), 2),
            new_size=shown_size(Decimal(row.new_size)),
            sequence=row.sequence,
            replaced_by=None if view.stands(row.superseded) else row.superseded,
        )


def terms_changes(view: View, sequence: int) -> Iterator[TermsChange]:
    """That one event made."""
    old = {line.series: line for line in lines(view, _a.superseded == sequence)}
    new = {line.series: line for line in lines(view, _a.sequence == sequence)}
    for series in sorted(old.keys() | new.keys(), key=lambda each: each.order):
        was, now = old.get(series), new.get(series)
        if not (was and now and was.figures == now.figures):
            yield TermsChange(series, was, now)

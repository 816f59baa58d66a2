"""The plain queries on one table, of which a close asks some forty.

They go straight to the driver, since SQLAlchemy takes ten times as long to build one as the database takes to answer.
"""

import datetime as dt
from collections.abc import Callable, Collection
from functools import lru_cache
from typing import Any, NamedTuple

from sqlalchemy import Table

from exdate.domain.batches import batches
from exdate.domain.market.series import series_of
from exdate.projections.tables import schema as t
from exdate.projections.tables.bounds import MOST_AMONG, Bound, Value, conditions_of
from exdate.projections.tables.driver import Driver
from exdate.projections.tables.view import LATEST, View

Plain = Value | dt.date


class Between(NamedTuple):
    """Both ends are included."""

    low: Plain | None = None
    high: Plain | None = None


Condition = Plain | Between | Collection[Plain] | None  # on one column: equal to, between, among, or anything


def until(day: dt.date) -> Between:
    return Between(high=day)


def after(day: dt.date) -> Between:
    return Between(low=t.day_number(day) + 1)


def known_rows(view: View, table: Table, columns: str, /, **where: Condition) -> list[tuple[Any, ...]]:
    """The different rows that the view knows, superseded or not, in no order. Spaces part the names in `columns`."""
    return _rows(view, table, columns, where, standing=False)


def standing_rows(view: View, table: Table, columns: str, /, **where: Condition) -> list[tuple[Any, ...]]:
    return _rows(view, table, columns, where, standing=True)


def _rows(view: View, table: Table, columns: str, where: dict[str, Condition], standing: bool) -> list[tuple[Any, ...]]:
    bounds = {name: _bound(condition) for name, condition in where.items() if condition is not None}
    if view.checked:
        view.checked.parts.check(table, tuple(bounds.get(name, Bound()) for name in t.parts_of(table)))
    selection, conversions = _selection(table, columns)
    if view.sequence == LATEST:
        selection += f"superseded = {t.STANDING}" if standing else "1 = 1"
    else:
        selection += f"sequence <= {view.sequence:d}"
        selection += f" AND (superseded = {t.STANDING} OR superseded > {view.sequence:d})" if standing else ""
    rows = _read(Driver(view.connection), table, selection, bounds)
    if not (rows and any(conversions)):
        return rows
    cells = zip(conversions, zip(*rows, strict=True), strict=True)
    return list(zip(*(map(convert, column) if convert else column for convert, column in cells), strict=True))


def _read(driver: Driver, table: Table, selection: str, bounds: dict[str, Bound]) -> list[tuple[Any, ...]]:
    for name, bound in bounds.items():
        if bound.among is not None and not 0 < len(bound.among) <= MOST_AMONG:
            some = (bounds | {name: Bound(frozenset(each))} for each in batches(bound.among, MOST_AMONG))
            return list({row: None for narrower in some for row in _read(driver, table, selection, narrower)})
    conditions, values = conditions_of(bounds)
    return driver.read(table.name, f"{selection} AND {conditions}", values)


def _bound(condition: Condition) -> Bound:
    if isinstance(condition, Between):
        return Bound(low=_stored(condition.low), high=_stored(condition.high))
    return Bound(frozenset(map(_stored, [condition] if isinstance(condition, Plain) else condition or ())))


def _stored(value: Plain | None) -> Any:
    return t.day_number(value) if isinstance(value, dt.date) else value


@lru_cache
def _selection(table: Table, columns: str) -> tuple[str, list[Callable[[Any], object] | None]]:
    """Up to its conditions; and what turns each column's cells into values."""
    conversions: dict[type, Callable[[Any], object]] = {t.DayNumber: t.numbered_day, t.SeriesName: series_of}
    names = columns.split()
    listed = ", ".join(f'{table.name}."{name}"' for name in names)
    # Rows that have their sequence and key differ anyway, and comparing them is not free.
    listed = listed if {"sequence", "key"} <= set(names) else f"DISTINCT {listed}"
    return f"SELECT {listed} FROM {table.name} WHERE ", [conversions.get(type(table.c[name].type)) for name in names]

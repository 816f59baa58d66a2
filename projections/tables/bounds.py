"""Tells from a query which parts of which tables its answer can depend on.

A condition that is not understood narrows nothing, so a doubt costs time and never a check.
"""

import datetime as dt
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from sqlalchemy import (
    Alias,
    BinaryExpression,
    BindParameter,
    BooleanClauseList,
    ClauseElement,
    ColumnClause,
    FromClause,
    Grouping,
    Select,
    Table,
    TableClause,
)
from sqlalchemy.sql import operators

from exdate.projections.tables import schema as t

Value = int | str  # of a column that parts a table
Part = tuple[Value, ...]


class Bound(NamedTuple):
    """The values that one column may have. Both ends are included."""

    among: frozenset[Value] | None = None
    low: Value | None = None
    high: Value | None = None

    def admits(self, value: Value, until: Value | None = None) -> bool:
        """With `until`, any value from the one to the other."""
        until = value if until is None else until
        if self.among is not None:
            if value == until:
                return value in self.among
            return any(_in_order(value, each) and _in_order(each, until) for each in self.among)
        return _in_order(self.low, until) and _in_order(value, self.high)

    def covers(self, other: "Bound") -> bool:
        if other.among is not None:
            return all(map(self.admits, other.among))
        from_low = self.low is None or (other.low is not None and _in_order(self.low, other.low))
        to_high = self.high is None or (other.high is not None and _in_order(other.high, self.high))
        return self.among is None and from_low and to_high


Bounds = tuple[Bound, ...]  # one for each column that parts a table
MOST_AMONG = 250  # values; three such columns stay within any database's limit on variables


def exactly(part: Part) -> Bounds:
    return tuple(Bound(frozenset([value])) for value in part)


def whole(table: Table) -> Bounds:
    return (Bound(),) * len(t.parts_of(table))


def conditions_of(bounds: Mapping[str, Bound]) -> tuple[str, list[Value]]:
    """By column. Returns SQL, and the values of its marks."""
    conditions: list[str] = []
    values: list[Value] = []
    for name, (among, low, high) in bounds.items():
        if among is not None:
            conditions.append(f'"{name}" IN ({", ".join("?" * len(among)) or "NULL"})')
            values += among
        for sign, end in ((">=", low), ("<=", high)):
            if end is not None:
                conditions.append(f'"{name}" {sign} ?')
                values.append(end)
    return " AND ".join(conditions) or "1 = 1", values


def tables_read(statement: ClauseElement) -> Iterator[tuple[TableClause, Bounds]]:
    """Each use of a table, in the statement or in any query inside it."""
    used: set[FromClause] = set()
    seen: set[int] = set()
    waiting = list(statement.get_children())
    while waiting:
        element = waiting.pop()
        if isinstance(element, ColumnClause):
            if element.table is None:
                continue
            element = element.table
        if id(element) in seen:
            continue
        seen.add(id(element))
        if isinstance(element, Select):
            yield from tables_read(element)
        elif isinstance(element, TableClause) or (isinstance(element, Alias) and isinstance(element.element, Table)):
            used.add(element)
        else:
            waiting += element.get_children()
    where = statement.whereclause if isinstance(statement, Select) else None
    conditions = list(_conjuncts(where))
    for each in used:
        table = each.element if isinstance(each, Alias) else each
        assert isinstance(table, TableClause)
        names = t.parts_of(table) if isinstance(table, Table) else ()
        yield table, tuple(_bound(each.c[name], conditions) for name in names)


def _conjuncts(condition: ClauseElement | None) -> Iterator[BinaryExpression[bool]]:
    if isinstance(condition, BinaryExpression):
        yield condition
    elif isinstance(condition, Grouping):
        yield from _conjuncts(condition.element)
    elif isinstance(condition, BooleanClauseList) and condition.operator is operators.and_:
        for each in condition.clauses:
            yield from _conjuncts(each)


_ENDS: Mapping[object, str] = {operators.ge: "low", operators.gt: "low", operators.le: "high", operators.lt: "high"}


def _bound(column: ColumnClause[object] | ClauseElement, conditions: list[BinaryExpression[bool]]) -> Bound:
    """Of two conditions on the same end, either will do: each alone admits all that the two do."""
    ends: dict[str, Value] = {}
    for condition in conditions:
        if condition.left is not column:
            continue
        operator, right = condition.operator, condition.right
        if operator is operators.between_op and not condition.modifiers.get("symmetric"):
            found = [value for each in right.get_children() for value in _values(condition.left, each) or ()]
            if len(found) == 2:
                ends |= {"low": found[0], "high": found[1]}
        elif (values := _values(condition.left, right)) is None:
            continue
        elif operator in (operators.eq, operators.in_op):
            if len(values) <= MOST_AMONG:
                return Bound(frozenset(values))
            ends |= {"low": min(values), "high": max(values)}
        elif operator in _ENDS:
            ends[_ENDS[operator]] = values[0]
    return Bound(low=ends.get("low"), high=ends.get("high"))


def _values(column: ClauseElement, given: object) -> list[Value] | None:
    """As the database has them. None unless they are plain values of the column's own type."""
    if not isinstance(given, BindParameter) or given.callable:
        return None
    values = list(given.value or ()) if given.expanding else [given.value]
    if isinstance(given.type, t.DayNumber):
        are_days = all(each is None or isinstance(each, dt.date) for each in values)
        return [t.day_number(each) for each in values] if are_days else None
    wanted = int if is_number(column) else str
    plain: list[Value] = [each for each in values if isinstance(each, wanted)]
    return plain if len(plain) == len(values) else None


def is_number(column: ClauseElement) -> bool:
    kind = getattr(column, "type", None)
    return kind is t.Count or isinstance(kind, t.DayNumber)


def _in_order(first: Value | None, second: Value | None) -> bool:
    return first is None or second is None or first <= second  # type: ignore[operator]

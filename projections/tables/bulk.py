"""Gathers rows, to write many at a time."""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import chain

from sqlalchemy import ColumnElement, Connection, Table, select, update

from exdate.domain.batches import batches
from exdate.projections.tables import schema as t
from exdate.projections.tables.driver import Column
from exdate.projections.tables.parts import Parts

ROWS_A_WRITE = 20_000
ROWS_A_SORT = 5_000_000

Cell = int | str | None  # as the database stores it: a date as its day number


class Bulk:
    """One table's rows."""

    def __init__(self, connection: Connection, parts: Parts, table: Table) -> None:
        self._connection, self._parts, self._table = connection, parts, table
        self._columns: dict[str, list[Cell]] = {c.name: [] for c in table.columns if c.server_default is None}
        self._count = 0
        self._by_account = "account" in table.primary_key.columns

    def add(self, **row: Cell) -> None:
        for name, column in self._columns.items():
            column.append(row[name])
        self._added(1)

    def add_columns(self, count: int, /, **columns: Column | int) -> None:
        """A number stands for a column that holds it in every row."""
        for name, gathered in self._columns.items():
            column = columns[name]
            if not isinstance(column, int) and len(column) != count:
                raise ValueError(f"a column of {self._table.name} has {len(column)} values for {count} rows")
            gathered += [column] * count if isinstance(column, int) else column
        self._added(count)

    def supersede(self, sequence: int, *where: ColumnElement[bool]) -> None:
        """The standing rows that meet the conditions."""
        self.flush()
        table = self._table
        where += (table.c.superseded == t.STANDING,)
        if names := t.parts_of(table):
            found = self._connection.execute(
                select(*(t.stored(table.c[name]) for name in names)).distinct().where(*where)
            )
            self._parts.before_writing(table, map(tuple, found.all()))
        self._connection.execute(update(table).where(*where).values(superseded=sequence))

    def flush(self) -> None:
        if self._count:
            columns, self._columns, self._count = self._columns, {name: [] for name in self._columns}, 0
            if names := t.parts_of(self._table):
                self._parts.before_writing(self._table, set(zip(*(columns[name] for name in names), strict=True)))
            for some in _by_account(columns) if self._by_account else [dict(columns)]:
                self._parts.driver.insert(self._table, some)

    def _added(self, count: int) -> None:
        self._count += count
        if self._count >= (ROWS_A_SORT if self._by_account else ROWS_A_WRITE):
            self.flush()


class Rows(dict[Table, Bulk]):
    """By table."""

    def __init__(self, connection: Connection, parts: Parts) -> None:
        self.connection, self._parts = connection, parts

    def __missing__(self, table: Table) -> Bulk:
        return self.setdefault(table, Bulk(self.connection, self._parts, table))

    def flush(self) -> None:
        for rows in self.values():
            rows.flush()


def _by_account(columns: dict[str, list[Cell]]) -> Iterator[dict[str, Column]]:
    """Events come series by series. In the key's order, rows go in more than twice as fast."""
    rows_of: defaultdict[Cell, array[int]] = defaultdict(partial(array, "i"))
    for n, account in enumerate(columns["account"]):
        rows_of[account].append(n)
    in_order = chain.from_iterable(map(rows_of.pop, sorted(rows_of, key=str)))
    for rows in batches(in_order, ROWS_A_WRITE):
        yield {name: list(map(column.__getitem__, rows)) for name, column in columns.items()}

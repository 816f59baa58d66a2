"""Writes many rows at the speed of the database."""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any

from sqlalchemy import Connection, Table

from exdate.domain.batches import batches

MOST_VARIABLES = 999  # in a statement, on any build of SQLite
ROWS_A_WRITE = 20_000
ROWS_A_SORT = 5_000_000


class Bulk:
    """Gathers one table's rows. Values are as the database stores them: dates as day numbers."""

    def __init__(self, connection: Connection, table: Table) -> None:
        self._connection, self._table = connection, table
        self._names = [column.name for column in table.columns if column.server_default is None]
        self._columns: list[list[Any]] = [[] for _ in self._names]
        self._by_account = "account" in table.primary_key.columns

    def add(self, *row: object) -> None:
        for column, value in zip(self._columns, row, strict=True):
            column.append(value)
        self._flush_if_full()

    def add_columns(self, count: int, *columns: Sequence[object] | int) -> None:
        """A number stands for a column that holds it in every row."""
        for gathered, column in zip(self._columns, columns, strict=True):
            if not isinstance(column, int) and len(column) != count:
                raise ValueError(f"a column of {self._table.name} has {len(column)} values for {count} rows")
            gathered += [column] * count if isinstance(column, int) else column
        self._flush_if_full()

    def flush(self) -> None:
        columns, self._columns = self._columns, [[] for _ in self._names]
        names = ", ".join(f'"{name}"' for name in self._names)
        write = self._copy if self._connection.dialect.name == "postgresql" else self._insert
        for part in self._parts(columns):
            write(f"{self._table.name} ({names})", part)

    def _parts(self, columns: list[list[Any]]) -> Iterator[Sequence[Sequence[Any]]]:
        if not self._by_account:
            yield from [columns] if columns[0] else ()
            return
        # Events come series by series. In the key's order, rows go in more than twice as fast.
        rows_of: defaultdict[str, Any] = defaultdict(partial(array, "i"))
        for n, account in enumerate(columns[self._names.index("account")]):
            rows_of[account].append(n)
        in_order = chain.from_iterable(map(rows_of.pop, sorted(rows_of)))
        for rows in batches(in_order, ROWS_A_WRITE):
            yield [list(map(column.__getitem__, rows)) for column in columns]

    def _flush_if_full(self) -> None:
        if len(self._columns[0]) >= (ROWS_A_SORT if self._by_account else ROWS_A_WRITE):
            self.flush()

    def _insert(self, target: str, columns: Sequence[Sequence[Any]]) -> None:
        width, start = len(columns), 0
        values: list[Any] = [None] * (width * len(columns[0]))
        for n, column in enumerate(columns):
            values[n::width] = column
        for rows in (MOST_VARIABLES // width, 1):
            step = rows * width
            stop = start + (len(values) - start) // step * step
            if stop > start:
                marks = ",".join([f"({','.join('?' * width)})"] * rows)
                statements = [tuple(values[n : n + step]) for n in range(start, stop, step)]
                # OR FAIL spares SQLite a journal for each statement. An error rolls the whole transaction back anyway.
                self._connection.exec_driver_sql(f"INSERT OR FAIL INTO {target} VALUES {marks}", statements)
            start = stop

    def _copy(self, target: str, columns: Sequence[Sequence[Any]]) -> None:
        driver: Any = self._connection.connection.driver_connection
        with driver.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in zip(*columns, strict=True):
                copy.write_row(row)

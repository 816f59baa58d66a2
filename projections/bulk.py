"""Writes many rows at the speed of the database."""

from collections.abc import Sequence
from operator import itemgetter
from typing import Any

from sqlalchemy import Connection, Table

MOST_VARIABLES = 999  # in a statement, on any build of SQLite
ROWS_A_FLUSH = 400_000


class Bulk:
    """Gathers one table's rows. Values are as the database stores them: dates as day numbers."""

    def __init__(self, connection: Connection, table: Table) -> None:
        self._connection, self._table = connection, table
        self._names = [column.name for column in table.columns if column.server_default is None]
        self._columns: list[list[Any]] = [[] for _ in self._names]

    def add(self, *row: object) -> None:
        for column, value in zip(self._columns, row, strict=True):
            column.append(value)
        self._flush_if_full()

    def add_columns(self, count: int, *columns: Sequence[object] | int) -> None:
        """A number stands for a column that holds it in every row."""
        for gathered, column in zip(self._columns, columns, strict=True):
            gathered += [column] * count if isinstance(column, int) else column
        self._flush_if_full()

    def flush(self) -> None:
        if not self._columns[0]:
            return
        columns: Sequence[Sequence[Any]] = self._columns
        self._columns = [[] for _ in self._names]
        if "account" in self._table.primary_key.columns and len(columns[0]) > 1:
            # Events come series by series. In the key's order, rows go in more than twice as fast.
            accounts = columns[self._names.index("account")]
            in_order = itemgetter(*sorted(range(len(accounts)), key=accounts.__getitem__))
            columns = [in_order(column) for column in columns]
        names = ", ".join(f'"{name}"' for name in self._names)
        write = self._copy if self._connection.dialect.name == "postgresql" else self._insert
        write(f"{self._table.name} ({names})", columns)

    def _flush_if_full(self) -> None:
        if len(self._columns[0]) >= ROWS_A_FLUSH:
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
                batches = [tuple(values[n : n + step]) for n in range(start, stop, step)]
                # OR FAIL spares SQLite a journal for each statement. An error rolls the whole transaction back anyway.
                self._connection.exec_driver_sql(f"INSERT OR FAIL INTO {target} VALUES {marks}", batches)
            start = stop

    def _copy(self, target: str, columns: Sequence[Sequence[Any]]) -> None:
        driver: Any = self._connection.connection.driver_connection
        with driver.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in zip(*columns, strict=True):
                copy.write_row(row)

"""Writes many rows at the speed of the database."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, Table

MOST_VARIABLES = 999  # in a statement, on any build of SQLite
ROWS_A_FLUSH = 50_000


class Bulk:
    """Gathers one table's rows. Values are as the database stores them: dates as day numbers."""

    def __init__(self, connection: Connection, table: Table) -> None:
        self._connection, self._table = connection, table
        self._names = [column.name for column in table.columns if column.server_default is None]
        self._values: list[Any] = []  # row after row

    def add(self, *row: object) -> None:
        assert len(row) == len(self._names), f"{self._table.name} takes {self._names}"
        self._values += row
        self._flush_if_full()

    def add_columns(self, count: int, *columns: Sequence[object] | int) -> None:
        """A number stands for a column that holds it in every row."""
        width = len(self._names)
        values: list[Any] = [None] * (count * width)
        for n, column in zip(range(width), columns, strict=True):
            values[n::width] = [column] * count if isinstance(column, int) else column
        self._values += values
        self._flush_if_full()

    def flush(self) -> None:
        values, self._values = self._values, []
        if values:
            names = ", ".join(f'"{name}"' for name in self._names)
            write = self._copy if self._connection.dialect.name == "postgresql" else self._insert
            write(f"{self._table.name} ({names})", values)

    def _flush_if_full(self) -> None:
        if len(self._values) >= ROWS_A_FLUSH * len(self._names):
            self.flush()

    def _insert(self, target: str, values: list[Any]) -> None:
        # Many rows a statement are about twice as fast as one.
        width, start = len(self._names), 0
        for rows in (MOST_VARIABLES // width, 1):
            step = rows * width
            stop = start + (len(values) - start) // step * step
            if stop > start:
                marks = ",".join([f"({','.join('?' * width)})"] * rows)
                batches = [tuple(values[n : n + step]) for n in range(start, stop, step)]
                self._connection.exec_driver_sql(f"INSERT INTO {target} VALUES {marks}", batches)
            start = stop

    def _copy(self, target: str, values: list[Any]) -> None:
        driver: Any = self._connection.connection.driver_connection
        with driver.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in zip(*[iter(values)] * len(self._names), strict=True):
                copy.write_row(row)

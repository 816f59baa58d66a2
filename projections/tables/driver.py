"""The database's own driver, for the statements that are too many or too large to go through SQLAlchemy."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

from sqlalchemy import Connection, Table

from exdate.domain.problems import Refused

MOST_VARIABLES = 999  # in a statement, on any build of SQLite
# PostgreSQL's codes for a value, a key or a column that does not fit: data, integrity, and names and types.
MISFITS = ("22", "23", "42703", "42804", "42883", "42P10")

Column = Sequence[int | str | None]


def edited(table: str) -> Refused:
    message = (
        f"the table {table} is not as the journal left it: it was edited or is damaged. Nothing was written. "
        "`exdate verify` shows what differs, and `exdate rebuild` mends it"
    )
    return Refused.because("table_edited", message)


class Driver:
    """Statements mark their values with `?`."""

    def __init__(self, connection: Connection) -> None:
        self.is_postgres = connection.dialect.name == "postgresql"
        self.distrusts = False  # whether a misfit is put down to an edit of the table, and not to the event
        self._raw: Any = connection.connection.driver_connection

    def read(self, table: Table, statement: str, values: Sequence[object]) -> list[tuple[Any, ...]]:
        with self._cursor(table.name) as cursor:
            rows: list[tuple[Any, ...]] = cursor.execute(self._marked(statement), values).fetchall()
            return rows

    def write(self, table: Table, statement: str, rows: Iterable[Sequence[object]]) -> None:
        with self._cursor(table.name) as cursor:
            cursor.executemany(self._marked(statement), rows)

    def insert(self, table: Table, columns: dict[str, Column]) -> None:
        """The hot path of every load, close and rebuild."""
        names = ", ".join(f'"{name}"' for name in columns)
        with self._cursor(table.name) as cursor:
            (_copy if self.is_postgres else _insert)(cursor, f"{table.name} ({names})", list(columns.values()))

    def _marked(self, statement: str) -> str:
        return statement.replace("?", "%s") if self.is_postgres else statement

    @contextmanager
    def _cursor(self, table: str) -> Iterator[Any]:
        try:
            with closing(self._raw.cursor()) as cursor:
                yield cursor
        except Exception as error:
            if self.distrusts and _is_misfit(error):
                raise edited(table) from None
            raise


def _is_misfit(error: Exception) -> bool:
    if isinstance(error, sqlite3.Error):  # text that cannot be decoded has no code
        code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR)
        return code & 0xFF in (sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CONSTRAINT, sqlite3.SQLITE_MISMATCH)
    return (getattr(error, "sqlstate", None) or "").startswith(MISFITS)


def _insert(cursor: sqlite3.Cursor, target: str, columns: Sequence[Column]) -> None:
    width, start = len(columns), 0
    values: list[object] = [None] * (width * len(columns[0]))
    for n, column in enumerate(columns):
        values[n::width] = column
    for rows in (MOST_VARIABLES // width, 1):
        step = rows * width
        stop = start + (len(values) - start) // step * step
        if stop > start:
            marks = ",".join([f"({','.join('?' * width)})"] * rows)
            statements = (values[n : n + step] for n in range(start, stop, step))
            # OR FAIL spares SQLite a journal for each statement. An error rolls the whole transaction back anyway.
            cursor.executemany(f"INSERT OR FAIL INTO {target} VALUES {marks}", statements)
        start = stop


def _copy(cursor: Any, target: str, columns: Sequence[Column]) -> None:
    with cursor.copy(f"COPY {target} FROM STDIN") as copy:
        for row in zip(*columns, strict=True):
            copy.write_row(row)

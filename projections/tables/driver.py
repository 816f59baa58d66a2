"""The database's own driver, for the statements that are too many or too large to go through SQLAlchemy."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

from sqlalchemy import Connection, Table

from exdate.domain.problems import Refused

ROWS_A_STATEMENT = 64  # any build of SQLite takes 999 values
# PostgreSQL's codes for a value, a key or a column that does not fit: data, integrity, and names and types.
MISFITS = ("22", "23", "42703", "42804", "42883", "42P10")
_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})  # of COPY's text format
_NOT_PLAIN = ("\\", "\r", "None")

Cell = int | str | None  # as the database stores it: a date as its day number


def edited(table: str) -> Refused:
    message = (
        f"the table {table} is not as the journal left it: it was edited or is damaged. Nothing was recorded from it. "
        "`exdate verify` shows what differs, and `exdate rebuild` mends it"
    )
    return Refused.because("table_edited", message)


class Driver:
    """Statements mark their values with `?`."""

    def __init__(self, connection: Connection) -> None:
        self.is_postgres = connection.dialect.name == "postgresql"
        self.distrusts = False  # whether a misfit is put down to an edit of the table, and not to the event
        self._raw: Any = connection.connection.driver_connection

    def read(self, table: str, statement: str, values: Sequence[object] = ()) -> list[tuple[Any, ...]]:
        try:
            rows: list[tuple[Any, ...]] = self._raw.execute(self._marked(statement), values).fetchall()
        except Exception as error:
            self._blame(table, error)
            raise
        return rows

    def write(self, table: Table, statement: str, rows: Iterable[Sequence[object]]) -> None:
        with self._cursor(table.name) as cursor:
            cursor.executemany(self._marked(statement), rows)

    def insert(self, table: Table, names: Sequence[str], batches: Iterable[list[Cell]]) -> None:
        """The hot path of every load, close and rebuild. A batch has the cells of whole rows, one after another."""
        quoted = ", ".join(f'"{name}"' for name in names)
        with self._cursor(table.name) as cursor:
            (_copy if self.is_postgres else _insert)(cursor, f"{table.name} ({quoted})", len(names), batches)

    def _marked(self, statement: str) -> str:
        return statement.replace("?", "%s") if self.is_postgres else statement

    @contextmanager
    def _cursor(self, table: str) -> Iterator[Any]:
        try:
            with closing(self._raw.cursor()) as cursor:
                yield cursor
        except Exception as error:
            self._blame(table, error)
            raise

    def _blame(self, table: str, error: Exception) -> None:
        if self.distrusts and _is_misfit(error):
            raise edited(table) from None


def _is_misfit(error: Exception) -> bool:
    if isinstance(error, sqlite3.Error):  # text that cannot be decoded has no code
        code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR)
        return code & 0xFF in (sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CONSTRAINT, sqlite3.SQLITE_MISMATCH)
    return (getattr(error, "sqlstate", None) or "").startswith(MISFITS)


def _insert(cursor: sqlite3.Cursor, target: str, width: int, batches: Iterable[list[Cell]]) -> None:
    def write(cells: list[Cell], rows: int) -> list[Cell]:
        """So many rows a statement. Returns those that are left over."""
        step = rows * width
        if stop := len(cells) - len(cells) % step:
            marks = ",".join([f"({','.join('?' * width)})"] * rows)
            # OR FAIL spares SQLite a journal for each statement. An error rolls the whole transaction back anyway.
            statements = (cells[n : n + step] for n in range(0, stop, step))
            cursor.executemany(f"INSERT OR FAIL INTO {target} VALUES {marks}", statements)
        return cells[stop:]

    left: list[Cell] = []
    for cells in batches:
        left = write(left + cells, ROWS_A_STATEMENT)
    write(left, 1)


def _copy(cursor: Any, target: str, width: int, batches: Iterable[list[Cell]]) -> None:
    line = "\t".join(["%s"] * width) + "\n"
    with cursor.copy(f"COPY {target} FROM STDIN") as copy:
        for cells in batches:
            text = line * (len(cells) // width) % tuple(cells)
            if text.count("\t") + text.count("\n") == len(cells) and not any(mark in text for mark in _NOT_PLAIN):
                copy.write(text)
            else:
                copy.write(b"".join(map(_escaped_line, (cells[n : n + width] for n in range(0, len(cells), width)))))


def _escaped_line(row: list[Cell]) -> bytes:
    return ("\t".join("\\N" if cell is None else str(cell).translate(_ESCAPES) for cell in row) + "\n").encode()

"""Keeps the tables from changing what goes into the journal.

Every query on a writing command's connection comes through here before it runs, whoever wrote it. The parts that it
can reach are held to the digests that the journal seals. A query on any other table is a fault in the program.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from sqlalchemy import ClauseElement, Connection, Table, TableClause, event
from sqlalchemy.engine.default import DefaultExecutionContext

from exdate.projections.journal import stream
from exdate.projections.tables import schema as t
from exdate.projections.tables.bounds import Bounds, tables_read, whole
from exdate.projections.tables.driver import Driver, edited
from exdate.projections.tables.parts import Parts, UncheckedRead
from exdate.projections.tables.view import UNCHECKED

_SQLITE_TRIGGERS = "SELECT lower(tbl_name) FROM sqlite_master WHERE type = 'trigger'"
_POSTGRES_TRIGGERS = """SELECT relname FROM pg_class WHERE pg_table_is_visible(oid) AND relname = ANY(?) AND (
    relrowsecurity OR EXISTS (SELECT 1 FROM pg_trigger WHERE tgrelid = pg_class.oid AND NOT tgisinternal)
    OR EXISTS (SELECT 1 FROM pg_rewrite WHERE ev_class = pg_class.oid))"""


class Checks:
    def __init__(self, connection: Connection, parts: Parts) -> None:
        self._parts, self._lifted = parts, False
        parts.driver.distrusts = True
        event.listen(connection, "before_cursor_execute", self._before, named=True)

    @contextmanager
    def lifted(self) -> Iterator[None]:
        """For `eventsourcing`'s own bookkeeping, which decides nothing."""
        self._lifted = True
        try:
            yield
        finally:
            self._lifted = False

    def _before(self, statement: str, context: DefaultExecutionContext, **rest: object) -> None:
        if self._lifted or context.execution_options.get(UNCHECKED):
            return
        if context.is_crud and not context.compiled.returning:  # type: ignore[union-attr]
            return
        query = context.invoked_statement
        read: list[tuple[TableClause, Bounds]] = list(tables_read(query)) if isinstance(query, ClauseElement) else []
        # Text may name a table that the statement's structure does not show.
        hidden = _named_in(statement) - {table.name for table, _ in read}
        read += ((table, whole(table)) for table in map(t.metadata.tables.__getitem__, hidden))
        for table, bounds in read:
            if isinstance(table, Table) and bounds:
                self._parts.check(table, bounds)
            elif table.name != stream.journal.name:
                raise UncheckedRead(table.name)


def hold_still(connection: Connection) -> None:
    """So that nothing changes a part between its check and its use. In SQLite a writer has the whole file already."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql(f"LOCK TABLE {', '.join(_checked_tables())} IN SHARE MODE")


def refuse_triggers(driver: Driver) -> None:
    if names := with_triggers(driver):
        raise edited(names[0])


def with_triggers(driver: Driver) -> list[str]:
    """The tables with a trigger or a rule, which could alter rows between their writing and their digest."""
    if driver.is_postgres:
        found = driver.read(t.digests.name, _POSTGRES_TRIGGERS, [list(t.metadata.tables)])
    else:
        found = driver.read(t.digests.name, _SQLITE_TRIGGERS, [])
    return sorted({name for (name,) in found} & t.metadata.tables.keys())


def _checked_tables() -> list[str]:
    return [name for name, table in t.metadata.tables.items() if t.parts_of(table) or table is t.digests]


@lru_cache(512)
def _named_in(statement: str) -> frozenset[str]:
    words = re.findall(r'(?i)(?<![\w."])(?<!AS )"?(\w+)', statement)
    return frozenset(word.lower() for word in words) & t.metadata.tables.keys()

"""Empties the projections for a rebuild, in such a way that those who are reading them go on undisturbed."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, Table, delete, func, select, text

from exdate.application.journal import schema
from exdate.projections.tables import schema as t
from exdate.projections.tables.checks import with_triggers
from exdate.projections.tables.driver import Driver

LARGE = (t.trades, t.cash, t.position_changes)

_COLUMNS = """SELECT relname, array_agg(attname || ' ' || format_type(atttypid, NULL) ORDER BY attnum)
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped
    WHERE pg_table_is_visible(pg_class.oid) AND relname = ANY(:names) GROUP BY relname"""
_INDEXES = """SELECT relname, count(*) FILTER (WHERE indisprimary), count(*)
    FROM pg_class JOIN pg_index ON indrelid = pg_class.oid AND indisvalid
    WHERE pg_table_is_visible(pg_class.oid) AND relname = ANY(:names) GROUP BY relname"""
_MAY_STAGE = """SELECT has_database_privilege(current_database(), 'TEMP')
    AND current_setting('search_path') NOT LIKE '%pg_temp%'"""


@contextmanager
def emptied(connection: Connection, stale: bool) -> Iterator[None]:
    """For the block to fill again."""
    if connection.dialect.name == "postgresql" and not stale and _are_as_made(connection):
        yield from _in_place(connection)
    else:
        yield from _anew(connection)


def _anew(connection: Connection) -> Iterator[None]:
    t.metadata.drop_all(connection)
    t.metadata.create_all(connection, checkfirst=False)
    schema.stamp(connection)
    later = [index for table in LARGE for index in table.indexes]  # quicker to build at once than to keep up
    for index in later:
        index.drop(connection)
    yield
    for index in later:
        index.create(connection)


def _in_place(connection: Connection) -> Iterator[None]:
    """DROP and TRUNCATE would show PostgreSQL's readers empty tables, so rows are deleted.

    Deleting and adding the same row is slow, and leaves a dead one behind. So a large table is filled in a temporary
    one, whose name hides it from this session, and only the rows that differ are then changed.
    """
    staged = LARGE if connection.scalar(text(_MAY_STAGE)) else ()
    for table in t.metadata.tables.values():
        if table in staged:
            connection.execute(text(f"CREATE TEMP TABLE {table} (LIKE {table} INCLUDING DEFAULTS) ON COMMIT DROP"))
        else:
            connection.execute(delete(table))
    if staged:
        connection.execute(text(f"CREATE INDEX ON pg_temp.{t.trades} USING brin (date)"))  # for a cancellation
    yield
    if staged:
        # Without statistics the planner may try every pair of rows.
        connection.execute(text("SET LOCAL enable_nestloop = off; SET LOCAL jit = off; SET LOCAL work_mem = '128MB'"))
    for table in staged:
        _take_differences(connection, table)


def _take_differences(connection: Connection, table: Table) -> None:
    count = select(func.count()).select_from(table)
    wanted = connection.scalar(count)
    connection.execute(text(f"ALTER TABLE pg_temp.{table} RENAME TO rebuilt"))
    same = " AND ".join(f'{table}."{name}" = rebuilt."{name}"' for name in table.columns.keys())  # noqa: SIM118
    connection.execute(text(f"DELETE FROM {table} WHERE NOT EXISTS (SELECT FROM pg_temp.rebuilt WHERE {same})"))
    if connection.scalar(count) != wanted:
        lacking = f"SELECT * FROM pg_temp.rebuilt WHERE NOT EXISTS (SELECT FROM {table} WHERE {same})"
        connection.execute(text(f"INSERT INTO {table} {lacking}"))
    connection.execute(text("DROP TABLE pg_temp.rebuilt"))


def _are_as_made(connection: Connection) -> bool:
    """Their columns and keys, and that nothing alters the rows which they are given."""
    tables = t.metadata.tables
    columns, indexes = (connection.execute(text(each), {"names": list(tables)}).all() for each in (_COLUMNS, _INDEXES))
    made = {
        name: [f"{each.name} {each.type.compile(connection.dialect).split()[0].lower()}" for each in table.columns]
        for name, table in tables.items()
    }
    keyed = {name for name, keys, count in indexes if keys and count > len(tables[name].indexes)}
    has_its_columns = {name: found for name, found in columns} == made  # noqa: C416
    return has_its_columns and keyed == tables.keys() and not with_triggers(Driver(connection))

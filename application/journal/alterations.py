"""What an administrator can do to the tables besides editing their rows."""

from collections.abc import Iterable
from typing import NamedTuple

from sqlalchemy import Connection, TableClause, column, table, text

from exdate.application.journal import guards, schema
from exdate.domain.problems import Refused
from exdate.projections.journal import stream
from exdate.projections.tables import schema as t

_SNAPSHOTS = table(stream.snapshots.name, *map(column, stream.journal.columns.keys()))
BOOKKEEPING = (stream.tracking, _SNAPSHOTS, schema.versions)
_TABLES = (stream.journal.name, *(each.name for each in BOOKKEEPING), *t.metadata.tables)

_SQLITE = "SELECT 'trigger', name, lower(tbl_name) FROM sqlite_master WHERE type = 'trigger'"
_POSTGRES = """SELECT kind, name, relname FROM pg_class JOIN (
    SELECT 'trigger' AS kind, tgname AS name, tgrelid AS owner FROM pg_trigger WHERE NOT tgisinternal
    UNION ALL SELECT 'rule', rulename, ev_class FROM pg_rewrite WHERE ev_type <> '1'
    ) AS hooks ON owner = pg_class.oid WHERE pg_table_is_visible(pg_class.oid)"""


class Hook(NamedTuple):
    """It runs inside a writer's transaction, where it can swallow an event or edit a table that was just checked."""

    kind: str
    name: str
    table: str

    def __str__(self) -> str:
        return f"the {self.kind} {self.name} on {self.table}"

    @property
    def fault(self) -> str:
        return f"{self} is not exdate's, and could change what is recorded; `exdate rebuild` drops it"


def hooks(connection: Connection) -> list[Hook]:
    sqlite = connection.dialect.name == "sqlite"
    ours = {Hook("trigger", name, stream.journal.name) for name in (guards.SQLITE if sqlite else [guards.POSTGRES])}
    found = {Hook(*row) for row in connection.execute(text(_SQLITE if sqlite else _POSTGRES))}
    return sorted(hook for hook in found - ours if hook.table in _TABLES)


def refuse_hooks(connection: Connection) -> None:
    if found := hooks(connection):
        raise Refused.because("table_edited", found[0].fault)


def drop_hooks(connection: Connection) -> list[Hook]:
    found = hooks(connection)
    for hook in found:
        name = '"' + hook.name.replace('"', '""') + '"'
        where = "" if connection.dialect.name == "sqlite" else f" ON {hook.table}"
        connection.exec_driver_sql(f"DROP {hook.kind} {name}{where}", execution_options={"no_parameters": True})
    return found


def misshapen(connection: Connection, tables: Iterable[TableClause] = BOOKKEEPING) -> list[str]:
    """Those that are there, but lack a column."""
    names = schema.table_names(connection)

    def lacks_a_column(each: TableClause) -> bool:
        with connection.execute(text(f"SELECT * FROM {each.name} LIMIT 0")) as empty:
            return bool(set(each.columns.keys()) - set(empty.keys()))

    return [each.name for each in tables if each.name in names and lacks_a_column(each)]

"""What a database must hold to be a ledger of this release."""

from typing import Literal

from sqlalchemy import Column, Connection, Integer, MetaData, Table, delete, insert, inspect, select, update

from exdate.domain.problems import Refused
from exdate.projections.journal import stream
from exdate.projections.journal.records import FORMAT, Broken, newer
from exdate.projections.tables import schema as tables

# none: no ledger. stale: the projections must be rebuilt. behind: they must catch up.
# cut: they have seen events that the journal no longer has.
Condition = Literal["none", "stale", "behind", "ready", "cut"]

versions = Table("ledger_versions", MetaData(), Column("format", Integer), Column("projections", Integer))


def condition(connection: Connection) -> Condition:
    names = set(inspect(connection).get_table_names())
    if stream.journal.name not in names:
        return "none"
    if not projections_are_current(connection, names):
        return "stale"
    last, projected = stream.last_sequence(connection), stream.projected_sequence(connection)
    return "ready" if projected == last else "behind" if projected < last else "cut"


def projections_are_current(connection: Connection, names: set[str]) -> bool:
    """Refuses a ledger of a newer format."""
    stored = connection.execute(select(versions)).first() if versions.name in names else None
    if stored and stored.format > FORMAT:
        raise newer(f"format {stored.format}, where this release reads up to {FORMAT}")
    return stored is not None and stored.projections == tables.VERSION and names.issuperset(tables.metadata.tables)


def cut_short(connection: Connection) -> Broken:
    seen = stream.projected_sequence(connection)
    return Broken(stream.last_sequence(connection) + 1, f"is missing, though the projections have seen up to {seen}")


def create_tables(connection: Connection) -> None:
    if taken := sorted(set(inspect(connection).get_table_names()) & set(tables.metadata.tables)):
        message = f"the database holds no ledger, but has a table named {taken[0]}; give the ledger one of its own"
        raise Refused.because("database_in_use", message)
    tables.metadata.create_all(connection, checkfirst=False)
    _stamp(connection)


def empty_projections(connection: Connection, stale: bool) -> None:
    if connection.dialect.name == "postgresql" and not stale:
        # DROP and TRUNCATE would show empty tables to those who are reading.
        for table in tables.metadata.tables.values():
            connection.execute(delete(table))
        return
    tables.metadata.drop_all(connection)
    tables.metadata.create_all(connection, checkfirst=False)
    _stamp(connection)


def _stamp(connection: Connection) -> None:
    versions.create(connection, checkfirst=True)
    if not connection.execute(update(versions).values(projections=tables.VERSION)).rowcount:
        connection.execute(insert(versions).values(format=FORMAT, projections=tables.VERSION))

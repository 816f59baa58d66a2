"""Holds a ledger's tables against those of a fresh replay, row by row."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from sqlalchemy import Connection, Table, inspect, select

from exdate.application.audit.results import Fault
from exdate.application.journal.schema import cut_short, projections_are_current
from exdate.projections.journal import stream
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import ROWS_A_FETCH


def table_faults(ledger: Connection, scratch: Connection, last: int) -> Iterator[Fault]:
    """`last` is the last event of the replay."""
    if fault := _misfiled(ledger, scratch, last):
        yield fault
    elif not projections_are_current(ledger, set(inspect(ledger).get_table_names())):
        return  # nothing reads them: they are rebuilt on open
    else:
        for table in _doubtful_tables(ledger, scratch):
            for stored, replayed in zip_longest(_parts(ledger, table), _parts(scratch, table), fillvalue=()):
                if stored != replayed:
                    yield _row_fault(table, *next(pair for pair in zip_longest(stored, replayed) if pair[0] != pair[1]))
                    break


def _misfiled(ledger: Connection, scratch: Connection, last: int) -> Fault | None:
    """The columns beside each stored line are not hashed, so they are held against it."""
    j, e = stream.journal.c, t.events.c
    if stream.projected_sequence(ledger) > last or not last:
        return Fault(last + 1, f"event {last + 1} {cut_short(ledger).cause}")
    filed = ledger.execute(select(j.originator_version, j.topic).order_by(j.originator_version))
    replayed = scratch.execute(select(e.sequence, e.name).order_by(e.sequence))
    for sequence, (ours, theirs) in enumerate(zip_longest(filed.all(), replayed.all()), 1):
        if ours != theirs:
            return Fault(sequence, f"in place {sequence} the journal's table has {ours}, and the chain {theirs}")
    return None


def _doubtful_tables(ledger: Connection, scratch: Connection) -> list[Table]:
    """SQLite can find two tables equal itself, several times faster than fetching both."""
    tables = list(t.metadata.tables.values())
    if ledger.dialect.name != "sqlite":
        return tables
    scratch.commit()
    ledger.exec_driver_sql("ATTACH ? AS replay", (scratch.engine.url.database,))

    def are_equal(table: Table) -> bool:
        same = " AND ".join(f'a."{c.name}" {"=" if c.primary_key else "IS"} b."{c.name}"' for c in table.columns)
        ours, theirs = f"main.{table.name} AS a", f"replay.{table.name} AS b"
        sets = (ours, theirs, f"{theirs} WHERE EXISTS (SELECT 1 FROM {ours} WHERE {same})")
        return len({ledger.exec_driver_sql(f"SELECT count(*) FROM {each}").scalar() for each in sets}) == 1

    return [table for table in tables if not are_equal(table)]


def _parts(connection: Connection, table: Table) -> Iterator[list[Any]]:
    """Straight from the driver, since this may be every row of the ledger."""
    driver: Any = connection.connection.driver_connection
    cursor = driver.cursor("verify") if connection.dialect.name == "postgresql" else driver.cursor()
    try:
        cursor.execute(str(select(table).order_by(*table.primary_key).compile(connection)))
        while part := cursor.fetchmany(ROWS_A_FETCH):
            yield part
    finally:
        cursor.close()


def _row_fault(table: Table, stored: Any, replayed: Any) -> Fault:
    names = table.columns.keys()
    ours, theirs = (dict(zip(names, row, strict=True)) if row else {} for row in (stored, replayed))
    number = (theirs or ours).get("sequence") or (theirs or ours).get("entry")
    sequence = None if not isinstance(number, int) else number if "sequence" in names else number // t.ENTRIES_AN_EVENT
    message = f"the table {table.name} has {ours or 'no row'} where a replay has {theirs or 'none'}"
    return Fault(sequence, f"{message}; `exdate rebuild` mends it")

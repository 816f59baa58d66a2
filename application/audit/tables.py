"""Holds a ledger's tables against those of a fresh replay, row by row."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from sqlalchemy import Connection, Table, select

from exdate.application.audit.results import Fault
from exdate.application.journal import guards
from exdate.application.journal.schema import cut_short
from exdate.projections.journal import stream
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import ROWS_A_FETCH

Row = Sequence[object]


def table_faults(ledger: Connection, scratch: Connection, attach: bool = True) -> Iterator[Fault]:
    """Once it is attached to the ledger, `scratch` can be written no more."""
    for table in _doubtful_tables(ledger, scratch) if attach else t.metadata.tables.values():
        for stored, replayed in zip_longest(_parts(ledger, table), _parts(scratch, table), fillvalue=()):
            if stored != replayed:
                ours, theirs = next(pair for pair in zip_longest(stored, replayed) if pair[0] != pair[1])
                yield _row_fault(table, ours, theirs)
                break


def journal_faults(ledger: Connection, names: list[str] | None) -> Iterator[Fault]:
    """Of what is around the chain. `names` are those of its events, if it holds to its end."""
    if names is not None:
        if cut := cut_short(ledger):
            yield Fault(cut.sequence, cut.problems[0].message)
        elif fault := _misfiled(ledger, names):
            yield fault
    if dropped := guards.missing(ledger):
        yield Fault(None, guards.describe(dropped))
    if ledger.dialect.name == "sqlite":  # a damaged index gives wrong answers from right rows
        damage = ledger.exec_driver_sql("PRAGMA main.integrity_check(1)").scalar()
        if damage != "ok":
            yield Fault(None, f"the file is damaged ({damage}); export the journal, and restore it into a new file")


def _misfiled(ledger: Connection, names: list[str]) -> Fault | None:
    """The columns beside each stored line are not hashed, so they are held against it."""
    j = stream.journal.c
    filed = ledger.execute(select(j.originator_version, j.topic).order_by(j.originator_version))
    for sequence, (ours, theirs) in enumerate(zip_longest(filed.all(), enumerate(names, 1)), 1):
        if ours != theirs:
            return Fault(sequence, f"in place {sequence} the journal's table has {ours}, and the chain {theirs}")
    return None


def _doubtful_tables(ledger: Connection, scratch: Connection) -> list[Table]:
    """SQLite can find two tables equal itself, several times faster than fetching both."""
    tables = list(t.metadata.tables.values())
    if ledger.dialect.name != "sqlite":
        return tables
    scratch.commit()
    ledger.exec_driver_sql("ATTACH ? AS replay", (scratch.exec_driver_sql("PRAGMA database_list").one().file,))

    def are_equal(table: Table) -> bool:
        same = " AND ".join(f'a."{c.name}" {"=" if c.primary_key else "IS"} b."{c.name}"' for c in table.columns)
        ours, theirs = f"main.{table.name} AS a", f"replay.{table.name} AS b"
        sets = (ours, theirs, f"{theirs} WHERE EXISTS (SELECT 1 FROM {ours} WHERE {same})")
        return len({ledger.exec_driver_sql(f"SELECT count(*) FROM {each}").scalar() for each in sets}) == 1

    return [table for table in tables if not are_equal(table)]


def _parts(connection: Connection, table: Table) -> Iterator[list[Row]]:
    """Straight from the driver, since this may be every row of the ledger."""
    driver: Any = connection.connection.driver_connection
    cursor = driver.cursor("verify") if connection.dialect.name == "postgresql" else driver.cursor()
    try:
        cursor.execute(str(select(table).order_by(*table.primary_key).compile(connection)))
        while part := cursor.fetchmany(ROWS_A_FETCH):
            yield part
    finally:
        cursor.close()


def _row_fault(table: Table, stored: Row | None, replayed: Row | None) -> Fault:
    names = table.columns.keys()
    ours, theirs = (dict(zip(names, row, strict=True)) if row else {} for row in (stored, replayed))
    number = (theirs or ours).get("sequence") or (theirs or ours).get("entry")
    sequence = None if not isinstance(number, int) else number if "sequence" in names else number // t.ENTRIES_AN_EVENT
    message = f"the table {table.name} has {ours or 'no row'} where a replay has {theirs or 'none'}"
    return Fault(sequence, f"{message}; `exdate rebuild` mends it")

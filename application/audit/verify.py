"""Checks the chain, decides everything again into scratch tables, and holds the ledger against those."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import Connection, NullPool, create_engine

from exdate.application.audit.decisions import DecisionCheck
from exdate.application.audit.results import Fault, Verification
from exdate.application.audit.tables import table_faults
from exdate.application.journal.store import Journal
from exdate.application.journal.writer import ShowProgress
from exdate.projections.journal import stream
from exdate.projections.journal.records import NO_HASH, Broken, applying, chained
from exdate.projections.tables import schema as t


def verify(ledger: Connection, expect: str | None, progress: ShowProgress) -> Verification:
    """Reads `ledger` and never writes to it."""
    faults: list[Fault] = []
    sequence, head, expected = 0, NO_HASH, None
    with _scratch(ledger) as scratch:
        again = DecisionCheck(ledger, scratch, Journal(ledger).snapshot())
        try:
            for record, _ in chained(stream.lines(ledger)):
                progress(f"recomputing event {record.sequence:,}")
                sequence, head = record.sequence, record.hash
                expected = sequence if head == expect else expected
                if not faults:  # after one, only the chain can still be followed
                    with applying(record):
                        faults += again.take(record)
        except Broken as broken:
            faults.append(Fault(broken.sequence, f"event {broken.sequence} {broken.cause}"))
        if not faults:
            progress("comparing the projections")
            faults += (*again.snapshot_faults(), *table_faults(ledger, scratch, sequence))
    if expect and expected is None:
        faults.append(Fault(None, f"no event has the expected hash {expect}: the journal was cut or rewritten"))
    faults.sort(key=lambda fault: (fault.sequence is None, fault.sequence))
    return Verification(sequence, head, again.decisions, tuple(faults), expected)


@contextmanager
def _scratch(ledger: Connection) -> Iterator[Connection]:
    with tempfile.TemporaryDirectory(prefix="exdate-verify-") as folder:
        engine = create_engine(f"sqlite:///{Path(folder) / 'replay.db'}", poolclass=NullPool)
        with engine.connect() as connection, ledger:  # the ledger may attach the file, and must let go of it first
            for pragma in ("journal_mode = OFF", "synchronous = OFF", "cache_size = -262144"):
                connection.exec_driver_sql(f"PRAGMA {pragma}").close()
            t.metadata.create_all(connection)
            yield connection

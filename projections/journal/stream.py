"""Reads the journal. `eventsourcing` owns and writes its tables; reports should not pay for that import."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any
from uuid import UUID

from sqlalchemy import ColumnElement, Connection, Integer, LargeBinary, cast, column, select, table

from exdate.domain.batches import batches
from exdate.projections.journal.records import Broken, Record, head_of, unseal
from exdate.projections.tables.driver import Driver

STREAM = UUID("e8da7e00-0000-4000-8000-000000000001")  # a ledger is one stream, whose version is the sequence
EVENTS_A_READ = 100  # a batch of trades is some 300 kB

journal = table(
    "journal_events", column("originator_id"), column("originator_version", Integer), column("topic"), column("state")
)
tracking = table("journal_tracking", column("application_name"), column("notification_id", Integer))
snapshots = table("journal_snapshots", column("originator_version", Integer))

_sequence = journal.c.originator_version
_state = cast(journal.c.state, LargeBinary)  # an edit in SQLite may have left text


def is_ours(connection: Connection) -> ColumnElement[bool]:
    return journal.c.originator_id == (STREAM.bytes if connection.dialect.name == "sqlite" else STREAM)


def read(connection: Connection, columns: str, where: str = "1 = 1", *values: object) -> list[tuple[Any, ...]]:
    """Through the driver. `{state}` stands for the stored line."""
    driver = Driver(connection)
    state, ours = ("state", STREAM) if driver.is_postgres else ("CAST(state AS BLOB)", STREAM.bytes)
    statement = f"SELECT {columns} FROM {journal.name} WHERE originator_id = ? AND {where}".format(state=state)
    return driver.read(journal.name, statement, (ours, *values))


def read_each(connection: Connection, what: str, sequences: Sequence[int]) -> dict[int, bytes]:
    """By sequence, for at most EVENTS_A_READ."""
    among = f"originator_version IN ({', '.join('?' * len(sequences))})"
    return dict(read(connection, f"originator_version, {what}", among, *sequences))


def last_sequence(connection: Connection) -> int:
    return read(connection, "max(originator_version)")[0][0] or 0


def hash_at(connection: Connection, sequence: int) -> str | None:
    """As the stored line gives it, unchecked."""
    line = connection.scalar(select(_state).where(is_ours(connection), _sequence == sequence))
    return None if line is None else head_of(bytes(line))


def lines(connection: Connection, after: int = 0, page_size: int = EVENTS_A_READ) -> Iterator[bytes]:
    query = select(_sequence, _state).where(is_ours(connection)).order_by(_sequence).limit(page_size)
    while page := connection.execute(query.where(_sequence > after)).all():
        yield from (bytes(state) for _, state in page)
        after = page[-1][0]


def records(connection: Connection, sequences: Iterable[int]) -> Iterator[Record]:
    for page in batches(sequences, EVENTS_A_READ):
        states = read_each(connection, "{state}", page)
        for sequence in page:
            if sequence not in states:
                raise Broken(sequence, "is missing")
            yield unseal(bytes(states[sequence]), sequence)


def record(connection: Connection, sequence: int) -> Record:
    return next(records(connection, [sequence]))

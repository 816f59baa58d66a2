"""The journal's events in order of sequence, for programs that follow a ledger."""

import datetime as dt
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from sqlalchemy import Connection

from exdate.application.books import Books
from exdate.application.journal import schema
from exdate.domain.events.event import Event
from exdate.domain.problems import BadParameter
from exdate.projections.journal import stream
from exdate.projections.journal.records import NO_HASH, Record, chained, unseal

SECONDS_A_POLL = 0.5
STREAM = stream.STREAM


@dataclass(frozen=True)
class FeedEvent:
    sequence: int
    name: str
    event: Event
    time: dt.datetime
    actor: str
    reason: str | None
    source: str | None
    hash: str
    ends_a_commit: bool  # the books are whole after it
    line: bytes = field(repr=False)  # as it is stored and exported


def feed_event(line: bytes, sequence: int) -> FeedEvent:
    return _of(unseal(line, sequence), line)


def page_after(
    books: Books, after: int, expect: str | None = None, limit: int = stream.EVENTS_A_READ
) -> list[FeedEvent]:
    """Checked against the chain. `expect` is the hash that the follower has for the event `after`."""
    with books.journal() as connection:
        previous = hash_before(connection, after)
        if expect and expect != previous:
            cause = f"event {after} has another hash here: the journal was rewritten, or this is another ledger"
            raise BadParameter("expect", cause)
        lines = list(islice(stream.lines(connection, after, limit), limit))
        at_the_end = len(lines) < limit
        if not lines and schema.condition(connection) == "cut" and (cut := schema.cut_short(connection)):
            raise cut
        return [_of(record, line) for record, line in chained(lines, after, previous, to_the_end=at_the_end)]


def follow(
    books: Books, after: int, expect: str | None, wait: bool, page: int = stream.EVENTS_A_READ
) -> Iterator[FeedEvent]:
    """No transaction stays open while the follower works."""
    while (events := page_after(books, after, expect, page)) or wait:
        yield from events
        if events:
            after, expect = events[-1].sequence, events[-1].hash
        else:
            time.sleep(SECONDS_A_POLL)


def hash_before(connection: Connection, after: int) -> str:
    """The hash that the next event must name."""
    if after > (last := stream.last_sequence(connection)):
        raise BadParameter("after", f"there is no event {after}; the journal ends at {last}")
    return stream.record(connection, after).hash if after else NO_HASH


def _of(record: Record, line: bytes) -> FeedEvent:
    envelope = record.envelope
    return FeedEvent(
        sequence=record.sequence,
        name=envelope.name,
        event=record.event,
        time=dt.datetime.fromisoformat(envelope.time),
        actor=envelope.actor,
        reason=envelope.reason,
        source=envelope.source,
        hash=record.hash,
        ends_a_commit=record.ends_a_commit,
        line=line,
    )

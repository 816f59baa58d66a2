"""The books at one point on both time axes, inside one transaction."""

import datetime as dt
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from sqlalchemy import Column, ColumnElement, Connection, FromClause, Row, Select, or_, select

from exdate.domain.batches import batches
from exdate.domain.inputs.trades import Trades
from exdate.domain.market.holdings import Changes
from exdate.domain.problems import BadParameter
from exdate.projections.journal.times import sequence_at
from exdate.projections.tables import schema as t
from exdate.projections.tables.bounds import Bound
from exdate.projections.tables.driver import Driver
from exdate.projections.tables.parts import Parts

LATEST = 2**62  # as a sequence: everything, what this transaction has written included
VALUES_A_QUERY = 500
ROWS_A_FETCH = 5_000
UNCHECKED = "exdate_unchecked"  # an execution option, for a query whose answer its caller checks

Scope = Collection[str] | None  # some accounts or codes; None for all


@dataclass
class Checked:
    """What the views of a writing command share. Their queries are checked, and may not touch every table."""

    parts: Parts
    snapshot: str  # its digest, as the journal has it
    # Kept so that a command reads each from the journal once.
    sources: dict[int, str] = field(default_factory=dict)  # by sequence
    trades: dict[int, Trades] = field(default_factory=dict)
    positions: tuple[int, list[Changes]] | None = None


@dataclass(frozen=True)
class View:
    connection: Connection
    journal: Connection  # another than `connection` while a journal is replayed into scratch tables
    sequence: int = LATEST  # known-at
    closed_through: dt.date | None = None  # as known then
    as_of: dt.date = dt.date.min  # never after `closed_through`
    as_of_given: bool = False
    notes: list[str] = field(default_factory=list, compare=False)
    streams: ExitStack = field(default_factory=ExitStack, compare=False)  # to close before the connection
    checked: Checked | None = field(default=None, compare=False)  # set if what is read may go into the journal

    @classmethod
    def latest(cls, connection: Connection, journal: Connection | None = None) -> "View":
        closed = last_closed_day(connection)
        return cls(connection, journal or connection, LATEST, closed, closed or dt.date.min)

    @classmethod
    def at(cls, connection: Connection, as_of: dt.date | None, known_at: int | dt.datetime | None) -> "View":
        """A point inside a load or a close stands for the one before it: nobody ever saw half of one."""
        commit = select(t.commits.c.sequence, t.commits.c.closed_through).order_by(t.commits.c.sequence.desc()).limit(1)
        sequence, closed = connection.execute(commit).first() or (0, None)
        notes: list[str] = []
        if isinstance(known_at, dt.datetime):
            stamps = connection.execute(select(t.commits.c.sequence, t.commits.c.time).order_by(t.commits.c.sequence))
            by_time = commit.where(t.commits.c.sequence <= sequence_at(stamps.tuples(), known_at, notes))
            sequence, closed = connection.execute(by_time).first() or (0, None)
        elif known_at is not None:
            if not 0 <= known_at <= sequence:
                raise BadParameter("known_at", f"there is no event {known_at}; the journal ends at {sequence}")
            sequence, closed = connection.execute(commit.where(t.commits.c.sequence <= known_at)).first() or (0, None)
            if sequence != known_at:
                notes.append(f"event {known_at} is inside a load or a close; showing the books at event {sequence}")
        if closed is None:
            notes.append("no day is closed yet" if known_at is None else "no day was closed by then")
        elif as_of and as_of > closed:
            notes.append(f"{as_of} is not closed; showing the last closed day, {closed}")
        last = closed or dt.date.min
        return cls(connection, connection, sequence, closed, min(as_of or last, last), as_of is not None, notes)

    @property
    def day(self) -> dt.date | None:
        """The day shown, or None while no day is closed."""
        return self.as_of if self.closed_through else None

    def on(self, day: dt.date) -> "View":
        return replace(self, as_of=day)

    def is_closed(self, day: dt.date | None) -> bool:
        return day is not None and self.closed_through is not None and day <= self.closed_through

    def known(self, table: FromClause) -> ColumnElement[bool]:
        return _known(table, self.sequence)

    def standing(self, table: FromClause) -> ColumnElement[bool]:
        return _standing(table, self.sequence)

    def stands(self, superseded: int) -> bool:
        """`standing`, for a known row that is already read."""
        return superseded == t.STANDING or superseded > self.sequence

    def closed_days(self) -> list[dt.date]:
        days = select(t.days.c.date).distinct().where(self.standing(t.days))
        return list(self.connection.scalars(days.order_by(t.days.c.date)))

    def rows(self, query: Select[Any], column: Any = None, among: Collection[Any] | None = None) -> Iterator[Row[Any]]:
        """Streams. With `among`, only the rows whose `column` is one of those, asked for in order."""
        if among is None:
            result = self.connection.execute(query.execution_options(yield_per=ROWS_A_FETCH))
            with self.streams.enter_context(result):
                for part in result.partitions():
                    yield from part
            return
        for some in batches(sorted(among), VALUES_A_QUERY):
            yield from self.all(query.where(column.in_(some)))

    def all(self, query: Select[Any]) -> Sequence[Row[Any]]:
        return self.connection.execute(query).all()


# SQLAlchemy takes longer to build a small query than the database takes to answer it, so the common parts are kept.
@lru_cache(256)
def _known(table: FromClause, sequence: int) -> ColumnElement[bool]:
    return table.c.sequence <= sequence


@lru_cache(256)
def _standing(table: FromClause, sequence: int) -> ColumnElement[bool]:
    return _known(table, sequence) & or_(table.c.superseded == t.STANDING, table.c.superseded > sequence)


def last_closed_day(connection: Connection, parts: Parts | None = None) -> dt.date | None:
    return outermost_day(connection, parts, t.days.c.date, f"superseded = {t.STANDING}", last=True)


def outermost_day(
    connection: Connection, parts: Parts | None, day: Column[dt.date], where: str = "1 = 1", *, last: bool = False
) -> dt.date | None:
    """The first or the last. The answer itself says where to look, so only the days from it outwards are checked."""
    question = f'SELECT {"max" if last else "min"}("{day.name}") FROM {day.table.name} WHERE {where}'
    [(found,)] = (parts.driver if parts else Driver(connection)).read(day.table.name, question)
    if parts:
        beyond = Bound() if not isinstance(found, int) else Bound(low=found) if last else Bound(high=found)
        parts.check(day.table, tuple(beyond if name == day.name else Bound() for name in t.parts_of(day.table)))
    return t.numbered_day(found)


def within(column: Any, scope: Scope) -> list[ColumnElement[bool]]:
    return [] if scope is None else [column.in_(sorted(scope))]


def timestamp(moment: dt.datetime) -> str:
    """Sorts as text. A time without an offset is local."""
    return moment.astimezone(dt.UTC).isoformat(timespec="microseconds")

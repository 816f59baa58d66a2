"""One ledger's transactions, in which every use case runs.

Writing imports `eventsourcing` when it is first needed, so that reports start quickly.
"""

import getpass
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import localcontext
from typing import TYPE_CHECKING, Self, TypeVar

from sqlalchemy import Connection

from exdate.application.journal import schema
from exdate.application.journal.locations import open_database
from exdate.application.journal.stand_in import NOTE, StandIn
from exdate.application.queries.parameters import Day, KnownAt, checked
from exdate.application.queries.status import Status, status_of
from exdate.domain.numbers import EXACT
from exdate.projections.tables.view import View

if TYPE_CHECKING:
    from exdate.application.journal.writer import Writer

T = TypeVar("T")


class Books:
    def __init__(
        self,
        db: str | os.PathLike[str] = "exdate.db",
        *,
        actor: str | None = None,
        progress: Callable[[str], None] | None = None,
    ) -> None:
        """`db` is a SQLite path or a SQLAlchemy URL. `actor` goes into each event, by default the login name."""
        self.database = open_database(db)
        self.actor = actor or _login_name()
        self.progress = progress or (lambda step: None)
        self._stand_in = StandIn()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._stand_in.discard()
        self.database.dispose()

    def status(self, known_at: KnownAt | None = None) -> Status:
        with self.view(known_at=known_at) as view:
            return status_of(view)

    @contextmanager
    def view(self, as_of: Day | None = None, known_at: KnownAt | None = None) -> Iterator[View]:
        day, moment = checked("as_of", as_of), checked("known_at", known_at)
        with self._projected() as (connection, notes):
            view = View.at(connection, day, moment)
            view.notes.extend(notes)
            with localcontext(EXACT), view.streams:
                yield view

    @contextmanager
    def _projected(self) -> Iterator[tuple[Connection, list[str]]]:
        """A connection whose projections are up to date, with notes for the reader."""
        while True:
            with self.database.reading() as connection:
                condition = schema.condition(connection)
                if condition == "ready":
                    yield connection, []
                    return
                if condition == "none":
                    raise self.database.not_found()
                if condition == "cut" and (cut := schema.cut_short(connection)):
                    raise cut
                if not self.database.is_writable(connection):
                    with localcontext(EXACT):
                        replayed = self._stand_in.of(connection, self.progress)
                    with replayed.reading() as scratch:
                        yield scratch, [NOTE]
                    return
            self.write(lambda writer: None)  # which catches up or rebuilds

    @contextmanager
    def journal(self) -> Iterator[Connection]:
        """Without touching the projections, whatever their state."""
        with self.database.reading() as connection:
            if schema.condition(connection) == "none":
                raise self.database.not_found()
            yield connection

    def write(
        self,
        work: Callable[["Writer"], T],
        reason: str | None = None,
        *,
        create: bool = False,
        keep: bool = True,
        rebuild: bool = False,
        accept_cut: bool = False,
    ) -> T:
        from exdate.application.journal.writer import Writer

        def transaction(connection: Connection) -> T:
            condition = schema.condition(connection)
            if condition == "none" and not create:
                raise self.database.not_found()
            return work(Writer(connection, condition, self.actor, reason, self.progress, rebuild, accept_cut))

        self.progress("waiting for the ledger")
        with localcontext(EXACT):
            return self.database.write(transaction, create=create, keep=keep)


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError):  # a container's user may have no name
        return "unknown"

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
from exdate.application.journal.database import open_database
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

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.database.dispose()

    def status(self, known_at: KnownAt | None = None) -> Status:
        with self.view(known_at=known_at) as view:
            return status_of(view)

    @contextmanager
    def view(self, as_of: Day | None = None, known_at: KnownAt | None = None) -> Iterator[View]:
        point = checked("as_of", as_of), checked("known_at", known_at)
        while True:
            with self.database.reading() as connection:
                if schema.condition(connection) == "ready":
                    view = View.at(connection, *point)
                    with localcontext(EXACT), view.streams:
                        yield view
                    return
            self.write(lambda writer: None)  # which catches up or rebuilds, or else refuses

    @contextmanager
    def journal(self) -> Iterator[Connection]:
        """Without touching the projections, whatever their state."""
        with self.database.reading() as connection:
            if schema.condition(connection) == "none":
                raise self.database.not_found()
            yield connection

    def write(
        self, work: Callable[["Writer"], T], reason: str | None = None, *, create: bool = False, keep: bool = True
    ) -> T:
        from exdate.application.journal.writer import Writer

        def transaction(connection: Connection) -> T:
            condition = schema.condition(connection)
            if condition == "none" and not create:
                raise self.database.not_found()
            return work(Writer(connection, condition, self.actor, reason, self.progress))

        self.progress("waiting for the ledger")
        with localcontext(EXACT):
            return self.database.write(transaction, create=create, keep=keep)


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError):  # a container's user may have no name
        return "unknown"

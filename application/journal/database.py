"""Where a ledger lives, and its transactions: one writer at a time, and readers who see whole commits."""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TypeVar

from sqlalchemy import Connection

from exdate.domain.problems import Refused

T = TypeVar("T")


class StorageFailed(Refused):
    """The database could not be read or written."""


class OutcomeUnknown(Exception):
    """A commit was begun and not confirmed. It is no refusal, since the step may have been recorded."""

    def __init__(self, database: str, cause: str) -> None:
        super().__init__(
            f"it is unknown whether this step was recorded in {database}: {cause}. It is there whole or not at all. "
            "When the database is back, `exdate status` and `exdate events` show which. "
            "Running the same command again is safe: nothing is recorded twice"
        )


class Database:
    name: str  # safe to show
    address: str  # the same from any working folder, and without a password
    has_committed = False  # or has begun to

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self._failures(writing=False), self._read() as connection:
            yield connection

    def write(self, work: Callable[[Connection], T], *, create: bool = False, keep: bool = True) -> T:
        """All or nothing, and durable on return. Without `keep` it is rolled back."""
        with self._failures(writing=True):
            return self._write(work, create, keep)

    def is_writable(self, connection: Connection) -> bool:
        """Whether this user could rebuild the projections."""
        raise NotImplementedError

    def dispose(self) -> None:
        pass

    def not_found(self) -> Refused:
        message = f"there is no ledger at {self.name}; check --db or EXDATE_DB, or start one with `exdate load`"
        return Refused.because("no_ledger", message)

    def _read(self) -> AbstractContextManager[Connection]:
        raise NotImplementedError

    def _write(self, work: Callable[[Connection], T], create: bool, keep: bool) -> T:
        raise NotImplementedError

    def _explain(self, error: BaseException, writing: bool) -> str | None:
        """None if the error is not the database's."""
        raise NotImplementedError

    def _failed(self, explanation: str, writing: bool) -> Refused:
        verb, ending = ("write to", ". Nothing of this step was written") if writing else ("read", "")
        return StorageFailed.because("storage_failed", f"cannot {verb} {self.name}: {explanation}{ending}")

    @contextmanager
    def _failures(self, writing: bool) -> Iterator[None]:
        callers = sys.exception()  # it may be tidying up after a Ctrl+C of its own
        try:
            yield
        except (Refused, OutcomeUnknown):
            raise
        except Exception as error:
            if (interruption := _interruption_behind(error)) and interruption is not callers:
                raise interruption from None
            for cause in causes(error):
                if explanation := self._explain(cause, writing):
                    raise self._failed(explanation, writing) from None
            raise


def _interruption_behind(error: BaseException | None) -> KeyboardInterrupt | None:
    """Ctrl+C in the middle of a query can make the rollback fail, whose error would then hide it."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__context__
    return error


def causes(error: BaseException | None) -> Iterator[BaseException]:
    """SQLAlchemy and eventsourcing each wrap the driver's error."""
    while error:
        yield error
        error = error.__cause__

"""A ledger in PostgreSQL."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, TypeVar

from sqlalchemy import URL, Connection, create_engine, exc, text

from exdate.application.journal.database import Database, OutcomeUnknown
from exdate.domain.problems import Refused
from exdate.projections.journal import stream

T = TypeVar("T")

WRITER_LOCK = 0x657864617465  # "exdate"
SECONDS_TO_FIND_OUT = 10.0  # what became of a commit whose answer was lost
READ_ONLY = ("25006", "0A000")  # a replica's answers to a write, and to a transaction that asks to write


class _Commit(NamedTuple):
    transaction: int
    sequence: int
    hash: str | None


class Postgres(Database):
    def __init__(self, url: URL) -> None:
        hidden = [key for key in url.query if "password" in key]
        self.name = self.address = url.difference_update_query(hidden).render_as_string(hide_password=True)
        self._secrets = [str(secret) for secret in (url.password, *(url.query[key] for key in hidden)) if secret]
        try:
            self._engine = create_engine(
                url.set(drivername="postgresql+psycopg"),
                client_encoding="utf8",
                pool_pre_ping=True,
                max_overflow=40,
                hide_parameters=True,
                connect_args={"prepare_threshold": None}
                | ({} if "connect_timeout" in url.query else {"connect_timeout": 15}),
            )
        except ImportError:
            message = "PostgreSQL needs its driver; install exdate with the `postgres` extra"
            raise Refused.because("driver_missing", message) from None

    def dispose(self) -> None:
        self._engine.dispose()

    def is_writable(self, connection: Connection) -> bool:
        # Rebuilding drops tables, which only their owner may do.
        question = """SELECT NOT pg_is_in_recovery() AND current_setting('default_transaction_read_only') = 'off'
            AND pg_has_role(relowner, 'USAGE') FROM pg_class WHERE oid = to_regclass('journal_events')"""
        return bool(connection.scalar(text(question)))

    def _read(self) -> Connection:
        return self._engine.connect().execution_options(isolation_level="REPEATABLE READ", postgresql_readonly=True)

    def _write(self, work: Callable[[Connection], T], create: bool, keep: bool) -> T:
        with self._engine.connect().execution_options(isolation_level="READ COMMITTED") as connection:
            connection.execute(text(f"SELECT pg_advisory_xact_lock({WRITER_LOCK}::bigint)"))
            durable = "set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'"
            connection.execute(text(f"SELECT {durable}"))
            result = work(connection)
            if keep:
                self._commit(connection)
            return result

    def _commit(self, connection: Connection) -> None:
        last = stream.last_sequence(connection)
        commit = _Commit(connection.scalar(text("SELECT txid_current()")), last, stream.hash_at(connection, last))
        self.has_committed = True
        try:
            connection.commit()
        except exc.DBAPIError as error:
            if not error.connection_invalidated:
                raise  # the server answered, and its answer is no
            committed = self._find_out(commit)
            if committed is None:
                raise OutcomeUnknown(self.name, "the connection was lost during the commit") from None
            if not committed:
                raise

    def _find_out(self, commit: _Commit) -> bool | None:
        """Whether it was committed, or None if the server cannot be asked in time."""
        deadline = time.monotonic() + SECONDS_TO_FIND_OUT
        while time.monotonic() < deadline:
            with suppress(exc.DBAPIError), self._read() as connection:
                question = text("SELECT txid_status(:id) WHERE NOT pg_is_in_recovery()")
                status = connection.scalar(question, {"id": commit.transaction})
                if status == "aborted":
                    return False
                if status == "committed":
                    connection.rollback()  # for a snapshot that is later than the answer
                    # After a crash or a failover the number may be another transaction's.
                    return stream.hash_at(connection, commit.sequence) == commit.hash
            time.sleep(0.1)
        return None

    def _explain(self, error: BaseException, writing: bool) -> str | None:
        if not isinstance(error, self._engine.dialect.loaded_dbapi.Error):
            return None
        explanation = str(error).strip().split("\n")[0]
        for secret in self._secrets:
            explanation = explanation.replace(secret, "***")
        if writing and getattr(error, "sqlstate", None) in READ_ONLY:
            explanation += "; if this is a read-only replica, record on its primary"
        return explanation or type(error).__name__

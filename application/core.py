"""The ledger's use cases, on values that are already read. `exdate.Ledger` adds the files.

Whatever writes imports `eventsourcing` when it is called, so that reports start quickly.
"""

import datetime as dt
import getpass
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import localcontext
from typing import TYPE_CHECKING, Any, Literal, Self, TypeVar, Unpack

from sqlalchemy import Connection

from exdate.application import parameters, schema
from exdate.application.database import open_database
from exdate.application.parameters import Day, KnownAt, Point, Query, checked
from exdate.application.results import ClosedDay, Recorded, Status, Verification
from exdate.domain.inputs import Inputs
from exdate.domain.numbers import EXACT
from exdate.domain.problems import BadParameter, Refused
from exdate.projections import stream
from exdate.projections.outlook import Outlook, outlook
from exdate.projections.records import NO_HASH, chained
from exdate.projections.reports.catalogue import REPORTS
from exdate.projections.view import View

if TYPE_CHECKING:
    from exdate.application.writer import Writer
    from exdate.projections.explain.cash import CashExplanation
    from exdate.projections.explain.lineage import Lineage

T = TypeVar("T")


@dataclass(frozen=True)
class Report:
    name: str
    columns: tuple[str, ...]
    rows: Iterator[Any]  # named tuples, streamed
    sequence: int  # the last event that it reflects
    as_of: dt.date | None
    notes: list[str]  # whole once the rows have been read


class CoreLedger:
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

    def record(
        self, inputs: Inputs, *, correction: bool = False, reason: str | None = None, dry_run: bool = False
    ) -> Recorded:
        from exdate.application.loading import in_file_order, load

        if correction:
            reason = _required(reason)
        if inputs.broken:
            raise Refused(in_file_order(inputs.problems))
        return self._write(lambda writer: load(writer, inputs, correction), reason, create=True, keep=not dry_run)

    def cancel(
        self, id: str, *, reason: str, kind: Literal["trade", "exercise", "action"] | None = None, dry_run: bool = False
    ) -> Recorded:
        """Reverse a trade or an exercise, or withdraw an action. `kind` is needed only where they share the id."""
        from exdate.application.cancelling import cancel

        key = checked("id", id, parameters.text)
        return self._write(lambda writer: cancel(writer, key, kind), _required(reason), keep=not dry_run)

    def close(
        self, through: Day, *, dry_run: bool = False, each: Callable[[ClosedDay], None] | None = None
    ) -> list[ClosedDay]:
        """Close each open business day up to `through`. `each` hears of a day once it is durable."""
        from exdate.application.closing import Closing

        closing = Closing(checked("through", through, parameters.day), dry_run)
        if dry_run:
            self._write(closing.rehearse, keep=False)
        while not closing.finished:
            if day := self._write(closing.close_next):
                closing.closed.append(day)
                if each:
                    each(day)
        return closing.closed

    def rebuild(self) -> Status:
        """Fill the projections and the snapshot again, from the journal alone."""
        self._write(lambda writer: None if writer.rebuilt else writer.rebuild())
        return self.status()

    def verify(self, expect: str | None = None) -> Verification:
        """Check the chain, every decision, the projections and the snapshot. `expect` is a head noted earlier."""
        from exdate.application.verifying import verify

        head = checked("expect", expect, parameters.sha256)
        with self._journal() as connection, localcontext(EXACT):
            return verify(connection, head, self.progress)

    def status(self, known_at: KnownAt | None = None) -> Status:
        with self.view(known_at=known_at) as view:
            return status_of(view)

    def outlook(self, **point: Unpack[Point]) -> Outlook:
        """What is due next, and which inputs it needs."""
        with self.view(**point) as view:
            return outlook(view)

    def explain_cash(
        self,
        *,
        account: str | None = None,
        code: str | None = None,
        kind: str | None = None,
        date: Day | None = None,
        sequence: int | None = None,
        **point: Unpack[Point],
    ) -> list["CashExplanation"]:
        """The formula, events and source lines of each cash row that matches."""
        from exdate.application.explaining import cash_explanations

        picked = parameters.selection("cash", ["kind"], {"account": account, "code": code, "kind": kind})
        day, posted = checked("date", date, parameters.day), checked("sequence", sequence, parameters.count)
        with self.view(**point) as view:
            return cash_explanations(view, picked, day, posted)

    def explain_position(
        self, *, account: str | None = None, code: str | None = None, **point: Unpack[Point]
    ) -> list["Lineage"]:
        """The life of each position that has ever been in the code."""
        from exdate.application.explaining import position_lineages

        with self.view(**point) as view:
            return position_lineages(view, parameters.selection("positions", [], {"account": account, "code": code}))

    @contextmanager
    def report(self, name: str, **query: Unpack[Query]) -> Iterator[Report]:
        """Stream a report from one consistent state of the books."""
        with self.view(as_of=query.get("as_of"), known_at=query.get("known_at")) as view:
            yield report_of(view, name, **query)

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
            self._write(lambda writer: None)  # which catches up or rebuilds, or else refuses

    def journal_lines(self) -> Iterator[bytes]:
        """Each checked against the chain, so that no backup is made of a broken journal."""
        with self._journal() as connection:
            if schema.condition(connection) == "cut":
                raise schema.cut_short(connection)
            for record, line in chained(stream.lines(connection)):
                self.progress(f"exporting event {record.sequence:,}")
                yield line

    def restore_lines(self, lines: Callable[[], Iterable[bytes]]) -> Status:
        def restore(writer: "Writer") -> None:
            if writer.sequence:
                message = f"{self.database.name} already holds a ledger; restore into a new database"
                raise Refused.because("ledger_exists", message)
            writer.restore(lines())

        self._write(restore, create=True)
        return self.status()

    @contextmanager
    def _journal(self) -> Iterator[Connection]:
        """Without touching the projections, whatever their state."""
        with self.database.reading() as connection:
            if schema.condition(connection) == "none":
                raise self.database.not_found()
            yield connection

    def _write(
        self, work: Callable[["Writer"], T], reason: str | None = None, *, create: bool = False, keep: bool = True
    ) -> T:
        from exdate.application.writer import Writer

        def transaction(connection: Connection) -> T:
            condition = schema.condition(connection)
            if condition == "none" and not create:
                raise self.database.not_found()
            return work(Writer(connection, condition, self.actor, reason, self.progress))

        self.progress("waiting for the ledger")
        with localcontext(EXACT):
            return self.database.write(transaction, create=create, keep=keep)


def report_of(view: View, name: str, **query: Any) -> Report:
    if name not in REPORTS:
        raise BadParameter("report", f"{name!r} is none of {', '.join(REPORTS)}")
    definition = REPORTS[name]
    selection = parameters.selection(name, definition.options, query)
    columns, as_of = definition.columns(selection), view.day
    return Report(name, columns, definition.rows(view, selection), view.sequence, as_of, view.notes)


def status_of(view: View) -> Status:
    head = stream.record(view.journal, view.sequence).hash if view.sequence else NO_HASH
    return Status(view.sequence, head, view.closed_through)


def _required(reason: str | None) -> str:
    if not (reason or "").strip():
        raise BadParameter("reason", "a correction needs one, for the auditors")
    return str(reason)


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError):  # a container's user may have no name
        return "unknown"

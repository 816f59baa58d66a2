"""The journal's lines, out for an export and back in for a restore."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING

from sqlalchemy import select

from exdate.application.books import Books
from exdate.application.journal import schema
from exdate.application.queries.feed import hash_before
from exdate.domain.problems import Refused
from exdate.projections.journal import stream
from exdate.projections.journal.records import NO_HASH, Broken, chained, head_of
from exdate.projections.tables import schema as t

if TYPE_CHECKING:
    from exdate.application.journal.writer import Writer

__all__ = ["NO_HASH", "Broken", "check_is_empty", "hash_of_event", "head_of", "journal_lines", "restore"]

_OPENING = b'{"hash":"'
_OTHER_FILES = {
    (b"SQLite format 3",): "a SQLite database, which goes with --db",
    (b"\xff\xfe", b"\xfe\xff"): "in UTF-16, as Windows PowerShell's > writes it. Give `exdate export` the file's name",
    (b"\x1f\x8b", b"PK\x03\x04", b"\xfd7zXZ", b"BZh", b"\x28\xb5\x2f\xfd"): "compressed. Unpack it first",
}


def journal_lines(books: Books, after: int = 0) -> Iterator[bytes]:
    """Each checked against the chain, so that no backup is made of a broken journal."""
    with books.journal() as connection:
        if schema.is_surely_cut(connection) and (cut := schema.cut_short(connection)):
            raise cut
        for record, line in chained(stream.lines(connection, after), after, hash_before(connection, after)):
            books.progress(f"reading event {record.sequence:,}")
            yield line


def hash_of_event(books: Books, sequence: int) -> str:
    with books.journal() as connection:
        return hash_before(connection, sequence)


def sequence_of(books: Books, hash: str) -> int | None:
    with books.view() as view:
        return view.connection.scalar(select(t.events.c.sequence).where(t.events.c.hash == hash))


def of_an_export(lines: Iterable[bytes]) -> Iterator[bytes]:
    """So that the wrong file is not taken for a tampered one."""
    rest = iter(lines)
    for first in islice(rest, 1):
        if not first.startswith(_OPENING):
            known = (what for starts, what in _OTHER_FILES.items() if first.startswith(starts))
            raise Broken(1, f"cannot be read: the file is {next(known, 'not as `exdate export` writes it')}")
        yield first
    yield from rest


def holds(books: Books, sequence: int, line: bytes) -> bool:
    """Whether an export's line is that event of this journal."""
    with books.journal() as connection:
        return stream.hash_at(connection, sequence) == head_of(line)


def check_is_empty(books: Books) -> None:
    """Before it is opened for writing, so that a fault of the old ledger is not blamed on the export."""
    events = 0
    with suppress(Refused), books.journal() as connection:  # as a rule there is no ledger yet
        events = stream.last_sequence(connection)
    if events:
        raise _already_held(books.database.name)


def _already_held(database: str) -> Refused:
    return Refused.because("ledger_exists", f"{database} already holds a ledger; restore into a new database")


def restore(writer: "Writer", lines: Iterable[bytes], database: str, expect: str | None = None) -> None:
    """`expect` is a hash that the export must reach."""
    if writer.sequence:
        raise _already_held(database)
    reached = expect is None

    def watched() -> Iterator[bytes]:
        nonlocal reached
        for line in of_an_export(lines):
            reached = reached or head_of(line) == expect
            yield line

    writer.restore(watched())
    if not reached:
        cause = "so it is older than that hash, was cut or rewritten, or is another ledger's. Nothing was restored"
        message = f"the export ends at event {writer.sequence} without reaching the hash {expect}, {cause}"
        raise Refused.because("export_falls_short", message)

"""The journal's lines, out for an export and back in for a restore."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from exdate.application.books import Books
from exdate.application.journal import schema
from exdate.domain.problems import Refused
from exdate.projections.journal import stream
from exdate.projections.journal.records import NO_HASH, Broken, chained, head_of

if TYPE_CHECKING:
    from exdate.application.journal.writer import Writer

__all__ = ["NO_HASH", "Broken", "head_of", "journal_lines", "restore"]


def journal_lines(books: Books) -> Iterator[bytes]:
    """Each checked against the chain, so that no backup is made of a broken journal."""
    with books.journal() as connection:
        if schema.condition(connection) == "cut":
            raise schema.cut_short(connection)
        for record, line in chained(stream.lines(connection)):
            books.progress(f"exporting event {record.sequence:,}")
            yield line


def restore(writer: "Writer", lines: Iterable[bytes], database: str) -> None:
    if writer.sequence:
        raise Refused.because("ledger_exists", f"{database} already holds a ledger; restore into a new database")
    writer.restore(lines)

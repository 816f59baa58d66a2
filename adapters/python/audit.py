"""The methods on the journal itself."""

import os
from collections.abc import Callable, Iterable, Iterator
from decimal import localcontext
from pathlib import Path
from typing import BinaryIO

from exdate.adapters.files.paths import File
from exdate.adapters.output.destination import replacing
from exdate.application.audit.copies import NO_HASH, Broken, head_of, journal_lines, restore
from exdate.application.audit.results import Verification
from exdate.application.books import Books
from exdate.application.queries import parameters
from exdate.application.queries.parameters import checked
from exdate.application.queries.status import Status
from exdate.domain.numbers import EXACT
from exdate.domain.problems import Place, Refused

LONGEST_EVENT = 256 * 1024 * 1024  # bytes


class Auditing(Books):
    def rebuild(self) -> Status:
        """Fill the projections and the snapshot again, from the journal alone."""
        self.write(lambda writer: None if writer.rebuilt else writer.rebuild())
        return self.status()

    def verify(self, expect: str | None = None) -> Verification:
        """Check the chain, every decision, the projections and the snapshot. `expect` is a head noted earlier."""
        from exdate.application.audit.verify import verify

        head = checked("expect", expect, parameters.sha256)
        with self.journal() as connection, localcontext(EXACT):
            return verify(connection, head, self.progress)

    def export(self, to: File | BinaryIO) -> str:
        """Write the journal as JSON Lines, and return its head hash."""
        if isinstance(to, str | os.PathLike):
            with replacing(Path(to)) as file:
                return self.export(file)
        line = b""
        for line in self.journal_lines():
            to.write(line + b"\n")
        return head_of(line) or NO_HASH

    def restore(self, export: File) -> Status:
        """Start this ledger from an export. It gets the same head hash."""
        path = Path(export)
        try:
            return self.restore_lines(lambda: _lines(path))
        except Broken as broken:
            message = f"event {broken.sequence} {broken.cause}; restore from a whole, unedited export"
            raise Refused.because("export_broken", message, Place(str(path), broken.sequence)) from None

    def journal_lines(self) -> Iterator[bytes]:
        return journal_lines(self)

    def restore_lines(self, lines: Callable[[], Iterable[bytes]]) -> Status:
        self.write(lambda writer: restore(writer, lines(), self.database.name), create=True)
        return self.status()


def _lines(path: Path) -> Iterator[bytes]:
    try:
        with path.open("rb") as file:
            while line := file.readline(LONGEST_EVENT):
                # An editor may add a byte-order mark, Windows line ends or a last blank line. None is hashed.
                if line := line.removeprefix(b"\xef\xbb\xbf").strip():
                    yield line
    except OSError as error:
        raise Refused.because("unreadable_file", f"cannot be read: {error.strerror}", Place(str(path))) from None

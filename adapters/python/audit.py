"""The methods on the journal itself."""

import datetime as dt
import os
from collections.abc import Callable, Iterable, Iterator
from decimal import localcontext
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from exdate.adapters.files.paths import File
from exdate.adapters.output.destination import EVIDENCE, replacing
from exdate.application.audit.copies import (
    Broken,
    check_is_empty,
    hash_of_event,
    head_of,
    holds,
    journal_lines,
    restore,
)
from exdate.application.audit.rebuild import rebuild
from exdate.application.audit.results import Checkpoint, Fault, Verification
from exdate.application.books import Books
from exdate.application.queries import parameters
from exdate.application.queries.feed import FeedEvent, follow
from exdate.application.queries.parameters import checked
from exdate.application.queries.status import Status
from exdate.domain.numbers import EXACT
from exdate.domain.problems import BadParameter, Place, Refused

if TYPE_CHECKING:
    from exdate.application.audit.chain import ChainState
    from exdate.application.audit.verify import Expected

LONGEST_EVENT = 256 * 1024 * 1024  # bytes


class Auditing(Books):
    def rebuild(self, *, accept_cut: bool = False, warn: Callable[[str], None] | None = None) -> Status:
        """Fill the projections and the snapshot again, from the journal alone. `warn` hears of what else was mended."""
        for warning in self.write(rebuild, rebuild=True, accept_cut=accept_cut):
            if warn:
                warn(warning)
        return self.status()

    def verify(
        self, expect: str | None = None, *, checkpoint: File | None = None, public_key: File | None = None
    ) -> Verification:
        """Check the chain, every decision, the projections and the snapshot. `expect` is a head noted earlier."""
        from exdate.application.audit.verify import verify

        expected = _expected(expect, checkpoint, public_key)
        with self.journal() as connection, localcontext(EXACT):
            return verify(connection, expected, self.progress)

    def chain(self) -> "ChainState":
        """The head, any fault that shows without a replay, and the last run of `exdate verify`."""
        from exdate.application.audit.chain import chain_state

        return chain_state(self)

    def checkpoint(self, key: File, to: File | BinaryIO) -> Checkpoint:
        """Follow the whole chain, and sign its head."""
        from exdate.adapters.signing.checkpoints import signed
        from exdate.adapters.signing.keys import private_key

        if isinstance(to, str | os.PathLike):
            with replacing(Path(to)) as file:
                return self.checkpoint(key, file)
        signer, sequence, head = private_key(Path(key)), 0, ""
        for line in self.journal_lines():
            sequence, head = sequence + 1, head_of(line)
        if not sequence:
            raise Broken(1, "is missing: the journal is empty")
        checkpoint = Checkpoint(sequence=sequence, hash=head, time=dt.datetime.now(dt.UTC).replace(microsecond=0))
        to.write(signed(checkpoint, signer))
        return checkpoint

    def export(self, to: File | BinaryIO, *, after: int = 0) -> str:
        """Write the journal as JSON Lines, from the event after `after`, and return its head hash."""
        if isinstance(to, str | os.PathLike):
            with replacing(Path(to)) as file:
                head = self.export(file, after=after)
                if not after:
                    spare_backup(self, Path(to))
                return head
        line, start = b"", checked("after", after, parameters.count)
        for line in journal_lines(self, start):
            to.write(line + b"\n")
        return head_of(line) or hash_of_event(self, start)

    def follow(self, after: int = 0, *, expect: str | None = None, wait: bool = False) -> Iterator[FeedEvent]:
        """Typed events in order. `expect` is your hash of the event `after`. With `wait` it never ends."""
        start = checked("after", after, parameters.count)
        return follow(self, start, checked("expect", expect, parameters.sha256), wait)

    def restore(self, export: File, *, expect: str | None = None) -> Status:
        """Start this ledger from an export. It gets the same head hash. `expect` is a hash that it must reach."""
        path = Path(export)
        try:
            return self.restore_lines(lambda: _lines(path), checked("expect", expect, parameters.sha256))
        except Broken as broken:
            message = f"event {broken.sequence} {broken.cause}; restore from a whole, unedited export"
            raise Refused.because("export_broken", message, Place(str(path), broken.sequence)) from None

    def journal_lines(self) -> Iterator[bytes]:
        return journal_lines(self)

    def restore_lines(self, lines: Callable[[], Iterable[bytes]], expect: str | None = None) -> Status:
        check_is_empty(self)
        self.write(lambda writer: restore(writer, lines(), self.database.name, expect), create=True)
        return self.status()


def keygen(key: File) -> Path:
    """Make a private key that its owner alone can read, and its public key, whose path is returned."""
    from exdate.adapters.signing.keys import make_keys

    return make_keys(Path(key))


def verify_export(
    export: File,
    expect: str | None = None,
    *,
    checkpoint: File | None = None,
    public_key: File | None = None,
    progress: Callable[[str], None] | None = None,
) -> Verification:
    """Check an export's chain and every decision in it. It needs no ledger."""
    from exdate.application.audit import verify

    expected = _expected(expect, checkpoint, public_key)
    with localcontext(EXACT):
        return verify.verify_export(_lines(Path(export)), expected, progress or (lambda step: None))


def spare_backup(ledger: Books, path: Path) -> list[str]:
    """An earlier export may be the only copy of events that the journal has lost. Returns warnings."""
    if not path.is_file():
        return []
    with path.open("rb") as file:
        if not EVIDENCE["a whole export"].match(last := file.readline()):
            return []
        if not holds(ledger, events := 1, last):
            return [f"{path} held an export of another ledger, and was replaced"]
        for line in file:
            if line.rstrip().endswith(b"}}"):  # not a blank line, or one that a failed copy cut short
                events, last = events + 1, line
    if not holds(ledger, events, last):
        message = (
            f"holds events that this ledger lacks, up to {events}: the ledger was cut, rewritten or restored from an "
            "older export. Keep the file, and write to another"
        )
        raise Refused.because("cannot_write", message, Place(str(path)))
    return []


def _expected(expect: str | None, checkpoint: File | None, public_key: File | None) -> "Expected":
    from exdate.application.audit.verify import Expected

    head = checked("expect", expect, parameters.sha256)
    if checkpoint is None and public_key is None:
        return Expected(head)
    if public_key is None:
        raise BadParameter("public_key", "a checkpoint proves nothing without the signer's public key")
    if checkpoint is None:
        raise BadParameter("checkpoint", "a public key needs a checkpoint to check")
    from exdate.adapters.signing.checkpoints import read_checkpoint

    found = read_checkpoint(Path(checkpoint), Path(public_key))
    return Expected(head, faults=[found]) if isinstance(found, Fault) else Expected(head, checkpoint=found)


def _lines(path: Path) -> Iterator[bytes]:
    try:
        with path.open("rb") as file:
            while line := file.readline(LONGEST_EVENT):
                # An editor may add a byte-order mark, Windows line ends or a last blank line. None is hashed.
                if line := line.removeprefix(b"\xef\xbb\xbf").strip():
                    yield line
    except OSError as error:
        raise Refused.because("unreadable_file", f"cannot be read: {error.strerror}", Place(str(path))) from None

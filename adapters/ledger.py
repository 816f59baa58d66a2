"""The public Python API."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO, Unpack

from exdate.adapters.output.destination import replacing
from exdate.application.core import CoreLedger
from exdate.application.parameters import Query
from exdate.application.results import Recorded, Status
from exdate.domain.problems import Place, Refused
from exdate.projections.records import NO_HASH, Broken, head_of
from exdate.projections.reports.adjustments import AdjustmentRow
from exdate.projections.reports.cash import BalanceRow, CashRow
from exdate.projections.reports.deliveries import DeliveryRow
from exdate.projections.reports.events import EventRow
from exdate.projections.reports.positions import PositionRow, SeriesRow

File = str | os.PathLike[str]

LONGEST_EVENT = 256 * 1024 * 1024  # bytes


class Ledger(CoreLedger):
    """One participant's books. A method that raises `Refused` has written nothing."""

    def load(
        self,
        *paths: File,
        correction: bool = False,
        reason: str | None = None,
        dry_run: bool = False,
        mapping: File | None = None,
    ) -> Recorded:
        """Record files or folders, all or nothing. A correction needs a reason."""
        from exdate.adapters.files.reader import read_inputs

        inputs = read_inputs(paths, mapping, self.progress)
        return self.record(inputs, correction=correction, reason=reason, dry_run=dry_run)

    def positions(self, **query: Unpack[Query]) -> list[PositionRow]:
        return self._rows("positions", query)

    def series(self, **query: Unpack[Query]) -> list[SeriesRow]:
        return self._rows("series", query)

    def adjustments(self, **query: Unpack[Query]) -> list[AdjustmentRow]:
        return self._rows("adjustments", query)

    def cash(self, **query: Unpack[Query]) -> list[CashRow]:
        return self._rows("cash", query)

    def balances(self, **query: Unpack[Query]) -> list[BalanceRow]:
        return self._rows("balances", query)

    def deliveries(self, **query: Unpack[Query]) -> list[DeliveryRow]:
        return self._rows("deliveries", query)

    def events(self, **query: Unpack[Query]) -> list[EventRow]:
        return self._rows("events", query)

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

    def _rows(self, name: str, query: Query) -> list[Any]:
        with self.report(name, **query) as report:
            return list(report.rows)


def _lines(path: Path) -> Iterator[bytes]:
    try:
        with path.open("rb") as file:
            while line := file.readline(LONGEST_EVENT):
                # An editor may add a byte-order mark, Windows line ends or a last blank line. None is hashed.
                if line := line.removeprefix(b"\xef\xbb\xbf").strip():
                    yield line
    except OSError as error:
        raise Refused.because("unreadable_file", f"cannot be read: {error.strerror}", Place(str(path))) from None

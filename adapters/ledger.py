"""The public Python API."""

import os
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, Unpack

from exdate.adapters.output.destination import replacing
from exdate.application.core import CoreLedger
from exdate.application.parameters import KnownAt, Point, Query, amount, checked, price, selection
from exdate.application.results import Recorded, Status
from exdate.domain.problems import Place, Refused
from exdate.domain.rows import Account
from exdate.projections.inputs import standing
from exdate.projections.records import NO_HASH, Broken, head_of
from exdate.projections.reports.adjustments import AdjustmentRow
from exdate.projections.reports.cash import BalanceRow, CashRow
from exdate.projections.reports.deliveries import DeliveryRow
from exdate.projections.reports.events import EventRow
from exdate.projections.reports.limits import LimitRow
from exdate.projections.reports.margin import MarginRow
from exdate.projections.reports.positions import PositionRow, SeriesRow

if TYPE_CHECKING:
    from exdate.application.reconciling import Reconciliation
    from exdate.domain.course import Course

File = str | os.PathLike[str]
Price = Decimal | str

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

    def margin(self, **query: Unpack[Query]) -> list[MarginRow]:
        """Where a rate or price is absent, `margin` is None and `missing` names it."""
        return self._rows("margin", query)

    def limits(self, **query: Unpack[Query]) -> list[LimitRow]:
        return self._rows("limits", query)

    def events(self, **query: Unpack[Query]) -> list[EventRow]:
        return self._rows("events", query)

    def reconcile(
        self,
        *paths: File,
        tolerance: Decimal | str = "0",
        mapping: File | None = None,
        whole_market: bool = False,
        account: str | None = None,
        code: str | None = None,
        **point: Unpack[Point],
    ) -> "Reconciliation":
        """Hold statements against the ledger. It writes nothing."""
        from exdate.adapters.files.reader import read_statements
        from exdate.application.reconciling import reconcile

        picked = selection("reconcile", [], {"account": account, "code": code})
        allowed = checked("tolerance", tolerance, amount)
        with self.view(**point) as view:
            return reconcile(view, read_statements(paths, mapping), picked, allowed, whole_market)

    def preview(
        self,
        action: File,
        *prices: File,
        close: Price | None = None,
        ex_price: Price | None = None,
        vwap: Price | None = None,
        distributed_close: Price | None = None,
        account: str | None = None,
    ) -> "Course":
        """What an action would do, on the ledger's prices and those supplied. It writes nothing."""
        from exdate.adapters.files.reader import read_inputs
        from exdate.application.previewing import preview

        given = {"close": close, "ex_price": ex_price, "vwap": vwap, "distributed_close": distributed_close}
        supposed = {name: checked(name, value, price) for name, value in given.items() if value is not None}
        accounts = selection("preview", [], {"account": account}).accounts
        with self.view() as view:
            return preview(view, read_inputs([action, *prices]), supposed, accounts)

    def notices(self, action: str, *, account: str | None = None, known_at: KnownAt | None = None) -> dict[str, str]:
        """Each affected account's notice of a recorded action, as a page of HTML."""
        from exdate.adapters.output.notices import notice_pages
        from exdate.application.previewing import recorded_course

        accounts = selection("notices", [], {"account": account}).accounts
        with self.view(known_at=known_at) as view:
            course = recorded_course(view, checked("action", action), accounts)
            declared = standing(view, Account, keys={fate.account for fate in course.fates})
            return notice_pages(course, {row.account: row.name for row, _ in declared}, view.closed_through)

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

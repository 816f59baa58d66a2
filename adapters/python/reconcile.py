"""The method that holds others' figures against the books."""

from collections.abc import Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Unpack

from exdate.adapters.files.paths import File
from exdate.application.books import Books
from exdate.application.queries.parameters import Point, amount, checked, selection

if TYPE_CHECKING:
    from exdate.adapters.files.rows import Source, Value
    from exdate.application.queries.reconcile import Reconciliation


class Reconciling(Books):
    def reconcile(
        self,
        *paths: "Source",
        tolerance: Decimal | str = "0",
        mapping: File | None = None,
        set: Mapping[str, "Value"] | None = None,
        whole_market: bool = False,
        account: str | None = None,
        code: str | None = None,
        **point: Unpack[Point],
    ) -> "Reconciliation":
        """Hold statements, HKEX's reports or circulars against the ledger. It writes nothing."""
        from exdate.adapters.files.statements import read_statements
        from exdate.application.queries.reconcile import reconcile

        picked = selection("reconcile", [], {"account": account, "code": code})
        allowed = checked("tolerance", tolerance, amount)
        with self.view(**point) as view:
            return reconcile(view, read_statements(paths, mapping, set=set), picked, allowed, whole_market)

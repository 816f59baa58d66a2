"""The methods that trace a figure back to its sources."""

from typing import TYPE_CHECKING, Unpack

from exdate.application.books import Books
from exdate.application.queries import parameters
from exdate.application.queries.parameters import Day, Point, checked

if TYPE_CHECKING:
    from exdate.application.queries.explain import CashExplanation, Lineage


class Explaining(Books):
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
        from exdate.application.queries.explain import cash_explanations

        picked = parameters.selection("cash", ["kind"], {"account": account, "code": code, "kind": kind})
        day, posted = checked("date", date, parameters.day), checked("sequence", sequence, parameters.count)
        with self.view(**point) as view:
            return cash_explanations(view, picked, day, posted)

    def explain_position(
        self, *, account: str | None = None, code: str | None = None, **point: Unpack[Point]
    ) -> list["Lineage"]:
        """The life of each position that has ever been in the code."""
        from exdate.application.queries.explain import position_lineages

        with self.view(**point) as view:
            return position_lineages(view, parameters.selection("positions", [], {"account": account, "code": code}))

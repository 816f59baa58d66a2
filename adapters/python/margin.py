"""The methods for margin systems."""

from typing import TYPE_CHECKING, Unpack

from exdate.adapters.python.reports import Reports
from exdate.application.queries.parameters import Query
from exdate.application.queries.reports import day_to_view

if TYPE_CHECKING:
    from exdate.adapters.files.rows import Source
    from exdate.application.queries.margin.explain import MarginExplanation
    from exdate.application.queries.rows import CallRow, LimitRow, MarginRow


class Margin(Reports):
    """`what_if` is a file of proposed trades, or the trades themselves. They are never recorded."""

    def margin(self, *, what_if: "Source | None" = None, **query: Unpack[Query]) -> list["MarginRow"]:
        """Where a rate or price is absent, `margin` is None and `missing` names it."""
        return self._rows("margin", query, what_if)

    def calls(self, *, what_if: "Source | None" = None, **query: Unpack[Query]) -> list["CallRow"]:
        return self._rows("calls", query, what_if)

    def limits(self, *, what_if: "Source | None" = None, **query: Unpack[Query]) -> list["LimitRow"]:
        return self._rows("limits", query, what_if)

    def explain_margin(self, *, what_if: "Source | None" = None, **query: Unpack[Query]) -> list["MarginExplanation"]:
        """The scenarios, charges and sources behind each row of the margin report."""
        from exdate.application.queries.margin.explain import margin_explanations

        asked = self._asked(query, what_if)
        with self.view(as_of=day_to_view(asked), known_at=query.get("known_at")) as view:
            return margin_explanations(view, **asked)

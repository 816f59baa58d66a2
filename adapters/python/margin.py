"""The methods for margin systems."""

from typing import Unpack

from exdate.adapters.python.reports import Reports
from exdate.application.queries.parameters import Query
from exdate.application.queries.rows import LimitRow, MarginRow


class Margin(Reports):
    def margin(self, **query: Unpack[Query]) -> list[MarginRow]:
        """Where a rate or price is absent, `margin` is None and `missing` names it."""
        return self._rows("margin", query)

    def limits(self, **query: Unpack[Query]) -> list[LimitRow]:
        return self._rows("limits", query)

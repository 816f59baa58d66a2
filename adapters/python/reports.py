"""The methods that give reports."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Unpack

from exdate.application.books import Books
from exdate.application.queries.parameters import Query
from exdate.application.queries.reports import Report, day_to_view, report_of

if TYPE_CHECKING:
    from exdate.adapters.files.rows import Source
    from exdate.application.queries.rows import (
        AdjustmentRow,
        BalanceRow,
        CashRow,
        ChangeRow,
        DeliveryRow,
        DoubtRow,
        EventRow,
        PositionRow,
        SeriesRow,
        TradeRow,
    )


class Reports(Books):
    @contextmanager
    def report(self, name: str, *, what_if: "Source | None" = None, **query: Unpack[Query]) -> Iterator[Report]:
        """Stream a report from one consistent state of the books."""
        asked = self._asked(query, what_if)
        with self.view(as_of=day_to_view(asked), known_at=query.get("known_at")) as view:
            yield report_of(view, name, **asked)

    def positions(self, **query: Unpack[Query]) -> list["PositionRow"]:
        return self._rows("positions", query)

    def series(self, **query: Unpack[Query]) -> list["SeriesRow"]:
        return self._rows("series", query)

    def adjustments(self, **query: Unpack[Query]) -> list["AdjustmentRow"]:
        return self._rows("adjustments", query)

    def cash(self, **query: Unpack[Query]) -> list["CashRow"]:
        return self._rows("cash", query)

    def balances(self, **query: Unpack[Query]) -> list["BalanceRow"]:
        return self._rows("balances", query)

    def deliveries(self, **query: Unpack[Query]) -> list["DeliveryRow"]:
        return self._rows("deliveries", query)

    def doubts(self, **query: Unpack[Query]) -> list["DoubtRow"]:
        return self._rows("doubts", query)

    def events(self, **query: Unpack[Query]) -> list["EventRow"]:
        return self._rows("events", query)

    def trades(self, **query: Unpack[Query]) -> list["TradeRow"]:
        return self._rows("trades", query)

    def changes(self, **query: Unpack[Query]) -> list["ChangeRow"]:
        return self._rows("changes", query)

    def _rows(self, name: str, query: Query, what_if: "Source | None" = None) -> list[Any]:
        with self.report(name, what_if=what_if, **query) as report:
            return list(report.rows)

    def _asked(self, query: Query, what_if: "Source | None") -> dict[str, object]:
        asked: dict[str, object] = {**query}
        if what_if is not None:
            from exdate.adapters.files.proposals import read_proposals
            from exdate.application.queries.margin.proposal_day import proposal_day

            asked["what_if"] = read_proposals(what_if, on=proposal_day(self))
        return asked

"""The methods that give reports."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Unpack

from exdate.application.books import Books
from exdate.application.queries.parameters import Query
from exdate.application.queries.reports import Report, report_of
from exdate.application.queries.rows import (
    AdjustmentRow,
    BalanceRow,
    CashRow,
    DeliveryRow,
    EventRow,
    PositionRow,
    SeriesRow,
)


class Reports(Books):
    @contextmanager
    def report(self, name: str, **query: Unpack[Query]) -> Iterator[Report]:
        """Stream a report from one consistent state of the books."""
        with self.view(as_of=query.get("as_of"), known_at=query.get("known_at")) as view:
            yield report_of(view, name, **query)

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

    def _rows(self, name: str, query: Query) -> list[Any]:
        with self.report(name, **query) as report:
            return list(report.rows)

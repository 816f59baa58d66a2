"""Every report by name. The command line, the Python API and the web all go through this."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from exdate.projections.reports import adjustments, cash, deliveries, events, positions
from exdate.projections.reports.selection import Selection
from exdate.projections.view import View


class Definition(NamedTuple):
    row: Any  # a NamedTuple class
    rows: Callable[[View, Selection], Iterator[Any]]
    options: tuple[str, ...] = ()  # the fields of Selection that it takes, beside account and code
    pick_columns: Callable[[Selection], tuple[str, ...]] | None = None

    def columns(self, selection: Selection) -> tuple[str, ...]:
        return self.pick_columns(selection) if self.pick_columns else tuple(self.row._fields)


REPORTS = {
    "positions": Definition(positions.PositionRow, positions.positions),
    "series": Definition(positions.SeriesRow, positions.series),
    "adjustments": Definition(adjustments.AdjustmentRow, adjustments.adjustments, ("from_date", "action")),
    "cash": Definition(cash.CashRow, cash.cash, ("from_date", "kind", "clearing_house")),
    "balances": Definition(
        cash.BalanceRow, cash.balances, ("from_date", "kind", "clearing_house", "by"), cash.balance_columns
    ),
    "deliveries": Definition(deliveries.DeliveryRow, deliveries.deliveries, ("from_date",)),
    "events": Definition(events.EventRow, events.events, ("from_date", "kind", "action", "after")),
}

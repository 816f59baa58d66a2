"""Every report by name. The command line, the Python API and the web all go through this."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from exdate.projections.reports import adjustments, cash, deliveries, events, limits, margin, positions
from exdate.projections.reports.selection import Selection
from exdate.projections.view import View


class Definition(NamedTuple):
    row: Any  # a NamedTuple class
    rows: Callable[[View, Selection], Iterator[Any]]
    options: tuple[str, ...] = ()  # the fields of Selection that it takes, beside account and code
    pick_columns: Callable[[Selection], tuple[str, ...]] | None = None
    # The fields of Selection that skip ahead to a row, each with the column that gives its value.
    resumes_by: Mapping[str, str] = {}

    def columns(self, selection: Selection) -> tuple[str, ...]:
        return self.pick_columns(selection) if self.pick_columns else tuple(self.row._fields)


_BY_ACCOUNT = {"from_account": "account"}

REPORTS = {
    "positions": Definition(positions.PositionRow, positions.positions, resumes_by=_BY_ACCOUNT),
    "series": Definition(positions.SeriesRow, positions.series),
    "adjustments": Definition(adjustments.AdjustmentRow, adjustments.adjustments, ("from_date", "action")),
    "cash": Definition(
        cash.CashRow,
        cash.cash,
        ("from_date", "kind", "clearing_house"),
        resumes_by={"from_date": "date", **_BY_ACCOUNT},
    ),
    "balances": Definition(
        cash.BalanceRow, cash.balances, ("from_date", "kind", "clearing_house", "by"), cash.balance_columns
    ),
    "deliveries": Definition(
        deliveries.DeliveryRow, deliveries.deliveries, ("from_date",), resumes_by={"from_date": "date"}
    ),
    "margin": Definition(margin.MarginRow, margin.margin, ("entitlement",), resumes_by=_BY_ACCOUNT),
    "limits": Definition(limits.LimitRow, limits.limits, resumes_by=_BY_ACCOUNT),
    "events": Definition(
        events.EventRow,
        events.events,
        ("from_date", "kind", "action", "after"),
        resumes_by={"from_sequence": "sequence"},
    ),
}

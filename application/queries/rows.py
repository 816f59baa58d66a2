"""The rows of the reports, for adapters and for callers' own type hints."""

from exdate.projections.reports.definition import COMPARED
from exdate.projections.reports.kinds.adjustments import AdjustmentRow
from exdate.projections.reports.kinds.balances import BalanceRow
from exdate.projections.reports.kinds.calls import CallRow
from exdate.projections.reports.kinds.cash import CashRow
from exdate.projections.reports.kinds.changes import ChangeRow
from exdate.projections.reports.kinds.deliveries import DeliveryRow
from exdate.projections.reports.kinds.doubts import DoubtRow
from exdate.projections.reports.kinds.events import EventRow
from exdate.projections.reports.kinds.limits import LimitRow
from exdate.projections.reports.kinds.margin import MarginRow
from exdate.projections.reports.kinds.positions import PositionRow
from exdate.projections.reports.kinds.series import SeriesRow
from exdate.projections.reports.kinds.trades import TradeRow

__all__ = [
    "COMPARED",
    "AdjustmentRow",
    "BalanceRow",
    "CallRow",
    "CashRow",
    "ChangeRow",
    "DeliveryRow",
    "DoubtRow",
    "EventRow",
    "LimitRow",
    "MarginRow",
    "PositionRow",
    "SeriesRow",
    "TradeRow",
]

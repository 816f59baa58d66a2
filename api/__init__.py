"""An event-sourced clearing ledger for Hong Kong stock futures and options through corporate actions."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from exdate.adapters.files.rows import Exercise, ProposedTrade, SettlementPrice, SharePrice, Trade
    from exdate.adapters.python.audit import keygen, verify_export
    from exdate.adapters.python.drafts import draft, template
    from exdate.adapters.python.ledger import Ledger
    from exdate.application.journal.database import OutcomeUnknown
    from exdate.application.queries.feed import FeedEvent
    from exdate.application.queries.margin.explain import MarginExplanation
    from exdate.application.queries.rows import (
        AdjustmentRow,
        BalanceRow,
        CallRow,
        CashRow,
        ChangeRow,
        DeliveryRow,
        EventRow,
        LimitRow,
        MarginRow,
        PositionRow,
        SeriesRow,
        TradeRow,
    )
    from exdate.application.recording.results import CloseRefused
    from exdate.domain.problems import Problem, Refused

__all__ = [
    "AdjustmentRow",
    "BalanceRow",
    "CallRow",
    "CashRow",
    "ChangeRow",
    "CloseRefused",
    "DeliveryRow",
    "EventRow",
    "Exercise",
    "FeedEvent",
    "Ledger",
    "LimitRow",
    "MarginExplanation",
    "MarginRow",
    "OutcomeUnknown",
    "PositionRow",
    "Problem",
    "ProposedTrade",
    "Refused",
    "SeriesRow",
    "SettlementPrice",
    "SharePrice",
    "Trade",
    "TradeRow",
    "draft",
    "keygen",
    "template",
    "verify_export",
]

# Found on first use, so that `exdate --help` does not wait for SQLAlchemy.
_HOMES = {
    "Ledger": "adapters.python.ledger",
    "CloseRefused": "application.recording.results",
    "Problem": "domain.problems",
    "Refused": "domain.problems",
    "OutcomeUnknown": "application.journal.database",
    "FeedEvent": "application.queries.feed",
    "draft": "adapters.python.drafts",
    "template": "adapters.python.drafts",
    "keygen": "adapters.python.audit",
    "verify_export": "adapters.python.audit",
    "MarginExplanation": "application.queries.margin.explain",
    **dict.fromkeys(("Exercise", "ProposedTrade", "SettlementPrice", "SharePrice", "Trade"), "adapters.files.rows"),
    **dict.fromkeys((name for name in __all__ if name.endswith("Row")), "application.queries.rows"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'exdate' has no attribute {name!r}")
        return getattr(import_module(f"exdate.{_HOMES[name]}"), name)

"""An event-sourced clearing ledger for Hong Kong stock futures and options through corporate actions."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from exdate.adapters.files.rows import Exercise, ProposedTrade, SettlementPrice, SharePrice, Trade
    from exdate.adapters.follow import LedgerEvent, LedgerLog, topic_of
    from exdate.adapters.python.audit import keygen, verify_export
    from exdate.adapters.python.drafts import draft, template
    from exdate.adapters.python.ledger import Ledger
    from exdate.application.audit.chain import ChainState
    from exdate.application.audit.results import Checkpoint, Fault, Verification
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
        DoubtRow,
        EventRow,
        LimitRow,
        MarginRow,
        PositionRow,
        SeriesRow,
        TradeRow,
    )
    from exdate.application.queries.status import Status
    from exdate.application.recording.results import ClosedDay, CloseRefused, Recorded
    from exdate.domain.doubts.doubt import Doubt
    from exdate.domain.problems import Place, Problem, Refused

__all__ = [
    "AdjustmentRow",
    "BalanceRow",
    "CallRow",
    "CashRow",
    "ChainState",
    "ChangeRow",
    "Checkpoint",
    "CloseRefused",
    "ClosedDay",
    "DeliveryRow",
    "Doubt",
    "DoubtRow",
    "EventRow",
    "Exercise",
    "Fault",
    "FeedEvent",
    "Ledger",
    "LedgerEvent",
    "LedgerLog",
    "LimitRow",
    "MarginExplanation",
    "MarginRow",
    "OutcomeUnknown",
    "Place",
    "PositionRow",
    "Problem",
    "ProposedTrade",
    "Recorded",
    "Refused",
    "SeriesRow",
    "SettlementPrice",
    "SharePrice",
    "Status",
    "Trade",
    "TradeRow",
    "Verification",
    "draft",
    "keygen",
    "template",
    "topic_of",
    "verify_export",
]

# Found on first use, so that `exdate --help` does not wait for SQLAlchemy.
_HOMES = {
    "adapters.files.rows": ("Exercise", "ProposedTrade", "SettlementPrice", "SharePrice", "Trade"),
    "adapters.follow": ("LedgerEvent", "LedgerLog", "topic_of"),
    "adapters.python.audit": ("keygen", "verify_export"),
    "adapters.python.drafts": ("draft", "template"),
    "adapters.python.ledger": ("Ledger",),
    "application.audit.chain": ("ChainState",),
    "application.audit.results": ("Checkpoint", "Fault", "Verification"),
    "application.journal.database": ("OutcomeUnknown",),
    "application.queries.feed": ("FeedEvent",),
    "application.queries.margin.explain": ("MarginExplanation",),
    "application.queries.rows": tuple(name for name in __all__ if name.endswith("Row")),
    "application.queries.status": ("Status",),
    "application.recording.results": ("CloseRefused", "ClosedDay", "Recorded"),
    "domain.doubts.doubt": ("Doubt",),
    "domain.problems": ("Place", "Problem", "Refused"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"exdate.{home}"), name)
        raise AttributeError(f"module 'exdate' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__

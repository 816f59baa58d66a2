"""Lets a stock `eventsourcing` follower read a ledger."""

from exdate.adapters.follow.events import LedgerEvent, topic_of
from exdate.adapters.follow.log import LedgerLog

__all__ = ["LedgerEvent", "LedgerLog", "topic_of"]

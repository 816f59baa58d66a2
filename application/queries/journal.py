"""Looks up events in the journal."""

from exdate.projections.journal.search import events_of

__all__ = ["events_of"]

"""Every event of the journal: inputs, and the decisions made from them."""

from exdate.domain.events import clearing, corporate, corrections, inputs
from exdate.domain.events.base import Decision, Event

__all__ = ["Decision", "Event", "clearing", "corporate", "corrections", "inputs"]

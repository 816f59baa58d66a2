"""A ledger's events in the shape that the library's own mapper builds: a class found by topic, filled from JSON."""

import datetime as dt
from functools import cache, cached_property
from uuid import UUID

from exdate.application.queries.feed import FeedEvent, feed_event
from exdate.domain.events.catalogue import EVENTS
from exdate.domain.events.event import Event
from exdate.domain.problems import BadParameter


class LedgerEvent:
    originator_id: UUID
    originator_version: int  # the sequence
    line: str

    @cached_property
    def recorded(self) -> FeedEvent:
        """Who recorded it, when and why."""
        return feed_event(self.line.encode(), self.originator_version)

    @property
    def event(self) -> Event:
        return self.recorded.event

    @property
    def timestamp(self) -> dt.datetime:
        return self.recorded.time


def topic_of(name: str) -> str:
    """For a follower's `topics`, by the event's name in the journal."""
    if name not in EVENTS:
        raise BadParameter("name", f"no event is named {name!r}")
    return f"{__name__}:{name}"


@cache
def __getattr__(name: str) -> type[LedgerEvent]:
    """Each topic resolves to a class of its own."""
    if name not in EVENTS:
        raise AttributeError(name)
    return type(name, (LedgerEvent,), {"__module__": __name__})

"""Every event that the feed may give, under its name in the journal."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from exdate.domain.events.clearing import *  # noqa: F403
    from exdate.domain.events.corporate import *  # noqa: F403
    from exdate.domain.events.corrections import *  # noqa: F403
    from exdate.domain.events.decision import *  # noqa: F403
    from exdate.domain.events.doubts import *  # noqa: F403
    from exdate.domain.events.event import Event as Event
    from exdate.domain.events.inputs import *  # noqa: F403

    def __getattr__(name: str) -> type[Event]: ...  # each input table's event, which is discovered with its table

else:
    from exdate.domain.events.catalogue import EVENTS
    from exdate.domain.events.event import Event

    globals().update(EVENTS)
    __all__ = ["Event", *EVENTS]

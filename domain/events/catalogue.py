"""Every event, by its name in the journal."""

from exdate.domain.events.event import Event
from exdate.domain.kinds import modules_in

modules_in("exdate.domain.inputs.kinds")
modules_in("exdate.domain.events")

EVENTS = Event.names

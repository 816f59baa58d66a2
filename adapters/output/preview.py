"""A preview as JSON, for the command line and the API."""

from exdate.adapters.output.explanation import as_json
from exdate.domain.actions.timeline import steps_of
from exdate.domain.close.effects import ActionEffects


def preview_json(effects: ActionEffects) -> dict[str, object]:
    return {
        "timeline": as_json(steps_of(effects.action, effects.calendar)),
        "terms": as_json(effects.terms),
        "positions": as_json(effects.fates),
        "inputs": as_json(effects.inputs),
    }

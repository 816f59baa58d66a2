"""The terms of each kind of corporate action."""

from collections.abc import Mapping

from exdate.domain.actions.terms import Action, Leg
from exdate.domain.kinds import modules_in

__all__ = ["Action", "Leg", "action_from"]

modules_in("exdate.domain.actions.kinds")


def action_from(terms: Mapping[str, object]) -> Action:
    """Raises ValueError, which for all but an unknown kind is pydantic's ValidationError."""
    kind = terms.get("kind")
    if not isinstance(kind, str) or kind not in Action.kinds:
        raise ValueError(f"kind must be one of {', '.join(sorted(Action.kinds))}")
    return Action.kinds[kind].model_validate(terms)

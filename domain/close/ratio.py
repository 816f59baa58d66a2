"""The adjustment ratio (AR)."""

from collections.abc import Callable
from decimal import Decimal

from exdate.domain.actions.amendments import derived_ratio
from exdate.domain.actions.terms import Action, Figures
from exdate.domain.close.day import Day, OutOfStep
from exdate.domain.events.corporate import RatioFixed
from exdate.domain.market.state import ActionState
from exdate.domain.numbers import rounded
from exdate.domain.problems import Missing

FIXED = ("stage", "ratio", "size_divisor", "computed_ratio", "figures")


def fix_ratio(day: Day, action: Action, figures: Callable[[], Figures], needed: bool) -> ActionState:
    """The published ratio, or else the computed one. It is left open only if no series `needed` it."""
    progress = (day.market.actions.get(action.id) or ActionState(stage="adjusted")).but(stage="adjusted")
    applied = day.book.applied.progress.get(action.id)
    if applied and applied.ratio:
        progress = progress.but(**{name: getattr(applied, name) for name in FIXED})
        derived = derived_ratio(action, figures)
        if derived is not None and derived != applied.ratio:
            day.out_of_step.append(OutOfStep(action.id, "ratio", applied.ratio, derived))
    else:
        try:
            progress = progress.but(figures=dict(figures()))
            progress = progress.but(computed_ratio=action.computed_ratio(progress.figures))
        except Missing as missing:
            if needed and action.ratio is None:
                message = f"{action.id} has no ratio; load {missing}, or give the published ratio in its terms"
                day.wait_for("ratio_missing", message, action)
        progress = _choose(day, action, progress)
    day.decide(RatioFixed(date=day.date, action=action.id, progress=progress))
    return progress


def _choose(day: Day, action: Action, progress: ActionState) -> ActionState:
    computed = progress.computed_ratio
    chosen = action.ratio or computed
    if chosen is None:
        return progress
    ratio, size_divisor = action.floored(chosen)
    if ratio <= 0:
        message = f"{action.id} leaves no positive ratio: {action.workings(progress.figures)}"
        day.refuse("ratio_not_positive", f"{message}; correct its terms or the price", day.place_of(action))
        return progress
    if action.ratio and computed is not None and action.ratio not in (computed, _unpublished(action, computed)):
        day.warn(
            f"{action.id}: the published ratio {action.ratio} is used, "
            f"but {action.workings(progress.figures)} gives {computed}",
            action,
        )
    for warning in action.warnings(day.share_price):
        day.warn(f"{action.id}: {warning}", action)
    stage = "adjusted" if action.adjusts_at(ratio) else "lapsed"
    if stage == "lapsed":
        day.warn(f"{action.id}: the ratio of {ratio} is not below 1, so nothing is adjusted", action)
    return progress.but(stage=stage, ratio=rounded(ratio, 4), size_divisor=size_divisor)


def _unpublished(action: Action, computed: Decimal) -> Decimal:
    return action.model_copy(update={"ratio": None}).floored(computed)[0]

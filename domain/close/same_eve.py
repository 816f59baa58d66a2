"""Actions that take a step on the same evening: which of them combine, and in what order they go."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import chain

from exdate.domain.actions import Leg
from exdate.domain.actions.kinds.merger import Merger
from exdate.domain.actions.kinds.privatisation import Privatisation
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.takeover import Takeover
from exdate.domain.actions.terms import Action
from exdate.domain.close.day import Day
from exdate.domain.market.series import code_of, contract_name
from exdate.domain.market.state import ActionState
from exdate.domain.numbers import rounded
from exdate.domain.problems import Place

Group = list[Action]  # actions that move a code together, or one action alone


def groups_of(day: Day, due: Iterable[Action]) -> list[Group]:
    # Mergers go last, because one may fill a code that a spin-off opens on the same evening.
    if not day.edition.joins_actions_of_one_eve:
        return [[action] for action in sorted(due, key=lambda each: isinstance(each, Merger))]
    groups: list[Group] = []
    for action in sorted(due, key=lambda each: isinstance(each, Takeover)):
        met = [group for group in groups if any(_meet(day, action, other) for other in group)]
        if all(_can_combine(day, action, other) for group in met for other in group):
            groups = [group for group in groups if group not in met]
            groups.append([*chain.from_iterable(met), action])
        else:
            _give_up(day, [action])
    return list(_by_their_legs(day, groups))


def combined_ratio(day: Day, actions: Sequence[Action]) -> Decimal | None:
    """The exact ratios multiplied, and rounded once. None if any is still open."""
    product = Fraction(1)
    for action in actions:
        state = day.market.actions[action.id]
        if state.ratio is None:
            return None
        figures = {symbol: Fraction(value) for symbol, value in state.figures.items()}
        product *= action.compute(figures) if state.ratio == state.computed_ratio else Fraction(state.ratio)
    if not (ratio := rounded(product, 4)):
        message = f"{' and '.join(each.id for each in actions)} together leave no positive ratio; correct their terms"
        day.refuse("ratio_not_positive", message, _latest_place(day, actions))
    return ratio or None


def _sources(action: Action) -> dict[str, Leg]:
    return {contract_name(leg.source, product): leg for product, leg in action.legs if leg.source}


def _meet(day: Day, one: Action, other: Action) -> list[str]:
    """The contracts that both move tonight."""
    moving = all(each.ex_date <= day.next_day and not isinstance(each, Privatisation) for each in (one, other))
    return sorted(_sources(one).keys() & _sources(other).keys()) if moving else []


def _can_combine(day: Day, one: Action, other: Action) -> bool:
    """Refuses them if not."""
    for contract in _meet(day, one, other):
        ours, theirs = (_sources(each)[contract] for each in (one, other))
        if isinstance(one, SpinOff | Takeover) or isinstance(other, SpinOff | Takeover):
            advice = (
                "a spin-off or a merger combines with nothing, so let its leg start from the code that the other fills"
            )
        elif ours.to != theirs.to:
            advice = "give both the same new code to combine them, or let one start from the code that the other fills"
        else:
            continue
        ways = f"{other.id} to {theirs.via or theirs.to} and {one.id} to {ours.via or ours.to}"
        message = f"two actions move {code_of(contract)} after the close of {day.date}, {ways}; {advice}"
        day.refuse("actions_conflict", message, _latest_place(day, [one, other]))
        return False
    return True


def _feeds(earlier: Group, later: Group) -> bool:
    filled = {contract_name(leg.via or leg.to or "", product) for action in earlier for product, leg in action.legs}
    return any(not filled.isdisjoint(_sources(action)) for action in later)


def _by_their_legs(day: Day, groups: list[Group]) -> Iterator[Group]:
    """A code is filled before it is moved on."""
    while groups:
        ready = next((each for each in groups if not any(_feeds(other, each) for other in groups)), None)
        if ready is None:
            actions = list(chain.from_iterable(groups))
            message = (
                f"the legs of {' and '.join(each.id for each in actions)} give no order to take them in on {day.date}"
            )
            day.refuse("actions_conflict", f"{message}; let each fill a code of its own", _latest_place(day, actions))
            _give_up(day, actions)
            return
        groups.remove(ready)
        yield ready


def _give_up(day: Day, actions: Iterable[Action]) -> None:
    """The day is refused. This keeps a forecast from trying them again on each later day."""
    day.market.actions |= {action.id: ActionState(stage="lapsed") for action in actions}


def _latest_place(day: Day, actions: Iterable[Action]) -> Place:
    return max(map(day.place_of, actions), key=lambda place: place.sequence)

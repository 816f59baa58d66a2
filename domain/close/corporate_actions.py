"""Takes each corporate action's next step when its day comes."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from exdate.domain.actions import Action, Leg
from exdate.domain.actions.kinds.lot_change import LotChange
from exdate.domain.actions.kinds.merger import Merger
from exdate.domain.actions.kinds.privatisation import Privatisation
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.takeover import Takeover
from exdate.domain.close import spin_off
from exdate.domain.close.adjustment import Move, has_series, make_room, move_series
from exdate.domain.close.day import Day
from exdate.domain.close.legs import Source, adjusted_code, left_behind, sources, warn_of_codes_left_out
from exdate.domain.close.ratio import fix_ratio
from exdate.domain.close.same_eve import combined_ratio, groups_of
from exdate.domain.events.corporate import TradingEnded, TradingResumed, TradingSuspended
from exdate.domain.market.series import Product, contract_name
from exdate.domain.market.state import ActionState, Code


def resume_withdrawn(day: Day) -> None:
    """A merger or privatisation that is withdrawn in its suspension lets its codes trade again."""
    for action in sorted(day.market.actions.keys() - day.actions.keys()):
        codes = {name: code.but(status="trading") for name, code in _suspended_codes(day, action).items()}
        day.decide(TradingResumed(date=day.date, action=action, progress=None, codes=codes))


def estimate_entitlements(day: Day) -> None:
    for action in _suspending(day):
        if isinstance(action, SpinOff):
            spin_off.estimate_entitlement(day, action)


def end_suspensions(day: Day) -> None:
    for action in _suspending(day):
        if isinstance(action, SpinOff) and action.listing_date and action.listing_date <= day.date:
            spin_off.value_and_adjust(day, action)
        elif isinstance(action, Privatisation) and action.ex_date <= day.date:
            ended = {name: code.but(status="ended") for name, code in _suspended_codes(day, action.id).items()}
            day.decide(
                TradingEnded(date=day.date, action=action.id, progress=ActionState(stage="settled"), codes=ended)
            )


def prepare_ex_dates(day: Day) -> None:
    """The transfers, adjustments and suspensions that take effect tomorrow."""
    for group in groups_of(day, (action for action in day.actions.values() if _is_due(day, action))):
        action = group[0]
        if isinstance(action, SpinOff):
            spin_off.transfer_and_suspend(day, action)
            continue
        if isinstance(action, Takeover) and action.id not in day.market.actions:
            _suspend_company(day, action)
        if action.ex_date <= day.next_day and not isinstance(action, Privatisation):
            _adjust(day, group)


def _is_due(day: Day, action: Action) -> bool:
    state, is_eve = day.market.actions.get(action.id), action.ex_date <= day.next_day
    if state:
        return is_eve and isinstance(action, Merger) and state.stage == "suspended"
    last_trading_date = action.last_trading_date if isinstance(action, Takeover) else None
    return is_eve or (last_trading_date is not None and last_trading_date < day.next_day)


def _suspending(day: Day) -> list[Action]:
    stages = {action: progress.stage for action, progress in day.market.actions.items()}
    return [action for action in day.actions.values() if stages.get(action.id) == "suspended"]


def _suspended_codes(day: Day, action: str) -> dict[str, Code]:
    codes = sorted(day.market.codes.items())
    return {name: code for name, code in codes if code.status == "suspended" and code.action == action}


def _suspend_company(day: Day, action: Takeover) -> None:
    codes = {contract: code for _, _, contract, code in sources(day, action)}
    if isinstance(action, Privatisation):
        for contract in sorted({*day.reference.contracts, *day.market.codes}):
            code = day.code(contract)
            if code and code.underlying == action.underlying and code.status == "trading":
                codes[contract] = code
    codes = {contract: code.but(status="suspended", action=action.id) for contract, code in codes.items()}
    day.decide(TradingSuspended(date=day.date, action=action.id, progress=ActionState(stage="suspended"), codes=codes))


def _adjust(day: Day, group: Sequence[Action]) -> None:
    moves: defaultdict[str, list[tuple[Action, Source]]] = defaultdict(list)
    for action in group:
        legs = list(sources(day, action))
        needed = has_series(day, action, [each.contract for each in legs])
        if fix_ratio(day, action, partial(action.figures, day.share_price, day.date), needed).stage != "lapsed":
            warn_of_codes_left_out(day, action)
            for each in legs:
                moves[each.contract].append((action, each))
    for shared in moves.values():
        _move_code(day, [action for action, _ in shared], [each for _, each in shared])


def _move_code(day: Day, actions: Sequence[Action], legs: Sequence[Source]) -> None:
    action, (product, leg, contract, source) = actions[0], max(legs, key=lambda each: bool(each.leg.fee_tier))
    to = contract_name(leg.to or "", product)
    if isinstance(action, Merger):
        codes = {contract: source.but(status="ended"), to: _merged_code(day, action, product, leg, source)}
    else:
        make_room(day, action, to)
        codes = {contract: left_behind(source, action), to: adjusted_code(source, leg, action)}
    for each in actions:
        if isinstance(each, LotChange) and source.role == "standard":
            codes[contract] = source.but(size=each.new_size)
    move_series(day, Move(action, contract, to, codes, combined_ratio(day, actions), also=tuple(actions[1:])))


def _merged_code(day: Day, action: Merger, product: Product, leg: Leg, source: Code) -> Code:
    """A code on the surviving company, which may be waiting as the temporary code of its spin-off."""
    to = contract_name(leg.to or "", product)
    standard = day.reference.standard_code(product, action.into)
    code = adjusted_code(source, leg, action).but(underlying=action.into, standard_code=standard)
    for other in _suspending(day):
        waits = any((each, way.source, way.via) == (product, None, leg.to) for each, way in other.legs)
        if isinstance(other, SpinOff) and other.underlying == action.into and waits and not day.market.listed(to):
            return spin_off.temporary_code(day, other, product, code)
    make_room(day, action, to)
    return code

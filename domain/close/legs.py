"""The codes that an action's legs move from and to."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.actions import Action, Leg
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.close.day import Day
from exdate.domain.market.series import Product, Series, code_of, contract_name
from exdate.domain.market.state import Code


class Source(NamedTuple):
    product: Product
    leg: Leg
    contract: str
    code: Code


def sources(day: Day, action: Action) -> Iterator[Source]:
    """Each leg that has a code to move, with that code's contract and standing."""
    for product, leg in action.legs:
        if leg.source is None:
            continue
        contract = contract_name(leg.source, product)
        code = day.code(contract)
        if code is None:
            fault = f"is no {product} code on {day.date}; declare the contract, or correct the leg"
        elif code.status in ("vacated", "ended"):
            continue
        elif code.underlying != action.underlying:
            fault = f"is on {code.underlying}, not {action.underlying}; correct the underlying or the leg"
        elif code.status == "suspended" and code.action != action.id:
            fault = f"is suspended for {code.action} on {day.date}; correct the date or the leg"
        else:
            yield Source(product, leg, contract, code)
            continue
        day.refuse("leg_not_possible", f"{action.id} moves {leg.source}, which {fault}", day.place_of(action))


def left_behind(source: Code, action: Action) -> Code:
    """A standard code starts again, empty. Any other is done with."""
    return source if source.role == "standard" else source.but(status="vacated", action=action.id)


def adjusted_code(source: Code, leg: Leg, action: Action) -> Code:
    fee_tier = leg.fee_tier or source.fee_tier
    return source.but(role="adjusted", size=None, status="trading", action=action.id, fee_tier=fee_tier)


def warn_of_codes_left_out(day: Day, action: Action) -> None:
    named = {contract for each in day.actions.values() if each.ex_date == action.ex_date for contract in each.contracts}
    for contract in sorted({series.contract for series in day.market.sizes} - named):
        code = day.code(contract)
        if code and code.underlying == action.underlying and code.role != "temporary":
            day.warn(
                f"{action.id} has no leg for the {contract.split()[1]}s of {code_of(contract)}, which stay unadjusted",
                action,
            )


def action_on_the_parent(day: Day, spin_off: Action | None) -> Action | None:
    """One that has gone ex since the spin-off did. The parent's price then no longer fits the temporary codes."""
    if not (day.edition.minds_actions_on_the_parent and isinstance(spin_off, SpinOff)):
        return None
    for other in day.actions.values():
        state = day.market.actions.get(other.id)
        changes_the_share = state and state.stage != "lapsed" and state.ratio != 1
        since = other is not spin_off and spin_off.ex_date <= other.ex_date <= day.date
        if changes_the_share and since and other.underlying == spin_off.underlying:
            return other
    return None


def moved_last_night(day: Day, series: Series) -> tuple[Action, str | None] | None:
    """The action that emptied this series' code, and the code that its positions went to."""
    for action in day.actions.values() if day.edition.refuses_openings_in_emptied_codes else ():
        state = day.market.actions.get(action.id)
        # A forecast without the price cannot tell whether a rights issue adjusts.
        adjusted = state and state.stage != "lapsed" and (state.ratio or action.adjusts_at(Decimal(1)))
        if adjusted and day.calendar.previous(action.ex_date) == day.calendar.previous(day.date):
            for product, leg in action.legs:
                if (product, leg.source) == (series.product, series.code):
                    return action, leg.via or leg.to
    return None


def size_before_transfer(day: Day, spin_off: Action, series: Series) -> Decimal | None:
    """Of a series in a temporary code. None if it came from an adjusted code, whose sizes differ."""
    legs = (leg for product, leg in spin_off.legs if (product, leg.via) == (series.product, series.code))
    source = next((leg.source for leg in legs), None)
    came_from = day.code(contract_name(source, series.product)) if source else None
    return came_from.size if came_from else None

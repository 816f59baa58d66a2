"""The codes that an action's legs move from and to."""

from collections.abc import Iterator

from exdate.domain.actions import Action, Leg
from exdate.domain.close.day import Day
from exdate.domain.market.series import Product, code_of, contract_name
from exdate.domain.market.state import Code


def sources(day: Day, action: Action) -> Iterator[tuple[Product, Leg, str, Code]]:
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
            yield product, leg, contract, code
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

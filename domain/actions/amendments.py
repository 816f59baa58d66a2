"""What may still change in a corporate action, and what its terms must agree with."""

from collections.abc import Iterator
from datetime import date

from exdate.domain.actions import Action
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.takeover import Takeover
from exdate.domain.market.calendar import Calendar
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import contract_name
from exdate.domain.market.state import ActionState
from exdate.domain.problems import Place, Problem


def check_terms(action: Action, place: Place, reference: Reference, before: Action | None) -> Iterator[Problem]:
    """Against the calendar and the contracts. `before` holds the terms that these amend."""
    calendar = reference.calendar()
    for term, day in action.dates.items():
        if not calendar.is_open(day) and not (before and before.dates.get(term) == day):
            yield Problem("not_a_business_day", f"{day} is not a business day; correct {term}", place.at(term))
    known = reference.known_contracts()
    for product, leg in action.legs:
        if leg.source and contract_name(leg.source, product) not in known:
            message = f"no {product} has the code {leg.source}; declare the contract, or correct the leg"
            yield Problem("unknown_code", message, place.at("from"))
        for term, code in (("via", leg.via), ("to", leg.to)):
            declared = reference.contract(contract_name(code or "", product))
            if declared and declared.standard_code is None:
                message = f"{code} is a standard code, so it is in use; give the leg a free code"
                yield Problem("target_code_in_use", message, place.at(term))
    if not action.legs and not any(c[-1].row.underlying == action.underlying for c in reference.contracts.values()):
        message = f"no contract is on {action.underlying}; declare one, or correct the underlying"
        yield Problem("unknown_code", message, place.at("underlying"))


def check_amendment(
    before: Action, after: Action, progress: ActionState | None, calendar: Calendar, closed: date | None, place: Place
) -> Iterator[Problem]:
    """Terms can be amended until they are used."""
    if progress is None or closed is None:
        return
    if progress.stage != "suspended":
        yield Problem("adjustment_final", f"{before.id} has been applied, and an adjustment is final", place)
        return
    used, wanted = _used_terms(before, calendar, closed), _used_terms(after, calendar, closed)
    for term in used:
        if used[term] != wanted.get(term):
            message = f"{term} of {before.id} has been used on a closed day and cannot change; restore it"
            yield Problem("term_already_used", message, place.at(term))
    if before.kind != after.kind:
        return
    next_step = ("listing_date", after.listing_date) if isinstance(after, SpinOff) else _next_step(after, calendar)
    if next_step[1] and next_step[1] <= closed:
        message = f"{next_step[0]} puts the next step on {next_step[1]}, which is closed; it must fall on an open day"
        yield Problem("day_closed", message, place.at(next_step[0]))


def can_be_withdrawn(action: Action, progress: ActionState | None) -> bool:
    """Until positions move."""
    return progress is None or (isinstance(action, Takeover) and progress.stage == "suspended")


def _next_step(action: Action, calendar: Calendar) -> tuple[str, date]:
    return "ex_date", action.ex_date if action.kind == "privatisation" else calendar.previous(action.ex_date)


def _used_terms(action: Action, calendar: Calendar, closed: date) -> dict[str, object]:
    """Of an action in its suspension."""
    used: dict[str, object] = {"kind": action.kind, "underlying": action.underlying}
    if isinstance(action, SpinOff):
        used["ex_date"] = calendar.previous(action.ex_date)  # a typhoon may move the day, but not its eve
        used["from and via"] = {(product, leg.source, leg.via) for product, leg in action.legs}
        used["estimates"] = {estimate for estimate in action.estimates if estimate.date <= closed}
        used["estimate_from"] = action.estimate_from if action.ex_date <= closed else None
    else:
        used["last_trading_date"] = action.first_day(calendar)
        used["from"] = {(product, leg.source) for product, leg in action.legs}
    return used

"""What may still change in a corporate action, and what its terms must agree with."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from decimal import Decimal

from exdate.domain.actions import Action
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.takeover import Takeover
from exdate.domain.actions.terms import CloseOn, Figures
from exdate.domain.actions.timeline import dates_of
from exdate.domain.market.calendar import Calendar
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import contract_name
from exdate.domain.market.state import ActionState
from exdate.domain.numbers import rounded
from exdate.domain.problems import Missing, Place, Problem

AS_A_RESTATEMENT = "load it with --correction --restate --reason TEXT"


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
    before: Action,
    after: Action,
    state: ActionState | None,
    calendar: Calendar,
    closed: date | None,
    place: Place,
    close: CloseOn | None = None,
) -> Iterator[Problem]:
    """Terms can be amended until they are used. After that they can only be restated."""
    if state is None or closed is None:
        return
    mend = f"If the ledger was told the wrong terms, {AS_A_RESTATEMENT}"
    if is_applied(state):
        derived = close and derived_ratio(after, lambda: _figures(after, state, calendar, close))
        at = f" at a ratio of {state.ratio}" if state.ratio else ""
        now = f", and these terms give {derived}" if state.ratio and derived else ""
        yield Problem("adjustment_final", f"{before.id} has been applied{at}{now}. {mend}", place)
        return
    used, wanted = _used_terms(before, calendar, closed), _used_terms(after, calendar, closed)
    for term in used:
        if used[term] != wanted.get(term):
            yield Problem(
                "term_already_used", f"{term} of {before.id} has been used on a closed day. {mend}", place.at(term)
            )
    if before.kind != after.kind:
        return
    term, day = ("listing_date", after.listing_date) if isinstance(after, SpinOff) else _next_step(after, calendar)
    if day and day <= closed:
        message = f"{term} puts the next step on {day}, which is closed; if that is right, {AS_A_RESTATEMENT}"
        yield Problem("day_closed", message, place.at(term))


def check_missed(missed: Action, begun: Iterable[Action], calendar: Calendar, place: Place) -> Iterator[Problem]:
    """A plain correction leaves an applied action alone, so it cannot add one that would have changed it."""
    for other in (each for each in begun if each.underlying == missed.underlying):
        ours, theirs = dates_of(missed, calendar), dates_of(other, calendar)
        if ours.first_step <= (theirs.last_step or date.max) and theirs.first_step <= (ours.last_step or date.max):
            message = f"{missed.id} falls on the days of {other.id}, which were closed without it; {AS_A_RESTATEMENT}"
            if missed.kind == other.kind:
                message = (
                    f"{other.id} is already a {other.kind} of {other.underlying} on those days, which are closed. "
                    f"If this file corrects it, give it that id. In either case {AS_A_RESTATEMENT}"
                )
            yield Problem("adjustment_final", message, place.at("ex_date"))


def is_applied(state: ActionState | None) -> bool:
    return state is not None and state.stage != "suspended"


def why_not_withdrawn(action: Action) -> str:
    called_off = "; end a spin-off that is called off with `ratio = 1`" if isinstance(action, SpinOff) else ""
    return (
        f"{action.id} has moved positions, and an adjustment is final even if the action falls through{called_off}. "
        "If HKEX never made it, as when it was another share's, cancel it with --restate"
    )


def derived_ratio(action: Action, figures: Callable[[], Figures]) -> Decimal | None:
    """What the terms and prices give now. None while a price is missing."""
    try:
        return rounded(action.floored(action.ratio or action.computed_ratio(figures()))[0], 4)
    except Missing:
        return None


def _figures(action: Action, state: ActionState, calendar: Calendar, close: CloseOn) -> Figures:
    if not isinstance(action, SpinOff):
        return action.figures(close, calendar.previous(action.ex_date))
    if state.vwap is None or ("P" if action.method == "vwap" else "S") not in state.figures:
        raise Missing("the VWAP")
    return {**state.figures, "E": action.entitlement_ratio * state.vwap}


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
        months = {f"{day:%Y-%m}" for day in calendar.days(action.ex_date, closed)}
        expired = any(action.ex_date <= calendar.last_trading_day(month) <= closed for month in months)
        used["auto_exercise"] = action.auto_exercise if expired else None
        used["estimate_from"] = action.estimate_from if action.ex_date <= closed else None
    else:
        used["last_trading_date"] = action.first_day(calendar)
        used["from"] = {(product, leg.source) for product, leg in action.legs}
    return used

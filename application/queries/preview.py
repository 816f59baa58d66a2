"""An action's effects: before it is recorded, on supposed prices, or afterwards for the clients' notices."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from exdate.application.queries.action_effects import SharePrices, SupposedPrices, effects_of
from exdate.domain.actions import Action
from exdate.domain.actions.amendments import check_amendment, check_terms
from exdate.domain.actions.kinds.in_specie import InSpecie
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.close.effects import ActionEffects
from exdate.domain.inputs.contents import Inputs
from exdate.domain.inputs.kinds.accounts import Account
from exdate.domain.inputs.kinds.adjusted_terms import PublishedTerms
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.share_prices import ShareFigure, SharePrice
from exdate.domain.inputs.rows import Sourced
from exdate.domain.market.calendar import Calendar
from exdate.domain.market.reference import Announced
from exdate.domain.problems import BadParameter, Place, Problem, Refused
from exdate.projections.books import inputs as recorded
from exdate.projections.books.market import action_states
from exdate.projections.tables.view import Scope, View


def preview(view: View, inputs: Inputs, prices: Mapping[str, Decimal], accounts: Scope) -> ActionEffects:
    """`prices` may hold close, ex_price, vwap and distributed_close."""
    if inputs.problems:
        raise Refused(inputs.problems)
    if len(inputs.actions) != 1:
        raise Refused.because("one_action", f"a preview takes one action file, and these hold {len(inputs.actions)}")
    [(action, place)], before = inputs.actions, recorded.reference(view)
    rows = [Sourced(row, Place(t.file, line)) for t in inputs.tables for row, line in zip(t.rows, t.lines, strict=True)]
    others = [place.file for row, place in rows if not isinstance(row, SharePrice | SettlementPrice | PublishedTerms)]
    others += (*(each.file for each in inputs.trades), *(each.file for each in inputs.option_reports))
    message = "a preview takes share prices, settlement prices and adjusted terms; load this file instead"
    problems = [Problem("not_prices", message, Place(file)) for file in others]

    terms = {row.series: Sourced(row, at) for row, at in rows if isinstance(row, PublishedTerms)}
    reference = replace(
        before,
        actions={**before.actions, action.id: Announced(action, place)},
        published={**before.published, action.id: {**before.published.get(action.id, {}), **terms}},
    )
    calendar, earlier = reference.calendar(), before.actions.get(action.id)
    problems += check_terms(action, place, reference, earlier and earlier.terms)
    if earlier and earlier.terms != action:
        progress = action_states(view).get(action.id)
        problems += check_amendment(earlier.terms, action, progress, calendar, view.closed_through, place)
    if problems:
        raise Refused(problems)

    shares = {(row.stock, row.date, row.figure): row.price for row, _ in rows if isinstance(row, SharePrice)}
    settlements = [Sourced(row, at) for row, at in rows if isinstance(row, SettlementPrice)]
    supposed = SupposedPrices({**shares, **_share_prices(action, calendar, prices)}, settlements)
    return effects_of(view, reference, action, accounts, supposed)


def recorded_effects(view: View, action: str, accounts: Scope) -> ActionEffects:
    reference = recorded.reference(view)
    live = {each.id: each for each in reference.live_actions()}
    if action not in live:
        why = "was withdrawn" if action in reference.actions else "is no action's id"
        raise Refused.because("unknown_action", f"{action} {why}; the ledger has {', '.join(live) or 'none'}")
    return effects_of(view, reference, live[action], accounts, SupposedPrices())


def _share_prices(action: Action, calendar: Calendar, prices: Mapping[str, Decimal]) -> SharePrices:
    keys: dict[str, tuple[str, dt.date, ShareFigure]] = {
        "close": (action.underlying, action.first_day(calendar), "close")
    }
    if isinstance(action, InSpecie):
        keys["distributed_close"] = (action.distributed, action.first_day(calendar), "close")
    if isinstance(action, SpinOff):
        keys["ex_price"] = (action.underlying, action.ex_date, action.estimate_from)
        if action.listing_date and action.spun_off:
            keys["vwap"] = (action.spun_off, action.listing_date, "vwap")
    for name in prices.keys() - keys.keys():
        cause = (
            "the terms need a listing_date for it"
            if (name, action.kind) == ("vwap", "spin_off")
            else f"a {action.kind} has no use for it"
        )
        raise BadParameter(name, cause)
    return {keys[name]: price for name, price in prices.items()}


def account_names(view: View, accounts: Scope) -> dict[str, str | None]:
    return {row.account: row.name for row, _ in recorded.standing(view, Account, keys=accounts)}

"""An action's effects: before it is recorded, on supposed prices, or afterwards for the clients' notices."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from exdate.application.queries.action_effects import SharePrices, SupposedPrices, effects_of
from exdate.application.queries.action_needs import lacking_inputs
from exdate.domain.actions import Action
from exdate.domain.actions.amendments import check_amendment, check_terms, is_applied
from exdate.domain.actions.kinds.in_specie import InSpecie
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.close.effects import ActionEffects
from exdate.domain.inputs.contents import Inputs, Table
from exdate.domain.inputs.kinds.accounts import Account
from exdate.domain.inputs.kinds.adjusted_terms import PublishedTerms
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.share_prices import ShareFigure, SharePrice
from exdate.domain.inputs.rows import Sourced
from exdate.domain.market.calendar import Calendar
from exdate.domain.market.reference import Announced, Reference
from exdate.domain.problems import BadParameter, Place, Problem, Refused
from exdate.projections.books import inputs as recorded
from exdate.projections.books.market import action_states
from exdate.projections.tables.view import Scope, View

PRICES = (SharePrice, SettlementPrice, PublishedTerms)


def preview(
    view: View, inputs: Inputs, prices: Mapping[str, Decimal], accounts: Scope, recorded_id: str | None = None
) -> ActionEffects:
    """Of the recorded action, or else the one in `inputs`. `prices` are close, ex_price, vwap, distributed_close."""
    if inputs.problems:
        raise Refused(inputs.problems)
    before = recorded.reference(view)
    if recorded_id is not None:
        known = Sourced(_recorded(before, recorded_id), before.actions[recorded_id].place)
        inputs = replace(inputs, actions=[known, *inputs.actions])
    action, place = _only_action(inputs)
    rows = [Sourced(row, Place(t.file, line)) for t in inputs.tables for row, line in zip(t.rows, t.lines, strict=True)]
    others = [at.file for row, at in rows if not isinstance(row, PRICES) and not _is_declared(row, before)]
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
    if recorded_id is None:
        problems += check_terms(action, place, reference, earlier and earlier.terms)
    if problems:
        raise Refused(problems)
    state, closed, restate = action_states(view).get(action.id), view.closed_through, False
    if earlier and earlier.terms != action:
        restate = is_applied(state) or any(check_amendment(earlier.terms, action, state, calendar, closed, place))

    shares = {(row.stock, row.date, row.figure): row.price for row, _ in rows if isinstance(row, SharePrice)}
    settlements = [Sourced(row, at) for row, at in rows if isinstance(row, SettlementPrice)]
    supposed = SupposedPrices({**shares, **_share_prices(action, calendar, prices)}, settlements)
    effects = effects_of(view, reference, action, accounts, supposed, earlier.terms if earlier and restate else None)
    effects.inputs, effects.notes = lacking_inputs(view, reference, action), list(inputs.notes)
    if restate:
        effects.final = False
        effects.notes.append(f"{action.id} has been used with other terms; this is what restating it would give")
    return effects


def for_an_empty_ledger(inputs: Inputs) -> tuple[Inputs, Inputs]:
    """What a ledger made for one preview must be given first, and what is then previewed on it."""
    if inputs.problems:
        raise Refused(inputs.problems)
    action, place = _only_action(inputs)
    prices = [table for table in inputs.tables if isinstance(table.rows[0], PRICES)]
    tables = [table for table in inputs.tables if not isinstance(table.rows[0], PRICES)]
    if not inputs.trades and all(isinstance(table.rows[0], SharePrice) for table in inputs.tables):
        # With no series the size of a contract shows nowhere, so the codes need not be declared.
        legs = [(product, leg.source) for product, leg in action.legs] or [("future", "ANY")]
        rows = [Contract(code, product, action.underlying, Decimal(1)) for product, code in legs if code]
        tables = [Table(place.file, rows, [place.line or 1] * len(rows))]
    books = replace(inputs, actions=[], tables=tables)
    return books, Inputs(tables=prices, actions=inputs.actions, notes=inputs.notes)


def _only_action(inputs: Inputs) -> Sourced[Action]:
    if len(inputs.actions) != 1:
        raise Refused.because("one_action", f"a preview takes one action, and these hold {len(inputs.actions)}")
    return inputs.actions[0]


def _is_declared(row: object, reference: Reference) -> bool:
    """A folder of drafts has its contracts beside the action."""
    return isinstance(row, Contract) and row.identity in reference.contracts


def recorded_effects(view: View, action: str, accounts: Scope) -> ActionEffects:
    reference = recorded.reference(view)
    return effects_of(view, reference, _recorded(reference, action), accounts, SupposedPrices())


def _recorded(reference: Reference, action: str) -> Action:
    live = {each.id: each for each in reference.live_actions()}
    if action not in live:
        why = "was withdrawn" if action in reference.actions else "is no action's id"
        raise Refused.because("unknown_action", f"{action} {why}; the ledger has {', '.join(live) or 'none'}")
    return live[action]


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

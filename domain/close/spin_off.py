"""A spin-off, in the order of part two of circular MO/DT/063/15 (CK Hutchison).

Its item 5, the interim settlement of a month that expires in the suspension, is in `futures.py`, at the
price that `settlement_prices.py` gives a temporary code: the parent's plus the estimate. Its note 2, the
true-up, is in `true_up.py`.
"""

import datetime as dt
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.terms import Figures
from exdate.domain.close.adjustment import ONE_FOR_ONE, Move, has_series, make_room, move_series
from exdate.domain.close.day import Day
from exdate.domain.close.legs import action_on_the_parent, adjusted_code, left_behind, sources, warn_of_codes_left_out
from exdate.domain.close.ratio import fix_ratio
from exdate.domain.close.true_up import settle_entitlement
from exdate.domain.events.corporate import (
    EntitlementEstimated,
    EntitlementValued,
    TradingResumed,
    TradingSuspended,
)
from exdate.domain.market.series import Product, contract_name
from exdate.domain.market.state import ActionState, Code
from exdate.domain.numbers import EXACT, padded, rounded
from exdate.domain.problems import Missing


def transfer_and_suspend(day: Day, action: SpinOff) -> None:
    """Items 1 to 3. After the eve's close positions move one for one to temporary codes, which are suspended."""
    warn_of_codes_left_out(day, action)
    temporary: dict[str, Code] = {}
    for product, leg, contract, source in list(sources(day, action)):
        via = contract_name(leg.via or "", product)
        make_room(day, action, via)
        temporary[via] = source.but(role="temporary", size=None, status="suspended", action=action.id)
        codes = {contract: left_behind(source, action), via: temporary[via]}
        move_series(day, Move(action, contract, via, codes, ONE_FOR_ONE, transfer=True))
    for product, leg in action.legs:
        if leg.source is None:  # a merger fills this code, before the suspension or during it
            via = contract_name(leg.via or "", product)
            filled = day.code(via)
            if not (filled and filled.role == "adjusted" and filled.underlying == action.underlying):
                make_room(day, action, via)
                filled = None
            temporary[via] = temporary_code(day, action, product, filled)
    day.decide(
        TradingSuspended(date=day.date, action=action.id, progress=ActionState(stage="suspended"), codes=temporary)
    )


def temporary_code(day: Day, action: SpinOff, product: Product, filled: Code | None) -> Code:
    standard = day.reference.standard_code(product, action.underlying)
    code = filled or Code(underlying=action.underlying, role="temporary", standard_code=standard, fee_code=standard)
    return code.but(role="temporary", size=None, status="suspended", action=action.id)


class Estimate(NamedTuple):
    value: Decimal
    eve_close: Decimal | None = None  # both None where the clearing house gave its own
    ex_price: Decimal | None = None


def estimate_on(day: Day, action: SpinOff, date: dt.date) -> Estimate:
    """Item 6. The fall from the eve's close to the ex-date's price, or zero; the clearing house may replace it."""
    if replaced := [estimate for estimate in action.estimates if estimate.date <= date]:
        return Estimate(max(replaced, key=lambda each: each.date).value)
    if (other := action_on_the_parent(day, action)) and other.ex_date == action.ex_date:
        raise Missing(
            f"the clearing house's own figure under `estimates`, since the share's fall is partly {other.id}'s"
        )
    eve_close = day.share_price(action.underlying, day.calendar.previous(action.ex_date))
    ex_price = day.share_price(action.underlying, day.calendar.on_or_after(action.ex_date), action.estimate_from)
    return Estimate(max(EXACT.subtract(eve_close, ex_price), Decimal(0)), eve_close, ex_price)


def estimate_entitlement(day: Day, action: SpinOff) -> None:
    state = day.market.actions[action.id]
    try:
        estimate, eve_close, ex_price = estimate_on(day, action, day.date)
    except Missing as missing:
        day.lacking[action.id] = f"{missing}, for the estimate of {action.id}"
        return
    if estimate != state.estimate:
        estimate = padded(estimate, 2)
        day.decide(
            EntitlementEstimated(
                date=day.date,
                action=action.id,
                progress=state.but(estimate=estimate),
                estimate=estimate,
                eve_close=eve_close,
                ex_price=ex_price,
            )
        )


def value_and_adjust(day: Day, action: SpinOff) -> None:
    """Item 4. After the listing day's close the entitlement has a value, and the temporary codes are adjusted."""
    vias = {contract_name(leg.via or "", product): (product, leg) for product, leg in action.legs}
    owed = [series for series in day.holdings.series("awaiting") if series.contract in vias]
    lacking = _value_entitlement(day, action)
    if lacking and owed:
        day.wait_for("vwap_missing", f"{action.id} cannot be trued up; load {lacking}", action)
    elif not lacking:
        for series in owed:
            settle_entitlement(day, action, series)

    def figures() -> Figures:
        entitlement = day.market.actions[action.id].entitlement
        if entitlement is None:
            raise Missing(lacking)
        if action.method == "vwap":
            return {"P": _vwap(day, action, action.underlying)[0], "E": entitlement}
        return {"S": day.share_price(action.underlying, day.calendar.previous(action.ex_date)), "E": entitlement}

    progress = fix_ratio(day, action, figures, needed=has_series(day, action, list(vias)))
    other = action_on_the_parent(day, action)
    no_formula = f"since {other.id} has changed the parent's share" if other else ""
    resumed: dict[str, Code] = {}
    for via, (product, leg) in vias.items():
        source = day.code(via)
        if source and source.role == "temporary" and source.status == "suspended":
            to = contract_name(leg.to or "", product)
            make_room(day, action, to)
            resumed[to] = adjusted_code(source, leg, action)
            codes = {via: left_behind(source, action), to: resumed[to]}
            move_series(
                day,
                Move(action, via, to, codes, progress.ratio, progress.size_divisor, needs_published_terms=no_formula),
            )
    trued_up = sorted(series for series in day.market.awaiting if series.contract in vias)
    day.decide(TradingResumed(date=day.date, action=action.id, progress=progress, codes=resumed, trued_up=trued_up))


def _value_entitlement(day: Day, action: SpinOff) -> str | None:
    """The entitlement ratio x the new share's VWAP, unrounded. Returns the input that it lacks, if any."""
    vwap: Decimal | None = None
    basis: Literal["published", "share_trades", "called_off"] = "called_off"
    if action.spun_off and action.entitlement_ratio:
        try:
            vwap, basis = _vwap(day, action, action.spun_off)
        except Missing as missing:
            if action.ratio != 1:
                return str(missing)
    entitlement_ratio = action.entitlement_ratio if vwap else Decimal(0)
    entitlement = padded(EXACT.multiply(entitlement_ratio, vwap or 0), 2)
    day.decide(
        EntitlementValued(
            date=day.date,
            action=action.id,
            progress=day.market.actions[action.id].but(vwap=vwap, entitlement=entitlement),
            entitlement=entitlement,
            entitlement_ratio=entitlement_ratio,
            vwap=vwap,
            basis=basis,
        )
    )
    return None


def _vwap(day: Day, action: SpinOff, stock: str) -> tuple[Decimal, Literal["published", "share_trades"]]:
    """As published, or else over the listing day's automatched trades."""
    if published := day.book.stock_market.share_price(stock, day.date, "vwap"):
        return published, "published"
    trades = [t for t in day.book.stock_market.share_trades(stock, day.date) if t.trade_type in action.vwap_trade_types]
    shares = sum(trade.quantity for trade in trades)
    if not shares:
        raise Missing(f"the VWAP of {stock} on {day.date}, or its automatched share trades")
    turnover = sum(Fraction(trade.price) * trade.quantity for trade in trades)
    return rounded(turnover / Fraction(shares), 4), "share_trades"

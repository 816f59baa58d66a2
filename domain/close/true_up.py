"""What expired or was exercised in a spin-off's suspension gets the entitlement's real value."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TypedDict

from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.close.day import Day
from exdate.domain.close.options import SETTLEMENT_DAYS, share_direction
from exdate.domain.events.corporate import EntitlementDelivered, EntitlementPaid, TrueUpPosted
from exdate.domain.events.decision import Cash, Delivery
from exdate.domain.market.series import Series
from exdate.domain.numbers import to_cents


class _Settled(TypedDict):
    """What the three ways of settling an entitlement have in common."""

    date: dt.date
    series: Series
    accounts: Sequence[str]
    long: Sequence[int]
    short: Sequence[int]
    action: str
    size: Decimal
    stock: str | None
    vwap: Decimal | None
    entitlement: Decimal
    entitlement_ratio: Decimal


def settle_entitlement(day: Day, action: SpinOff, series: Series) -> None:
    state, awaiting = day.market.actions[action.id], day.market.awaiting.get(series)
    _, _, accounts, long, short = day.holdings.whole(series, "awaiting")
    nets = [a - b for a, b in zip(long, short, strict=True)]
    size = awaiting.size if awaiting else day.market.sizes[series]
    entitlement_ratio = action.entitlement_ratio if state.vwap else Decimal(0)
    fields = _Settled(
        date=day.date,
        series=series,
        accounts=accounts,
        long=long,
        short=short,
        action=action.id,
        size=size,
        stock=action.spun_off,
        vwap=state.vwap,
        entitlement=state.entitlement or Decimal(0),
        entitlement_ratio=entitlement_ratio,
    )

    if awaiting and awaiting.final_price is not None and awaiting.interim_price is not None:
        each = awaiting.true_up(state.entitlement or Decimal(0))
        cash = Cash.of("true_up", day.date, day.next_day, accounts, [to_cents(each * net) for net in nets])
        final_price, interim_price = awaiting.final_price, awaiting.interim_price
        day.decide(TrueUpPosted(**fields, final_price=final_price, interim_price=interim_price, cash=cash))
        return

    received = [net * share_direction(series) for net in nets]
    if action.option_entitlement == "cash":
        cents = [to_cents(Fraction(size) * Fraction(state.entitlement or 0) * count) for count in received]
        day.decide(EntitlementPaid(**fields, cash=Cash.of("true_up", day.date, day.next_day, accounts, cents)))
        return
    whole, fraction = divmod(Fraction(size) * Fraction(entitlement_ratio), 1)
    due = day.calendar.next(day.date, SETTLEMENT_DAYS)
    deliveries = [
        Delivery(account, action.spun_off or "", "entitlement", due, count * whole, 0)
        for account, count in zip(accounts, received, strict=True)
        if count * whole
    ]
    cents = [to_cents(fraction * Fraction(state.vwap or 0) * count) for count in received]
    cash = Cash.of("fractional_shares", day.date, day.next_day, accounts, cents)
    day.decide(EntitlementDelivered(**fields, cash=cash, deliveries=deliveries))

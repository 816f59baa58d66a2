"""A future's settlement price for the day."""

import datetime as dt
from decimal import Decimal
from fractions import Fraction

from exdate.domain.actions.kinds.privatisation import Privatisation
from exdate.domain.actions.takeover import Takeover
from exdate.domain.close.day import Day
from exdate.domain.close.legs import action_on_the_parent
from exdate.domain.events.clearing import Mark
from exdate.domain.market.series import Series
from exdate.domain.market.state import Code
from exdate.domain.numbers import EXACT, rounded
from exdate.domain.problems import Missing

CLOSE_IS_FINAL_FROM = dt.date(2018, 7, 3)


def _every_five_minutes(first: dt.time, last: dt.time) -> list[dt.time]:
    minutes = range(first.hour * 60 + first.minute, last.hour * 60 + last.minute + 1, 5)
    return [dt.time(*divmod(minute, 60)) for minute in minutes]


MORNING_READINGS = _every_five_minutes(dt.time(9, 35), dt.time(11, 55))
AFTERNOON_READINGS = _every_five_minutes(dt.time(13, 5), dt.time(15, 55))


def settlement_mark(day: Day, series: Series, code: Code) -> Mark:
    """Raises Missing."""
    if offer := privatised_today(day, code):
        return Mark(price=offer.cash_price, basis="offer", source=offer.id, date=day.date)
    if series in day.prices:
        return Mark(price=day.prices[series], basis="published", source=series, date=day.date)
    if other := action_on_the_parent(day, day.suspended_by(code)):
        raise Missing(f"its own settlement price on {day.date}, since {other.id} has changed the parent's share")
    mark = parent_mark(day, series, code)
    if code.role != "temporary":
        return mark
    estimate = estimate_of(day, code)
    return mark.model_copy(update={"price": EXACT.add(mark.price, estimate), "estimate": estimate})


def parent_mark(day: Day, series: Series, code: Code) -> Mark:
    """The price of that month on the share alone, without any entitlement. Raises Missing."""
    standard = series.in_code(code.standard_code) if code.standard_code else series
    if standard in day.prices and (standard != series or code.role != "temporary"):
        return Mark(price=day.prices[standard], basis="published", source=standard, date=day.date)
    wanted = f"the settlement price of {standard} on {day.date}"
    if day.expires(series):
        try:
            return _final_mark(day, code.underlying, last_share_day(day, code))
        except Missing as missing:
            raise Missing(f"{wanted}, or else {missing}") from None
    if isinstance(day.suspended_by(code), Takeover) and series in day.market.prices:
        return Mark(price=day.market.prices[series], basis="kept", source=series, date=last_share_day(day, code))
    raise Missing(wanted)


def parents_final_price(day: Day, series: Series, code: Code, interim_price: Decimal) -> Decimal:
    """Of a month that expires in a spin-off's suspension. Raises Missing."""
    if action_on_the_parent(day, day.suspended_by(code)):
        return EXACT.subtract(interim_price, estimate_of(day, code))  # the standard code's is for another share
    return parent_mark(day, series, code).price


def privatised_today(day: Day, code: Code) -> Privatisation | None:
    action = day.suspended_by(code)
    return action if isinstance(action, Privatisation) and action.ex_date <= day.date else None


def last_share_day(day: Day, code: Code) -> dt.date:
    """Today, unless the shares have stopped trading for a merger or a privatisation."""
    action = day.suspended_by(code)
    return action.first_day(day.calendar) if isinstance(action, Takeover) else day.date


def estimate_of(day: Day, code: Code) -> Decimal:
    """Raises Missing."""
    assert code.action is not None
    estimate = day.market.actions[code.action].estimate
    if estimate is None:
        raise Missing(day.lacking[code.action])
    return estimate


def _final_mark(day: Day, stock: str, on: dt.date) -> Mark:
    if on >= CLOSE_IS_FINAL_FROM:
        return Mark(price=day.share_price(stock, on), basis="close", source=stock, date=on)
    times = MORNING_READINGS if day.calendar.is_half_day(on) else MORNING_READINGS + AFTERNOON_READINGS
    quotes = {quote.time: quote for quote in day.book.stock_market.share_quotes(stock, on)}
    if absent := [f"{time:%H:%M}" for time in times if time not in quotes]:
        which = f"at {', '.join(absent)}" if len(absent) <= 5 else f"at {len(absent)} times from {absent[0]}"
        raise Missing(f"the five-minute quotes of {stock} on {on} {which}{day.how_to_load(on)}")
    midpoints = [(Fraction(quotes[time].bid) + Fraction(quotes[time].ask)) / 2 for time in times]
    readings = [*midpoints, Fraction(day.share_price(stock, on))]
    return Mark(price=rounded(sum(readings) / Fraction(len(readings)), 2), basis="readings", source=stock, date=on)

"""An indicative risk array, for a series that has no published one."""

from decimal import Context, Decimal, localcontext
from typing import NamedTuple

from exdate.domain.inputs.kinds.option_margin_rates import OptionMarginRate
from exdate.domain.numbers import rounded

# The price move in thirds of the scan range, the volatility move in scan ranges, and the weight in percent.
SCENARIOS = (
    *((thirds, move, 100) for thirds in (0, 1, -1, 2, -2, 3, -3) for move in (1, -1)),
    (6, 0, 35),
    (-6, 0, 35),
)

MODEL = Context(prec=18)
DAYS_A_YEAR = 365

# Abramowitz and Stegun 26.2.17, whose error is below 7.5e-8.
_P = Decimal("0.2316419")
_B = tuple(map(Decimal, ("1.330274429", "-1.821255978", "1.781477937", "-0.356563782", "0.319381530")))
_ROOT_TWO_PI = Decimal("2.506628274631000502")


class Option(NamedTuple):
    direction: int  # 1 for a call, -1 for a put
    strike: Decimal
    days: int  # calendar days to expiry
    size: Decimal


def modelled_array(
    option: Option, price: Decimal, volatility: Decimal, rate: OptionMarginRate
) -> tuple[tuple[Decimal, ...], Decimal]:
    """The 16 losses of one long contract, and its delta. `volatility` is in percent."""
    with localcontext(MODEL):
        interest, losses = rate.interest_rate / 100, []
        now, delta = value(option, price, volatility / 100, interest)
        for thirds, move, weight in SCENARIOS:
            moved = price * (1 + thirds * rate.price_scan / 300)
            then, _ = value(option, moved, (volatility + move * rate.volatility_scan) / 100, interest)
            losses.append(rounded((now - then) * option.size * weight / 100, 2))
    return tuple(losses), rounded(delta, 4)


def value(option: Option, price: Decimal, volatility: Decimal, interest: Decimal) -> tuple[Decimal, Decimal]:
    """Black-Scholes for one share, and its delta. An American option is worth at least its exercise."""
    direction, strike, days, _ = option
    exercise = max(direction * (max(price, Decimal(0)) - strike), Decimal(0))
    if days <= 0 or volatility <= 0 or price <= 0:
        return exercise, Decimal(direction if exercise else 0)
    years = Decimal(days) / DAYS_A_YEAR
    spread = volatility * years.sqrt()
    d1 = ((price / strike).ln() + interest * years) / spread + spread / 2
    delta = direction * _normal(direction * d1)
    held = price * delta - direction * strike * (-interest * years).exp() * _normal(direction * (d1 - spread))
    return max(held, exercise), delta


def _normal(x: Decimal) -> Decimal:
    if abs(x) > 8:
        return Decimal(x > 0)
    t, series = 1 / (1 + _P * abs(x)), Decimal(0)
    for coefficient in _B:
        series = (series + coefficient) * t
    tail = series * (-x * x / 2).exp() / _ROOT_TWO_PI
    return 1 - tail if x > 0 else tail

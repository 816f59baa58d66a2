"""Indicative risk arrays, for a day without HKEX's.

This is the one place where floats are used. Each loss is rounded once, to the cent, and none is ever posted.
Options are valued by Black-Scholes on the share less the dividends to come, with an allowance for early exercise.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from exdate.domain.inputs.kinds.option_margin_rates import OptionMarginRate
from exdate.domain.inputs.risk_file import WHOLE_DELTA
from exdate.domain.margin.scenarios import SCENARIOS

Floats = NDArray[np.float64]

DAYS_A_YEAR = 365
NEAR_THE_MONEY = 6  # strikes of each right whose prices imply an expiry's dividends
LEAST_DIVIDEND = 0.003  # of the share price; a smaller step between expiries is the prices' rounding
UNSOUND = 0.02  # of the share price: calls that imply a dividend this far below 0
_TINY = 1e-9

# Today's value comes first, and then the scenarios, all one day on.
_PRICE_MOVES = np.array([0, *(float(each.price_move) for each in SCENARIOS)])
_VOLATILITY_MOVES = np.array([0, *(each.volatility_move for each in SCENARIOS)])
_YEARS_ON = np.array([0, *(1 / DAYS_A_YEAR for _ in SCENARIOS)])
_WEIGHTS = np.array([float(each.weight) for each in SCENARIOS])
# Share prices on the eve of a dividend, in standard deviations from the strike, over which early exercise is summed.
_STEPS = (-2.5, -1.5, -0.9, -0.4, 0.1, 0.7, 1.4, 2.6)


class Option(NamedTuple):
    direction: int  # 1 for a call, -1 for a put
    strike: float
    days: int  # calendar days to expiry
    volatility: float  # percent
    size: float = 1
    premium: float = 0  # its settlement price, where that may imply dividends


class Modelled(NamedTuple):
    losses: list[int]  # cents lost by one long contract
    delta: int  # ten-thousandths
    dividends: float  # HK$ a share, at present value, before its expiry


def modelled_arrays(options: Sequence[Option], price: float, rate: OptionMarginRate) -> list[Modelled]:
    """Of one class, all at once. `price` is the share's."""
    direction, strike, days, volatility, size, premium = np.array(options, dtype=float).T[:, :, None]
    interest, years, volatility = float(rate.interest_rate) / 100, days / DAYS_A_YEAR, volatility / 100
    expiries, of_option = np.unique(years[:, 0], return_inverse=True)
    by_expiry = _implied_dividends(of_option, direction, strike, years, volatility, premium, price, interest)
    dividends = by_expiry[of_option][:, None]

    shares = price * (1 + _PRICE_MOVES * float(rate.price_scan) / 100)
    volatilities = np.maximum(volatility + _VOLATILITY_MOVES * float(rate.volatility_scan) / 100, _TINY)
    left = years - _YEARS_ON
    held, deltas = european(direction, shares - dividends, strike, left, volatilities, interest)
    early = np.zeros_like(held)
    for (since, paid), (until, total) in pairwise([(0.0, 0.0), *zip(expiries, by_expiry, strict=True)]):
        calls = (direction[:, 0] > 0) & (years[:, 0] >= until)
        if total - paid > LEAST_DIVIDEND * price and until > 0 and calls.any():
            # Prices show between which expiries a dividend goes ex, but not on which day.
            ex_date, forgone = (since + until) / 2, dividends[calls] - paid
            terms = (strike[calls], years[calls] - ex_date, volatilities[calls], interest)
            gain = _early_exercise(shares - dividends[calls], forgone, ex_date - _YEARS_ON, *terms)
            early[calls] = np.maximum(early[calls], gain)
    values = np.maximum(held + early, direction * (np.maximum(shares, 0) - strike))

    cents = np.rint((values[:, :1] - values[:, 1:]) * _WEIGHTS * size * 100).astype(np.int64)
    delta = np.rint(deltas[:, 0] * WHOLE_DELTA).astype(np.int64)
    return list(map(Modelled, cents.tolist(), delta.tolist(), dividends[:, 0].tolist()))


def european(
    direction: Floats | int, price: Floats, strike: Floats, years: Floats, volatility: Floats, interest: float
) -> tuple[Floats, Floats]:
    """Black-Scholes for one share, and its delta."""
    price, years = np.maximum(price, _TINY), np.maximum(years, _TINY)
    spread = np.maximum(volatility * np.sqrt(years), _TINY)
    d1 = (np.log(price / strike) + interest * years) / spread + spread / 2
    delta = direction * _normal(direction * d1)
    return price * delta - direction * strike * np.exp(-interest * years) * _normal(direction * (d1 - spread)), delta


def _implied_dividends(
    expiry: NDArray[np.intp],
    direction: Floats,
    strike: Floats,
    years: Floats,
    volatility: Floats,
    premium: Floats,
    price: float,
    interest: float,
) -> Floats:
    """For each expiry, what must come off the share to give its puts near the money their settlement prices.

    Calls may be exercised before a dividend, so they count only where no put is priced.
    """
    side, usable = 2 * expiry + (direction[:, 0] > 0), np.flatnonzero((premium[:, 0] > 0) & (years[:, 0] > 0))
    usable = usable[np.lexsort((strike[usable, 0], abs(strike[usable, 0] - price), side[usable]))]
    near = usable[np.arange(len(usable)) - np.searchsorted(side[usable], side[usable]) < NEAR_THE_MONEY]
    terms, implied = (strike[near], years[near], volatility[near], interest), np.zeros((len(near), 1))
    for _ in range(6):  # Newton's method
        value, delta = european(direction[near], price - implied, *terms)
        slope = direction[near] * np.maximum(abs(delta), 0.02)
        implied = np.clip(implied + (value - premium[near]) / slope, -price / 2, price / 2)
    # A price far from the money, or at its exercise value, says nothing of dividends.
    telling = ((abs(delta) > 0.05) & (premium[near] > direction[near] * (price - strike[near])))[:, 0]
    by_side: dict[int, list[float]] = {}
    for each, dividend in zip(side[near][telling].tolist(), implied[telling, 0].tolist(), strict=True):
        by_side.setdefault(each, []).append(dividend)
    middle = {each: sorted(found)[len(found) // 2] for each, found in by_side.items()}
    dividends, so_far = [], 0.0
    for n in range(int(expiry.max()) + 1):
        puts, calls = middle.get(2 * n), middle.get(2 * n + 1)
        if calls is not None and calls < -UNSOUND * price:
            pass  # dearer than any call on this share can be, so this expiry's prices are unsound
        elif puts is not None:
            so_far = max(puts, 0)
        elif calls is not None:
            so_far = max(calls, so_far)
        dividends.append(so_far)
    return np.array(dividends)


def _early_exercise(
    price: Floats, dividend: Floats, until: Floats, strike: Floats, after: Floats, volatility: Floats, interest: float
) -> Floats:
    """What the right to exercise a call just before a dividend adds to it.

    Exercise gains the dividend, and gives up interest on the strike and the value of the matching put. The put falls
    as the share rises, so the gain is a staircase in the share's price, and each stair is worth its chance.
    """
    until = np.maximum(until, _TINY)
    gain = np.maximum(dividend * np.exp(interest * until) - strike * (1 - np.exp(-interest * after)), 0)
    spread_after, spread = volatility * np.sqrt(after), np.maximum(volatility * np.sqrt(until), _TINY)
    drift = np.log(np.maximum(price, _TINY) / strike) + interest * until - spread**2 / 2
    # Below the strike less the dividend, exercise never pays.
    lowest = np.log(np.maximum(1 - gain / strike, 0.01))
    total, reached, last = np.zeros_like(drift), np.zeros_like(drift), lowest
    for step in _STEPS:
        level = np.maximum(step * spread_after, lowest)
        put, _ = european(-1, strike * np.exp(level), strike, after, volatility, interest)
        stair = np.maximum(gain - put, 0) if step != _STEPS[-1] else gain
        total += (stair - reached) * _normal((drift - (level + last) / 2) / spread)
        reached, last = stair, level
    worth: Floats = total * np.exp(-interest * until)
    return worth


def _normal(x: Floats) -> Floats:
    """Abramowitz and Stegun 26.2.17, whose error is below 7.5e-8."""
    t = 1 / (1 + 0.2316419 * abs(x))
    series = t * (0.319381530 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))))
    tail = series * np.exp(-np.minimum(x * x, 200) / 2) * 0.3989422804014327
    return np.where(x > 0, 1 - tail, tail)

"""The margin on one account's futures in one group, from an outright rate and a spread rate."""

from collections.abc import Iterable
from typing import NamedTuple

from exdate.domain.margin.amounts import Exact, long_and_short


class FuturesMargin(NamedTuple):
    contracts: Exact  # standard ones, that pay the outright rate
    outright: Exact  # cents
    spreads: Exact
    spread: Exact  # cents


def futures_margin(
    positions: Iterable[tuple[str, Exact, int, int]], outright_rate: Exact, spread_rate: Exact, gross: bool
) -> FuturesMargin:
    """Each position is its expiry, its size over the standard size, and its long and short. Rates are in cents."""
    months: dict[str, Exact] = {}
    for expiry, scale, long, short in positions:
        months[expiry] = months.get(expiry, 0) + scale * (long + short if gross else long - short)
    longs, shorts = long_and_short(months.values())
    contracts, spreads = (shorts - longs, longs) if longs < shorts else (longs - shorts, shorts)
    return FuturesMargin(contracts, contracts * outright_rate, spreads, spreads * spread_rate)

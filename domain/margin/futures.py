"""The margin on one account's futures in one group."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from exdate.domain.inputs.kinds.futures_margin_rates import FuturesMarginRate


class ScaledFuture(NamedTuple):
    expiry: str
    long: int
    short: int
    scale: Fraction  # its size over the standard size


class FuturesMargin(NamedTuple):
    outright: Fraction  # HK$
    spread: Fraction


def futures_margin(positions: Iterable[ScaledFuture], rate: FuturesMarginRate, gross: bool) -> FuturesMargin:
    if gross:
        contracts = sum((each.long + each.short) * each.scale for each in positions)
        return FuturesMargin(contracts * Fraction(rate.outright_rate), Fraction(0))
    net, spreads = net_and_spreads((each.expiry, (each.long - each.short) * each.scale) for each in positions)
    return FuturesMargin(abs(net) * Fraction(rate.outright_rate), spreads * Fraction(rate.spread_rate))


def net_and_spreads(by_expiry: Iterable[tuple[str, Fraction]]) -> tuple[Fraction, Fraction]:
    """The net over all expiries, and the lesser of the net long ones and the net short ones."""
    months: defaultdict[str, Fraction] = defaultdict(Fraction)
    for expiry, contracts in by_expiry:
        months[expiry] += contracts
    long = sum((net for net in months.values() if net > 0), Fraction(0))
    short = -sum((net for net in months.values() if net < 0), Fraction(0))
    return long - short, min(long, short)

"""The margin on one account's options in one group, after PRiME."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from exdate.domain.inputs.kinds.option_margin_rates import OptionMarginRate
from exdate.domain.margin.futures import net_and_spreads


class OptionRisk(NamedTuple):
    """Of one long contract."""

    value: Decimal  # HK$: premium x size
    losses: tuple[Decimal, ...]  # HK$ in each of the 16 scenarios
    delta: Decimal
    scale: Fraction  # its size over the standard size
    modelled: bool


class RiskedOption(NamedTuple):
    expiry: str
    right: str
    long: int
    short: int  # without the calls that shares cover
    risk: OptionRisk


class OptionsMargin(NamedTuple):
    scan_risk: Fraction  # HK$ lost in the worst scenario
    spread: Fraction
    short_option_minimum: Fraction
    mark_to_market: Fraction  # negative where the longs are worth more than the shorts
    total: Fraction


def options_margin(positions: Sequence[RiskedOption], rate: OptionMarginRate, gross: bool) -> OptionsMargin:
    if not gross:
        return _portfolio(positions, rate)
    # An omnibus account's longs are other clients', so each short series stands alone.
    alone = [_portfolio([each._replace(long=0)], rate) for each in positions]
    return OptionsMargin(*(sum(part, Fraction(0)) for part in zip(*alone, strict=True)))


def _portfolio(positions: Sequence[RiskedOption], rate: OptionMarginRate) -> OptionsMargin:
    losses = zip(*([(each.long - each.short) * loss for loss in each.risk.losses] for each in positions), strict=True)
    scan_risk = Fraction(max(0, *map(sum, losses)))
    deltas = (
        (each.expiry, (each.long - each.short) * Fraction(each.risk.delta) * each.risk.scale) for each in positions
    )
    spread = net_and_spreads(deltas)[1] * Fraction(rate.spread_rate)
    shorts = max(sum(each.short * each.risk.scale for each in positions if each.right == right) for right in "CP")
    minimum = shorts * Fraction(rate.short_option_minimum)
    mark_to_market = Fraction(sum((each.short - each.long) * each.risk.value for each in positions))
    total = max(max(scan_risk + spread, minimum) + mark_to_market, Fraction(0))
    return OptionsMargin(scan_risk, spread, minimum, mark_to_market, total)

"""The margin on one account's options, or its futures, in one group, from risk arrays as PRiME works it."""

from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import NamedTuple

from exdate.domain.inputs.risk_file import WHOLE_DELTA
from exdate.domain.margin.amounts import Exact, exact, long_and_short
from exdate.domain.margin.scenarios import SCENARIOS

NO_LOSSES: Sequence[Exact] = (0,) * len(SCENARIOS)


class Risk(NamedTuple):
    """Of one long contract."""

    losses: Sequence[Exact]  # cents, in each of the 16 scenarios
    delta: Exact  # ten-thousandths
    scale: Exact  # how many standard contracts it counts as, in spreads and in the short option minimum
    value: Exact = 0  # cents: an option's premium x size


class Exposure(NamedTuple):
    expiry: str
    right: str | None
    long: int
    short: int  # without the calls that shares cover
    risk: Risk


class Charges(NamedTuple):
    """In cents. None where the class has none on record."""

    spread: Exact | None
    short_option_minimum: Exact | None = 0
    minimum_adds_sides: bool = False


class Scanned(NamedTuple):
    """Amounts are in cents."""

    losses: Sequence[Exact]
    scan_risk: Exact  # the worst loss, or 0
    spreads: Exact
    spread: Exact
    shorts: Exact  # that the minimum is charged on
    short_option_minimum: Exact
    mark_to_market: Exact  # negative where the longs are worth more than the shorts
    total: Exact

    def plus(self, other: "Scanned") -> "Scanned":
        """Two portfolios that do not offset."""
        return Scanned(
            losses=list(map(add, self.losses, other.losses)),
            scan_risk=self.scan_risk + other.scan_risk,
            spreads=self.spreads + other.spreads,
            spread=self.spread + other.spread,
            shorts=self.shorts + other.shorts,
            short_option_minimum=self.short_option_minimum + other.short_option_minimum,
            mark_to_market=self.mark_to_market + other.mark_to_market,
            total=self.total + other.total,
        )


class NoCharge(Exception):
    """The positions owe a charge whose rate is not on record. The text names it."""


def portfolios(positions: Sequence[Exposure], gross: bool) -> list[Sequence[Exposure]]:
    """An omnibus account's positions are different clients', so each side of each series stands alone."""
    if not gross:
        return [positions]
    sides = (side for each in positions for side in (each._replace(short=0), each._replace(long=0)))
    return [[side] for side in sides if side.long or side.short]


def scanned_margin(positions: Sequence[Exposure], charges: Charges, gross: bool) -> Scanned:
    return reduce(Scanned.plus, [scan(each, charges) for each in portfolios(positions, gross)])


def scan(positions: Sequence[Exposure], charges: Charges) -> Scanned:
    losses = NO_LOSSES
    deltas: dict[str, Exact] = {}
    short_of: dict[str | None, Exact] = {"C": 0, "P": 0, None: 0}
    mark_to_market: Exact = 0
    for expiry, right, long, short, risk in positions:
        net = long - short
        losses = [so_far + net * loss for so_far, loss in zip(losses, risk.losses, strict=True)]
        deltas[expiry] = deltas.get(expiry, 0) + net * risk.delta * risk.scale
        short_of[right] += short * risk.scale
        mark_to_market -= net * risk.value
    scan_risk = max(0, *losses)
    spreads = exact(min(long_and_short(deltas.values())), WHOLE_DELTA) if len(deltas) > 1 else 0
    shorts = short_of["C"] + short_of["P"] if charges.minimum_adds_sides else max(short_of["C"], short_of["P"])
    spread = _charged(spreads, charges.spread, "spread rate")
    minimum = _charged(shorts, charges.short_option_minimum, "short option minimum")
    total = max(max(scan_risk + spread, minimum) + mark_to_market, 0)
    return Scanned(losses, scan_risk, spreads, spread, shorts, minimum, mark_to_market, total)


def linear_risk(outright_rate: Exact, scale: Exact) -> Risk:
    """A future's array from its rate alone, so that it can be scanned beside futures that have HKEX's."""
    losses = [-each.price_move * each.weight * outright_rate * scale for each in SCENARIOS]
    return Risk(losses, WHOLE_DELTA, scale)


def _charged(count: Exact, rate: Exact | None, name: str) -> Exact:
    if count and rate is None:
        raise NoCharge(name)
    return count * (rate or 0)

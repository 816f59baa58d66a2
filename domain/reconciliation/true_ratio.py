"""The ratio that HKEX used, worked back from the strikes that it lists."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from decimal import Decimal

from exdate.domain.market.series import Series
from exdate.domain.numbers import rounded

SCALE = 10_000  # a ratio has 4 places
STRIKE_STEP = 5  # cents. Every standard strike is a multiple of it
MOST_RATIOS = 20_000


def true_ratios(old: Sequence[Series], listed: Collection[Series], ours: Decimal) -> list[Decimal]:
    """The neighbouring ratios that turn every old series into a listed one; none if there is no such ratio."""
    strikes: defaultdict[tuple[str, str | None], set[int]] = defaultdict(set)
    for series in listed:
        strikes[series.expiry, series.right].add(_cents(series))
    wanted = sorted(
        ((_cents(series), strikes[series.expiry, series.right]) for series in old), key=lambda each: -each[0]
    )
    highest, targets = wanted[0]
    tried = sorted({ratio for cents in targets for ratio in _ratios_between(highest, cents)})[:MOST_RATIOS]
    fitting = [ratio for ratio in tried if all(_times(cents, ratio) in theirs for cents, theirs in wanted)]
    if not fitting:
        return []
    # A few series fit many ratios. The true one also leads back from the other listed strikes to standard ones.
    every = {cents for each in strikes.values() for cents in each}
    scores = {ratio: sum(_is_standard_before(cents, ratio) for cents in every) for ratio in fitting}
    most = max(scores.values())
    best = [ratio for ratio in fitting if scores[ratio] == most] if most == len(every) else fitting
    nearest = min(best, key=lambda ratio: abs(ratio - ours * SCALE))
    near = [ratio for ratio in best if abs(ratio - nearest) * highest <= SCALE]
    if most < len(every) and near != best:
        return []
    return [rounded(Decimal(ratio) / SCALE, 4) for ratio in near]


def _cents(series: Series) -> int:
    return int((series.strike or 0) * 100)


def _times(cents: int, ratio: int) -> int:
    return (cents * ratio + SCALE // 2) // SCALE


def _ratios_between(old: int, new: int) -> range:
    return (
        range(max((2 * new - 1) * SCALE // (2 * old), 1), (2 * new + 1) * SCALE // (2 * old) + 1) if old else range(0)
    )


def _is_standard_before(cents: int, ratio: int) -> bool:
    steps = (2 * cents * SCALE + ratio * STRIKE_STEP) // (2 * ratio * STRIKE_STEP)
    return _times(steps * STRIKE_STEP, ratio) == cents

"""One owner's use of the position limit on one underlying's futures or options."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from exdate.domain.market.series import Series

FUTURES_LIMIT = 5_000  # in any one month, until limits became net tiers
NET_TIERS_FROM = dt.date(2023, 12, 22)
REPORTABLE = 1_000  # contracts in one month
MONTH_TIERS = 2  # under a net limit, one month's net may be this many times it
ALL_MONTHS = "all"

Held = Sequence[tuple[Series, int, int]]  # long and short, over all of the underlying's codes


class Use(NamedTuple):
    expiry: str  # a month, or all
    side: str
    contracts: int
    limit: int | None
    status: Literal["ok", "reportable", "breach", "no limit"]


def futures_use(held: Held, limit: int | None, day: dt.date) -> Iterator[Use]:
    totals: Counter[tuple[str, str]] = Counter()
    for series, long, short in held:
        totals.update({(series.expiry, "long"): long, (series.expiry, "short"): short})
    if day < NET_TIERS_FROM:
        for (expiry, side), contracts in sorted((+totals).items()):
            yield _use(expiry, side, contracts, limit or FUTURES_LIMIT)
        return
    net = sum(long - short for _, long, short in held)
    yield _use(ALL_MONTHS, _net_side(net), abs(net), limit)
    for expiry in sorted({expiry for expiry, _ in totals}):
        net = totals[expiry, "long"] - totals[expiry, "short"]
        # A month within the net limit is far from its own cap, and needs no row.
        if limit and abs(net) > limit:
            yield _use(expiry, _net_side(net), abs(net), MONTH_TIERS * limit)
        for side in ("long", "short"):
            if totals[expiry, side] >= REPORTABLE:
                yield Use(expiry, side, totals[expiry, side], None, "reportable")


def options_use(held: Held, limit: int | None) -> Iterator[Use]:
    bullish = sum(long if series.right == "C" else short for series, long, short in held)
    bearish = sum(short if series.right == "C" else long for series, long, short in held)
    yield from (_use(ALL_MONTHS, *side, limit) for side in (("bullish", bullish), ("bearish", bearish)) if side[1])
    months: Counter[str] = Counter()
    for series, long, short in held:
        months[series.expiry[:7]] += long + short
    yield from (Use(month, "open", n, None, "reportable") for month, n in sorted(months.items()) if n >= REPORTABLE)


def _net_side(net: int) -> str:
    return "net short" if net < 0 else "net long"


def _use(expiry: str, side: str, contracts: int, limit: int | None) -> Use:
    if limit is None:
        return Use(expiry, side, contracts, None, "no limit")
    reportable = expiry != ALL_MONTHS and contracts >= REPORTABLE
    return Use(expiry, side, contracts, limit, "breach" if contracts > limit else "reportable" if reportable else "ok")

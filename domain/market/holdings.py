"""What each account holds."""

from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter
from sys import intern
from typing import Literal, NamedTuple

from exdate.domain.market.series import Series

# open: positions. awaiting: contracts that ended in a spin-off's suspension and are owed its entitlement.
# cover: short calls covered by shares, as `short`. lapsing_cover: cover that counts for the eve's margin only.
HoldingKind = Literal["open", "awaiting", "cover", "lapsing_cover"]

Position = tuple[int, int]  # contracts long and short, neither below 0
FLAT: Position = (0, 0)
_LONG, _SHORT = itemgetter(0), itemgetter(1)


class Changes(NamedTuple):
    """Contracts added to one series, or taken from it where negative."""

    kind: HoldingKind
    series: Series
    accounts: Sequence[str]
    long: Sequence[int]
    short: Sequence[int]

    def reversed(self) -> "Changes":
        return self._replace(long=[-n for n in self.long], short=[-n for n in self.short])


class Holdings:
    def __init__(self, changes: Iterable[Changes] = ()) -> None:
        self._held: dict[tuple[HoldingKind, Series], dict[str, Position]] = {}
        self.apply(changes)

    def of(self, series: Series, kind: HoldingKind = "open") -> Mapping[str, Position]:
        return self._held.get((kind, series), {})

    def series(self, kind: HoldingKind = "open") -> list[Series]:
        return sorted(series for on, series in self._held if on == kind)

    def whole(self, series: Series, kind: HoldingKind = "open") -> Changes:
        """Everything held in a series, in the order of the accounts."""
        held = self.of(series, kind)
        accounts = sorted(held)
        positions = list(map(held.__getitem__, accounts))
        return Changes(kind, series, accounts, list(map(_LONG, positions)), list(map(_SHORT, positions)))

    def everything(self) -> list[Changes]:
        return [self.whole(series, kind) for kind, series in sorted(self._held)]

    def replay(self, changes: Iterable[Changes]) -> None:
        """A correction takes back a position day by day, so on its way one may stand below zero."""
        self.apply(changes, checked=False)

    def apply(self, changes: Iterable[Changes], checked: bool = True) -> None:
        for kind, series, accounts, longs, shorts in changes:
            held = self._held.setdefault((kind, series), {})
            for account, long, short in zip(map(intern, accounts), longs, shorts, strict=True):
                was_long, was_short = held.get(account, FLAT)
                long += was_long
                short += was_short
                if (long < 0 or short < 0) and checked:
                    raise ValueError(f"{account} would hold {long} long and {short} short of {series}")
                if long or short:
                    held[account] = (long, short)
                else:
                    held.pop(account, None)
            if not held:
                del self._held[kind, series]

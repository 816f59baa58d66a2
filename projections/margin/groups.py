"""Works out the margin of each account's groups."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.margin.amounts import Exact
from exdate.domain.margin.futures import FuturesMargin, futures_margin
from exdate.domain.margin.scanning import Exposure, NoCharge, Scanned, linear_risk, scanned_margin
from exdate.domain.market.series import Product, Series
from exdate.domain.market.state import Market
from exdate.domain.numbers import dollars, padded, to_cents
from exdate.projections.books.holdings import Holding
from exdate.projections.margin.modelling import ModelInputs
from exdate.projections.margin.risk_data import Arrayed, Charged, Rated, RiskData


class Position(NamedTuple):
    """The part of a position that is at risk."""

    series: Series
    long: int
    short: int
    data: Arrayed | Rated


class Group:
    """One account's futures and options on one underlying. The two clear apart, and never offset."""

    __slots__ = ("futures", "futures_parts", "missing", "name", "options", "options_margin", "series", "worked")

    def __init__(self, name: str) -> None:
        self.name = name
        self.series: list[Series] = []
        self.futures: list[Position] = []
        self.options: list[Position] = []
        self.missing: dict[str, Product] = {}  # each input, with the product that lacks it
        self.worked: list[tuple[Sequence[Position], FuturesMargin | Scanned]] = []
        self.futures_parts: tuple[Exact, Exact] | None = None  # outright and spread, in cents
        self.options_margin: Scanned | None = None

    @property
    def basis(self) -> str | None:
        if not self.options_margin:
            return None
        sources = (each.data.source for each in self.options if isinstance(each.data, Arrayed))
        return "indicative" if any(isinstance(source, ModelInputs) for source in sources) else "risk arrays"


def groups_of(data: RiskData, holding: Holding, gross: bool, code: str | None = None) -> Iterator[Group]:
    """In order. With a `code`, only the groups that it is in."""
    groups: dict[str, Group] = {}
    for series, (long, short) in holding.open.items():
        name = data.group(series)
        group = groups.get(name) or groups.setdefault(name, Group(name))
        group.series.append(series)
        if not series.is_future:
            # An omnibus account's long options are other clients', and give no credit.
            long, short = 0 if gross else long, short - holding.covered.get(series, 0)
            if not (long or short):
                continue
        found = data.risk(series)
        if isinstance(found, list):
            group.missing |= dict.fromkeys(found, series.product)
        else:
            (group.futures if series.is_future else group.options).append(Position(series, long, short, found))
    for series in holding.awaiting:
        name = data.group(series)
        groups.setdefault(name, Group(name)).series.append(series)
    for name in sorted(groups):
        group = groups[name]
        if code is None or any(series.code == code for series in group.series):
            if group.futures and "future" not in group.missing.values():
                _work(data, group, group.futures, gross, _add_futures)
            if group.options and "option" not in group.missing.values():
                _work(data, group, group.options, gross, _add_options)
            yield group


def _work(
    data: RiskData,
    group: Group,
    positions: list[Position],
    gross: bool,
    add: Callable[[Group, Sequence[Position], bool], None],
) -> None:
    """Codes that a merger brings into the group tonight are still margined apart."""
    try:
        if not data.held.moves:
            add(group, positions, gross)
            return
        for name in sorted({data.former_group(each.series) for each in positions}):
            add(group, [each for each in positions if data.former_group(each.series) == name], gross)
    except NoCharge as charge:
        series = positions[0].series
        group.missing[f"the {charge} of the {series.contract} on {data.day}"] = series.product


def _add_futures(group: Group, positions: Sequence[Position], gross: bool) -> None:
    first = positions[0].data
    scaled = [(s.expiry, each.scale, long, short) for s, long, short, each in positions if isinstance(each, Rated)]
    worked: FuturesMargin | Scanned
    if isinstance(first, Rated) and len(scaled) == len(positions):
        worked = futures_margin(scaled, first.outright_rate, first.spread_rate, gross)
        outright = worked.outright
    else:
        worked = scanned_margin(list(map(exposure, positions)), charged(positions).charges, gross)
        outright = worked.scan_risk
    so_far = group.futures_parts or (0, 0)
    group.futures_parts = so_far[0] + outright, so_far[1] + worked.spread
    group.worked.append((positions, worked))


def _add_options(group: Group, positions: Sequence[Position], gross: bool) -> None:
    worked = scanned_margin(list(map(exposure, positions)), charged(positions).charges, gross)
    group.options_margin = group.options_margin.plus(worked) if group.options_margin else worked
    group.worked.append((positions, worked))


def exposure(position: Position) -> Exposure:
    series, long, short, found = position
    risk = found.risk if isinstance(found, Arrayed) else linear_risk(found.outright_rate, found.scale)
    return Exposure(series.expiry, series.right, long, short, risk)


def charged(positions: Sequence[Position]) -> Charged:
    """A group has one set of charges: those that go with its latest array."""
    return max((each.data for each in positions if isinstance(each.data, Arrayed)), key=lambda each: each.date).charged


class PendingTrueUp(NamedTuple):
    shares: Decimal | None = None
    estimate: Decimal | None = None
    supposed: Decimal | None = None


NOTHING_PENDING = PendingTrueUp()


def pending_true_up(market: Market, holding: Holding, group: Group, entitlement: Decimal | None) -> PendingTrueUp:
    expired = [
        (market.awaiting[series], long - short)
        for series, (long, short) in holding.awaiting.items()
        if series.is_future and series in group.series
    ]
    if not expired:
        return NOTHING_PENDING
    shares = sum((terms.size * net for terms, net in expired), Decimal(0))
    estimates = {(terms.interim_price or 0) - (terms.final_price or Decimal(0)) for terms, _ in expired}
    supposed = None
    if entitlement is not None:
        supposed = dollars(sum(to_cents(terms.true_up(entitlement) * net) for terms, net in expired))
    return PendingTrueUp(padded(shares, 0), estimates.pop() if len(estimates) == 1 else None, supposed)

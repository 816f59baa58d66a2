"""A margin row taken apart: its positions, scenarios and charges, and where each rate came from."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.inputs.risk_file import WHOLE_DELTA
from exdate.domain.margin.amounts import Exact, exact
from exdate.domain.margin.client import USUAL_RATE
from exdate.domain.margin.futures import FuturesMargin
from exdate.domain.margin.scanning import Exposure, Scanned, portfolios, scan
from exdate.domain.margin.scenarios import SCENARIOS
from exdate.domain.market.series import Product, Series
from exdate.domain.numbers import padded, rounded
from exdate.domain.problems import NOWHERE
from exdate.projections.books.holdings import Holding
from exdate.projections.explain.figures import Figure, figure
from exdate.projections.margin.groups import Group, Position, charged, exposure
from exdate.projections.margin.held import Source
from exdate.projections.margin.sources import charge_figures, position_figures
from exdate.projections.reports.kinds.margin import MarginRow, MarginRun, money
from exdate.projections.reports.selection import Selection


class ScenarioLoss(NamedTuple):
    number: int  # 1 to 16
    price_move: str  # in scan ranges: `+2/3`
    volatility_move: str  # up, down or unchanged
    weight: int  # percent; already in the loss
    loss: Decimal  # HK$; negative where it is a gain
    worst: bool


class PositionRisk(NamedTuple):
    series: Series
    margined_as: Series | None  # its name before an adjustment, where the figures are for those terms
    long: int  # that count
    short: int
    covered: int  # short calls that shares cover, and that `short` leaves out
    size: Decimal
    scale: Decimal  # the standard contracts that one counts as
    delta: Decimal | None  # of one long contract
    price: Decimal | None


class ProductMargin(NamedTuple):
    """The futures or the options of a group. In an omnibus account, one side of one series that has an array."""

    product: Product
    positions: tuple[PositionRisk, ...]
    scenarios: tuple[ScenarioLoss, ...]  # none for futures on a typed rate
    steps: tuple[Figure, ...]  # from the positions to the margin
    sources: tuple[Figure, ...]
    margin: Decimal


class MarginExplanation(NamedTuple):
    row: MarginRow
    gross: bool
    products: tuple[ProductMargin, ...]  # without one that lacks an input, which `row.missing` names
    cover: tuple[Figure, ...]
    client: tuple[Figure, ...]


def explanations(source: Source, selection: Selection) -> Iterator[MarginExplanation]:
    run = MarginRun(source(selection.accounts), selection)
    for account, holding in run.held.accounts:
        for group in run.groups(account, holding):
            row, gross = run.row(account, holding, group), account in run.gross
            cover = (
                figure(f"cover of {series}", covered, "short calls that shares cover, and that need no margin")
                for series, covered in sorted(holding.covered.items())
                if series in group.series
            )
            products = tuple(_products(run, holding, group, gross))
            yield MarginExplanation(row, gross, products, tuple(cover), tuple(_client(run, row)))


def _products(run: MarginRun, holding: Holding, group: Group, gross: bool) -> Iterator[ProductMargin]:
    for positions, worked in group.worked:
        positions = sorted(positions, key=lambda each: each.series.order)
        if isinstance(worked, FuturesMargin):
            yield _on_rates(run, holding, positions, worked, gross)
        else:
            for portfolio in _portfolios(positions, gross):
                yield _scanned(run, holding, portfolio, positions)


def _portfolios(positions: Sequence[Position], gross: bool) -> list[Sequence[Position]]:
    if not gross:
        return [positions]
    return [
        [position._replace(long=side.long, short=side.short)]
        for position in positions
        for [side] in portfolios([exposure(position)], gross)
    ]


def _on_rates(
    run: MarginRun, holding: Holding, positions: Sequence[Position], worked: FuturesMargin, gross: bool
) -> ProductMargin:
    counted = "every contract, long or short" if gross else "the net over all months"
    steps = [
        figure("standard contracts", _count(worked.contracts), counted),
        _amount("outright", worked.outright, "standard contracts x outright rate"),
        figure("spreads", _count(worked.spreads), "the lesser of the net long months and the net short months"),
        _amount("spread charge", worked.spread, "spreads x spread rate"),
    ]
    return ProductMargin(
        product="future",
        positions=tuple(_position(holding, each, exposure(each)) for each in positions),
        scenarios=(),
        steps=tuple(steps[:2] if gross else steps),
        sources=tuple(position_figures(run.data.published, positions)),
        margin=money(worked.outright + worked.spread),
    )


def _scanned(
    run: MarginRun, holding: Holding, positions: Sequence[Position], of_group: Sequence[Position]
) -> ProductMargin:
    exposures, rates, product = list(map(exposure, positions)), charged(of_group), positions[0].series.product
    worked = scan(exposures, rates.charges)
    worst = list(worked.losses).index(max(worked.losses))
    scenarios = (
        ScenarioLoss(
            number=n + 1,
            price_move=f"{'+' if each.price_move > 0 else ''}{each.price_move}",
            volatility_move=("unchanged", "up", "down")[each.volatility_move],
            weight=int(each.weight * 100),
            loss=money(loss),
            worst=n == worst,
        )
        for n, (each, loss) in enumerate(zip(SCENARIOS, worked.losses, strict=True))
    )
    published = run.data.published
    return ProductMargin(
        product=product,
        positions=tuple(_position(holding, *each) for each in zip(positions, exposures, strict=True)),
        scenarios=tuple(scenarios),
        steps=tuple(_steps(worked, worst, product, rates.charges.minimum_adds_sides)),
        sources=(*charge_figures(published, rates, product), *position_figures(published, positions)),
        margin=money(worked.total),
    )


def _steps(worked: Scanned, worst: int, product: Product, adds_sides: bool) -> Iterator[Figure]:
    yield _amount("scan risk", worked.scan_risk, f"scenario {worst + 1}" if worked.scan_risk else "no scenario loses")
    yield figure("spreads", _count(worked.spreads), "the lesser of the expiries' net long and net short deltas")
    yield _amount("spread charge", worked.spread, "spreads x spread rate")
    if product == "option":
        sides = "short calls + short puts" if adds_sides else "the greater of short calls and short puts"
        yield figure("short options", _count(worked.shorts), sides)
        yield _amount("short option minimum", worked.short_option_minimum, "short options x its rate")
        risk = max(worked.scan_risk + worked.spread, worked.short_option_minimum)
        yield _amount("risk margin", risk, "the greater of scan risk + spread charge, and the minimum")
        yield _amount("mark-to-market", worked.mark_to_market, "(short - long) x price x size")
        yield _amount("margin", worked.total, "risk margin + mark-to-market, and at least 0")


def _position(holding: Holding, position: Position, exposed: Exposure) -> PositionRisk:
    terms, price = position.data.terms, getattr(position.data, "price", None)
    return PositionRisk(
        series=position.series,
        margined_as=None if terms.series == position.series else terms.series,
        long=position.long,
        short=position.short,
        covered=holding.covered.get(position.series, 0),
        size=padded(terms.size, 0),
        scale=_count(exposed.risk.scale),
        delta=None if position.series.is_future else rounded(exact(exposed.risk.delta, WHOLE_DELTA), 4),
        price=price and price.price,
    )


def _client(run: MarginRun, row: MarginRow) -> Iterator[Figure]:
    rate = run.client_rate
    place, how = (NOWHERE, "the usual one") if rate is USUAL_RATE else (run.data.published.place_of(rate), "")
    if row.client_initial is not None and row.client_maintenance is not None:
        yield figure("client initial", f"{row.client_initial:,}", "margin x factor, cut to dollars")
        yield figure("factor", rate.initial_factor, how, place).under()
        yield figure("client maintenance", f"{row.client_maintenance:,}", "client initial x factor, cut to dollars")
        yield figure("factor", rate.maintenance_factor, how, place).under()


def _amount(name: str, cents: Exact, how: str) -> Figure:
    return figure(name, f"{money(cents):,}", how)


def _count(contracts: Exact) -> Decimal:
    return padded(rounded(contracts, 6), 0)

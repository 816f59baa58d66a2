"""Where each rate, array and price of a margin figure came from."""

from collections.abc import Iterator, Sequence

from exdate.domain.inputs.kinds.option_margin_rates import OptionMarginRate
from exdate.domain.market.series import Product
from exdate.projections.explain.figures import Figure, figure
from exdate.projections.margin.groups import Position
from exdate.projections.margin.modelling import ModelInputs
from exdate.projections.margin.published import FileClass, Published
from exdate.projections.margin.risk_data import Charged, Rated


def charge_figures(published: Published, charged: Charged, product: Product) -> Iterator[Figure]:
    source = charged.source
    if isinstance(source, FileClass):
        row, unit = source.row, 10**source.row.exponent
        how = f"{row.code}, in the risk parameter file of {row.date}"
        if row.spread_rate is not None:
            yield figure("spread rate", row.spread_rate * unit, how, source.line(row.spread_line))
        if row.short_option_minimum is not None and product == "option":
            yield figure("minimum rate", row.short_option_minimum * unit, how, source.line(row.minimum_line))
        return
    how, place = f"{source.code}, from {source.date}", published.place_of(source)
    yield figure("spread rate", source.spread_rate, how, place)
    if isinstance(source, OptionMarginRate):
        yield figure("minimum rate", source.short_option_minimum, how, place)


def position_figures(published: Published, positions: Sequence[Position]) -> Iterator[Figure]:
    for rate in dict.fromkeys(each.data.rate for each in positions if isinstance(each.data, Rated)):
        how, place = f"{rate.code}, from {rate.date}", published.place_of(rate)
        yield figure("outright rate", rate.outright_rate, how, place)
        yield figure("spread rate", rate.spread_rate, how, place)
    models: dict[tuple[object, ...], ModelInputs] = {}
    for _, _, _, found in positions:
        if isinstance(found, Rated):
            continue
        series, source = found.terms.series, found.source
        if isinstance(source, ModelInputs):
            models[source.rate, source.close] = source
            (quote, place), name = source.volatility, f"risk array of {series}"
            yield figure(name, "indicative", f"modelled for {found.date}")
            borrowed = "" if quote.series == series else f", of {quote.series}"
            yield figure("volatility", quote.percent, f"percent, on {quote.date}{borrowed}", place).under()
            yield figure("dividends", f"{source.dividends:.2f}", "a share, implied by its expiry's prices").under()
        else:
            yield figure(f"risk array of {series}", "loaded", f"for {found.date}", source)
        if found.price:
            yield figure("price", found.price.price, f"on {found.price.date}", found.price.place).under()
    for model in models.values():
        how, place = f"{model.rate.code}, from {model.rate.date}", published.place_of(model.rate)
        yield figure("price scan", model.rate.price_scan, f"percent; {how}", place)
        yield figure("volatility scan", model.rate.volatility_scan, f"points; {how}", place)
        yield figure("interest rate", model.rate.interest_rate, f"percent; {how}", place)
        yield figure("share's close", model.close.price, f"on {model.close.date}", model.close.place)
        if model.entitlement is not None:
            yield figure("entitlement", model.entitlement, "added to the close in a temporary code")

"""A margin explanation as text."""

from collections.abc import Iterator

from exdate.adapters.output.explanation import figure_lines
from exdate.adapters.output.table import aligned
from exdate.adapters.output.text import wrapped
from exdate.application.queries.margin.explain import MarginExplanation, ProductMargin

INDENT = "  "
COLUMNS = ("series", "long", "short", "covered", "size", "scale", "delta", "price")


def margin_lines(explained: MarginExplanation) -> Iterator[str]:
    row = explained.row
    margin = "is not known" if row.margin is None else f"{row.margin:,}"
    indicative = " (indicative)" if row.basis == "indicative" else ""
    yield wrapped(f"{row.account}: margin {margin}{indicative} on {row.codes} ({row.group}), as of {row.date}")
    if row.missing:
        yield wrapped(f"Missing: {row.missing}", INDENT)
    if explained.gross:
        yield wrapped("Held gross: each side of each series stands alone, and long options give no credit.", INDENT)
    for product in explained.products:
        yield from _product_lines(product)
    if explained.cover or explained.client:
        yield ""
        yield from figure_lines((*explained.cover, *explained.client), INDENT)


def _product_lines(product: ProductMargin) -> Iterator[str]:
    yield f"\n{product.product.capitalize()}s: {product.margin:,}"
    shown = [name for name in COLUMNS if name in COLUMNS[:3] or any(getattr(each, name) for each in product.positions)]
    yield from aligned([[getattr(each, name) for name in shown] for each in product.positions], shown, INDENT)
    for each in product.positions:
        if each.margined_as:
            yield wrapped(f"{each.series} is margined as {each.margined_as}, its terms before the adjustment.", INDENT)
    if product.scenarios:
        yield ""
        scenarios = [
            (s.number, s.price_move, s.volatility_move, f"{s.weight}%", s.loss, "<- worst" if s.worst else "")
            for s in product.scenarios
        ]
        yield from aligned(scenarios, ("scenario", "price, in ranges", "volatility", "weight", "loss", ""), INDENT)
    for figures in (product.steps, product.sources):
        yield ""
        yield from figure_lines(figures, INDENT)

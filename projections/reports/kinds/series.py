"""The listed series, with their sizes and status."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.market.holdings import FLAT
from exdate.domain.market.state import TradingStatus
from exdate.domain.numbers import padded
from exdate.projections.books.holdings import held, open_interest
from exdate.projections.books.market import market_at
from exdate.projections.reports.definition import Definition
from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection, shown_size
from exdate.projections.tables.view import View


class SeriesRow(NamedTuple):
    code: str
    expiry: str
    right: str | None
    strike: Decimal | None
    size: Decimal
    status: TradingStatus
    price: Decimal | None  # a future's latest settlement price
    long: int  # over all accounts, or those asked for
    short: int


def series(view: View, selection: Selection) -> Iterator[SeriesRow]:
    market = market_at(view, selection.codes)
    if selection.accounts is None:
        totals, names = open_interest(view, selection.codes), list(market.sizes)
    else:
        totals = {}
        for _, name, _, long, short in held(view, selection.codes, selection.accounts, ["open"]):
            others_long, others_short = totals.get(name, FLAT)
            totals[name] = others_long + long, others_short + short
        names = list(totals)
    for name in sorted(names, key=lambda each: each.order):
        price, (long, short) = market.prices.get(name), totals.get(name, FLAT)
        yield SeriesRow(
            code=name.code,
            expiry=name.expiry,
            right=name.right,
            strike=name.strike,
            size=shown_size(market.sizes[name]),
            status=market.status(name),
            price=price and padded(price, 2),
            long=long,
            short=short,
        )


REPORT = Definition(
    SeriesRow,
    series,
    layout=Layout("series size status price? long short"),
    page="series size status price? long short",
    summed=("long", "short"),
)

"""Open positions, and the series that are listed."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from typing import Literal, NamedTuple

from exdate.domain.holdings import FLAT
from exdate.domain.market import Market
from exdate.domain.numbers import padded
from exdate.domain.series import series_of
from exdate.projections.holdings import by_account, held, open_interest
from exdate.projections.market import market_at
from exdate.projections.reports.selection import Selection, order_of, shown_size
from exdate.projections.view import View

Status = Literal["trading", "suspended"]  # on the next business day


class PositionRow(NamedTuple):
    date: dt.date
    account: str
    code: str
    expiry: str
    right: str | None
    strike: Decimal | None
    long: int
    short: int
    size: Decimal
    status: Status
    covered: int  # short calls that shares cover


class SeriesRow(NamedTuple):
    code: str
    expiry: str
    right: str | None
    strike: Decimal | None
    size: Decimal
    status: Status
    price: Decimal | None  # a future's latest settlement price
    long: int  # over all accounts, or the one asked for
    short: int


def positions(view: View, selection: Selection) -> Iterator[PositionRow]:
    market, accounts = by_account(view, selection.codes, selection.accounts, selection.from_account)
    terms = {series: (shown_size(size), _status(market, series)) for series, size in market.sizes.items()}
    for account, holding in accounts:
        for series in sorted(holding.open, key=order_of):
            covered = holding.covered.get(series, 0)
            yield PositionRow(view.as_of, account, *series_of(series), *holding.open[series], *terms[series], covered)


def series(view: View, selection: Selection) -> Iterator[SeriesRow]:
    market = market_at(view, selection.codes)
    if selection.account is None:
        totals, names = open_interest(view, selection.codes), list(market.sizes)
    else:
        totals = {row[1]: row[3:] for row in held(view, selection.codes, selection.accounts, ["open"])}
        names = list(totals)
    for name in sorted(names, key=order_of):
        price = market.prices.get(name)
        terms = (shown_size(market.sizes[name]), _status(market, name), price and padded(price, 2))
        yield SeriesRow(*series_of(name), *terms, *totals.get(name, FLAT))


def _status(market: Market, series: str) -> Status:
    code = market.codes.get(series_of(series).contract)
    return "suspended" if code and code.status == "suspended" else "trading"

"""Open positions, and the series that are listed."""

import datetime as dt
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import groupby
from operator import itemgetter
from typing import Literal, NamedTuple

from exdate.domain.holdings import FLAT
from exdate.domain.market import Market
from exdate.domain.numbers import padded
from exdate.domain.series import series_of
from exdate.projections.holdings import held, open_interest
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
    rows: Iterable[tuple[str, str, str, int, int]]
    rows = held(view, selection.codes, selection.accounts, ("open", "cover", "lapsing_cover"))
    if selection.account is None:
        market = market_at(view, selection.codes)
    else:
        rows = list(rows)
        market = market_at(view, series={series for _, series, *_ in rows})
    terms = {series: (shown_size(size), _status(market, series)) for series, size in market.sizes.items()}
    for account, group in groupby(rows, itemgetter(0)):
        of_account = list(group)
        covered = {series: short for _, series, shelf, _, short in of_account if shelf != "open"}
        for _, series, shelf, long, short in sorted(of_account, key=lambda row: order_of(row[1])):
            if shelf == "open":
                parts = series_of(series)
                yield PositionRow(view.as_of, account, *parts, long, short, *terms[series], covered.get(series, 0))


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

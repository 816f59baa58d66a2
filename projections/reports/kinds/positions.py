"""Each account's open positions."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from operator import attrgetter
from typing import NamedTuple

from exdate.domain.market.state import TradingStatus
from exdate.projections.margin.held import Source, closed_source
from exdate.projections.reports.definition import Definition
from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection, shown_size
from exdate.projections.tables.view import View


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
    status: TradingStatus
    covered: int  # short calls that shares cover


def positions(view: View, selection: Selection) -> Iterator[PositionRow]:
    return positions_of(closed_source(view), selection)


def positions_of(source: Source, selection: Selection) -> Iterator[PositionRow]:
    held = source(selection.accounts, selection.from_account, selection.codes)
    day, market, only = held.day, held.market, selection.code
    terms = cache(lambda series: (shown_size(market.sizes[series]), market.status(series)))
    for account, holding in held.accounts:
        for series in sorted(holding.open, key=attrgetter("order")):
            if only is None or series.code == only:
                (code, expiry, right, strike), (long, short) = series.parts, holding.open[series]
                (size, status), covered = terms(series), holding.covered.get(series, 0)
                # By position, since a report may make millions.
                yield PositionRow(day, account, code, expiry, right, strike, long, short, size, status, covered)


REPORT = Definition(
    PositionRow,
    positions,
    ("live",),
    layout=Layout("account series long short size status covered?", "As of {date}"),
    page="account series long short size status covered?",
    summed=("long", "short"),
    resumes_by={"from_account": "account"},
    of_held=positions_of,
)

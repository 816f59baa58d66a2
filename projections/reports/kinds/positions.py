"""Each account's open positions."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.market.state import TradingStatus
from exdate.projections.books.holdings import by_account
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
    market, accounts = by_account(view, selection.codes, selection.accounts, selection.from_account)
    terms = {series: (shown_size(size), market.status(series)) for series, size in market.sizes.items()}
    for account, holding in accounts:
        for series in sorted(holding.open, key=lambda each: each.order):
            covered = holding.covered.get(series, 0)
            yield PositionRow(view.as_of, account, *series.parts, *holding.open[series], *terms[series], covered)


REPORT = Definition(
    PositionRow,
    positions,
    layout=Layout("account series long short size status covered?", "As of {date}"),
    page="account series long short size status covered?",
    resumes_by={"from_account": "account"},
)

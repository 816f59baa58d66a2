"""Use of position limits, reportable positions and breaches."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from exdate.domain.margin.limits import FUTURES_LIMIT, futures_use, options_use
from exdate.domain.market.calendar import ONE_DAY
from exdate.domain.market.series import Series, contract_name
from exdate.domain.numbers import rounded
from exdate.projections.books import inputs
from exdate.projections.books.holdings import by_account, changes, total
from exdate.projections.books.market import code_at
from exdate.projections.reports.definition import Alarm, Definition
from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import Scope, View


class LimitRow(NamedTuple):
    date: dt.date
    account: str
    underlying: str
    product: str
    codes: str
    expiry: str  # a month, or `all`
    side: str  # for options, bullish is long calls + short puts, and bearish is short calls + long puts
    contracts: int
    limit: int | None
    percent: Decimal | None  # of the limit
    status: str  # ok, reportable, breach, or `no limit` where the contract declares none


def limits(view: View, selection: Selection) -> Iterator[LimitRow]:
    return _limits(view, selection.accounts, selection)


def _limits(view: View, among: Scope, selection: Selection) -> Iterator[LimitRow]:
    market, accounts = by_account(view, None, among, selection.from_account)
    reference = inputs.reference(view)

    @cache
    def underlying(contract: str) -> str:
        code = code_at(market, reference, contract)
        assert code is not None, f"{contract} is held, but is no code"
        return code.underlying

    @cache
    def limit_on(stock: str, product: str) -> int | None:
        standard = contract_name(reference.standard_code(product, stock) or "", product)
        declared = (reference.contract(name, view.as_of + ONE_DAY) for name in (standard, *reference.contracts))
        ours = (each for each in declared if each and (each.underlying, each.product) == (stock, product))
        return next((each.position_limit for each in ours if each.position_limit), None)

    for account, holding in accounts:
        classes: defaultdict[tuple[str, str], list[tuple[Series, int, int]]] = defaultdict(list)
        for series, (long, short) in holding.open.items():
            classes[underlying(series.contract), series.product].append((series, long, short))
        for (stock, product), held in sorted(classes.items()):
            if selection.code and all(series.code != selection.code for series, _, _ in held):
                continue
            limit = limit_on(stock, product)
            for use in futures_use(held, limit, view.as_of) if product == "future" else options_use(held, limit):
                codes = {series.code for series, _, _ in held if use.expiry in ("all", series.expiry[:7])}
                percent = rounded(Fraction(100 * use.contracts, use.limit), 1) if use.limit else None
                named = (view.as_of, account, stock, product, " ".join(sorted(codes)))
                yield LimitRow(*named, use.expiry, use.side, use.contracts, use.limit, percent, use.status)


def breaches(view: View) -> Iterator[LimitRow]:
    """Quicker than the whole report: an account that holds less in all than the lowest limit can break none."""
    declared = (each.row.position_limit for versions in inputs.reference(view).contracts.values() for each in versions)
    p, lowest = t.position_changes.c, min([FUTURES_LIMIT, *filter(None, declared)])
    large = changes(view, p.account).where(t.entries.c.kind == "open").group_by(p.account)
    accounts = list(view.connection.scalars(large.having(total(p.long + p.short) > lowest)))
    return (row for row in _limits(view, accounts, Selection()) if row.status == "breach")


REPORT = Definition(
    LimitRow,
    limits,
    layout=Layout("account stock=underlying product expiry side contracts limit %=percent status", "As of {date}"),
    page="account stock=underlying product codes expiry side contracts limit percent status",
    resumes_by={"from_account": "account"},
    alarm=Alarm(lambda row: row.status == "breach", "breach of a limit", "breaches of a limit"),
)

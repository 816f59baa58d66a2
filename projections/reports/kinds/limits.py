"""Use of position limits by owner, reportable positions and breaches."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from exdate.domain.margin.limits import ALL_MONTHS, FUTURES_LIMIT, futures_use, options_use
from exdate.domain.market.calendar import ONE_DAY
from exdate.domain.market.series import Series, contract_name
from exdate.domain.numbers import rounded
from exdate.projections.books import inputs
from exdate.projections.books.holdings import changes, total
from exdate.projections.books.market import code_at
from exdate.projections.margin.held import Memory, Source, closed_source
from exdate.projections.margin.owners import Owners
from exdate.projections.reports.definition import Alarm, Comparison, Definition
from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import Scope, View


class LimitRow(NamedTuple):
    date: dt.date
    account: str  # or several, where an owner's accounts are added up: `A, B`
    underlying: str
    product: str
    codes: str
    expiry: str  # a month, or `all`
    side: str  # for options, bullish is long calls + short puts, and bearish is short calls + long puts
    contracts: int
    limit: int | None
    percent: Decimal | None  # of the limit
    status: str  # ok, reportable, breach, or `no limit` where the contract declares none
    owner: str  # the account itself, unless it declares one
    before: int | None = None  # in a what-if: the contracts without the proposed trades
    difference: int | None = None


def limits(view: View, selection: Selection) -> Iterator[LimitRow]:
    return limits_of(closed_source(view), selection)


def limits_of(source: Source, selection: Selection) -> Iterator[LimitRow]:
    owners = Owners(source.view, source.memory)
    return _limits(source, owners, owners.with_their_others(selection.accounts), selection)


def _limits(source: Source, owners: Owners, among: Scope, selection: Selection) -> Iterator[LimitRow]:
    # An owner's accounts may lie anywhere in the order of accounts.
    held = source(among, "" if owners else selection.from_account)
    market, reference, day = held.market, held.reference, held.day

    @cache
    def underlying(contract: str) -> str:
        code = code_at(market, reference, contract)
        assert code is not None, f"{contract} is held, but is no code"
        return code.underlying

    @cache
    def limit_on(stock: str, product: str) -> int | None:
        standard = contract_name(reference.standard_code(product, stock) or "", product)
        declared = (reference.contract(name, day + ONE_DAY) for name in (standard, *reference.contracts))
        ours = (each for each in declared if each and (each.underlying, each.product) == (stock, product))
        return next((each.position_limit for each in ours if each.position_limit), None)

    for owner, holdings in owners.holdings(held.accounts, selection.from_account):
        classes: defaultdict[tuple[str, str], list[tuple[str, Series, int, int]]] = defaultdict(list)
        for account, holding in holdings:
            for series, (long, short) in holding.open.items():
                classes[underlying(series.contract), series.product].append((account, series, long, short))
        for (stock, product), found in sorted(classes.items()):
            if selection.code and all(series.code != selection.code for _, series, _, _ in found):
                continue
            limit, positions = limit_on(stock, product), [each[1:] for each in found]
            for use in futures_use(positions, limit, day) if product == "future" else options_use(positions, limit):
                counted = [each for each in found if use.expiry in (ALL_MONTHS, each[1].expiry[:7])]
                yield LimitRow(
                    date=day,
                    account=", ".join(sorted({account for account, _, _, _ in counted})),
                    underlying=stock,
                    product=product,
                    codes=" ".join(sorted({series.code for _, series, _, _ in counted})),
                    expiry=use.expiry,
                    side=use.side,
                    contracts=use.contracts,
                    limit=use.limit,
                    percent=rounded(Fraction(100 * use.contracts, use.limit), 1) if use.limit else None,
                    status=use.status,
                    owner=owner,
                )


def breaches(view: View) -> Iterator[LimitRow]:
    """Quicker than the whole report: an owner that holds less in all than the lowest limit can break none."""
    declared = (each.row.position_limit for versions in inputs.reference(view).contracts.values() for each in versions)
    p, lowest, owners = t.position_changes.c, min([FUTURES_LIMIT, *filter(None, declared)]), Owners(view, Memory())
    sizes = changes(view, p.account, total(p.long + p.short)).where(t.entries.c.kind == "open").group_by(p.account)
    contracts: Counter[str] = Counter()
    holders = view.all(sizes)
    for account, count in holders:
        contracts[owners.of(account)] += count
    large = [account for account, _ in holders if contracts[owners.of(account)] > lowest]
    return (row for row in _limits(closed_source(view), owners, large, Selection()) if row.status == "breach")


def _emptied(row: LimitRow) -> LimitRow | None:
    if row.expiry != ALL_MONTHS and (row.limit is None or row.side not in ("long", "short")):
        return None
    if row.limit is None:
        return row._replace(contracts=0)
    return row._replace(contracts=0, percent=Decimal("0.0"), status="ok")


REPORT = Definition(
    LimitRow,
    limits,
    ("live", "what_if"),
    layout=Layout(
        "owner stock=underlying product expiry side before? contracts limit %=percent status", "As of {date}"
    ),
    page="owner account stock=underlying product codes expiry side contracts limit percent status",
    resumes_by={"from_account": "owner"},
    alarm=Alarm(lambda row: row.status == "breach", "breach of a limit", "breaches of a limit"),
    of_held=limits_of,
    comparison=Comparison(
        lambda row: (row.owner, row.underlying, row.product, row.expiry, row.side), "contracts", _emptied
    ),
)

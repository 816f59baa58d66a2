"""Reads back what accounts held, from the changes to their positions."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from sqlalchemy import BigInteger, Select, cast, func, or_, select

from exdate.domain.market.holdings import FLAT, Changes, HoldingKind, Holdings, Position
from exdate.domain.market.series import Series
from exdate.domain.market.state import Market
from exdate.projections.books.market import market_at
from exdate.projections.books.replayed import holdings_from_journal
from exdate.projections.tables import schema as t
from exdate.projections.tables.lookup import Between, known_rows
from exdate.projections.tables.view import Scope, View, within

_p, _e = t.position_changes.c, t.entries.c


def total(column: Any) -> Any:
    return cast(func.sum(column), BigInteger)


def changes(view: View, *columns: Any) -> Select[Any]:
    """The changes known to the view, up to its day."""
    joined = t.position_changes.join(t.entries, _e.id == _p.entry)
    return select(*columns).select_from(joined).where(view.known(t.entries), unindexed(_e.day) <= view.as_of)


def unindexed(column: Any) -> Any:
    """Keeps the planner from starting with a condition that nearly every row meets."""
    return cast(column, column.type)


def held(
    view: View,
    codes: Scope = None,
    accounts: Scope = None,
    kinds: Collection[HoldingKind] | None = None,
    first: str = "",
) -> Iterator[tuple[str, Series, HoldingKind, int, int]]:
    """Account, series, kind, long and short, account by account."""
    long, short = total(_p.long), total(_p.short)
    query = changes(view, _p.account, _e.series, _e.kind, long, short)
    query = query.where(*within(_e.code, codes), *within(_e.kind, kinds), *([_p.account >= first] if first else []))
    query = query.group_by(_p.account, _e.series, _e.kind).having(or_(long != 0, short != 0))
    rows: Iterator[Any] = view.rows(query.order_by(_p.account, _e.series, _e.kind), _p.account, accounts)
    return rows


class Holding(NamedTuple):
    """One account's, by series."""

    open: dict[Series, Position]
    awaiting: dict[Series, Position]
    covered: dict[Series, int]


def by_account(view: View, codes: Scope, accounts: Scope, first: str) -> tuple[Market, Iterator[tuple[str, Holding]]]:
    """With as much of the market as those accounts need."""
    rows: Iterable[tuple[str, Series, HoldingKind, int, int]] = held(view, codes, accounts, first=first)
    if accounts is None:
        market = market_at(view, codes)
    else:
        rows = list(rows)
        market = market_at(view, series={row[1] for row in rows})
    return market, ((account, _holding(group)) for account, group in groupby(rows, itemgetter(0)))


def _holding(rows: Iterable[tuple[str, Series, HoldingKind, int, int]]) -> Holding:
    holding = Holding({}, {}, {})
    for _, series, kind, long, short in rows:
        if kind == "open":
            holding.open[series] = (long, short)
        elif kind == "awaiting":
            holding.awaiting[series] = (long, short)
        else:
            holding.covered[series] = short
    return holding


def holdings_at(view: View, codes: Scope = None, accounts: Scope = None) -> Holdings:
    if view.checked:
        return holdings_from_journal(view, codes, accounts)
    found: defaultdict[tuple[HoldingKind, Series], list[tuple[str, int, int]]] = defaultdict(list)
    for account, series, kind, long, short in held(view, codes, accounts):
        found[kind, series].append((account, long, short))
    return Holdings(Changes(kind, series, *zip(*rows, strict=True)) for (kind, series), rows in found.items())


def open_interest(view: View, codes: Scope = None, kind: HoldingKind = "open") -> dict[Series, Position]:
    """Long and short contracts over all accounts, in each series that is held."""
    query = select(_e.series, total(_e.long), total(_e.short)).where(view.known(t.entries), _e.day <= view.as_of)
    totals = view.all(query.where(_e.kind == kind, *within(_e.code, codes)).group_by(_e.series))
    return {series: (long, short) for series, long, short in totals if long or short}


def open_interest_in(view: View, listed: Iterable[Series]) -> dict[Series, Position]:
    """As `open_interest`, without reading the history of the series that have expired."""
    by_code: defaultdict[str, list[str]] = defaultdict(list)
    for series in listed:
        by_code[series.code].append(str(series))
    totals: dict[Series, Position] = {}
    for names in by_code.values():
        among = Between(min(names), max(names))
        rows = known_rows(view, t.entries, "id day series long short", series=among, kind="open")
        for _, day, series, long, short in rows:
            if day <= view.as_of:
                others_long, others_short = totals.get(series, FLAT)
                totals[series] = others_long + long, others_short + short
    return totals


def holders(view: View, series: Collection[str]) -> set[str]:
    """The accounts that have held any of these series."""
    return {account for (account,) in view.rows(changes(view, _p.account).distinct(), _e.series, series)}

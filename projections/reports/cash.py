"""CCMS cash, posting by posting and as balances."""

import datetime as dt
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from sqlalchemy import Select, func, select

from exdate.domain.events.base import SeriesDecision
from exdate.domain.numbers import dollars
from exdate.domain.problems import BadParameter
from exdate.domain.rows import CLEARING_HOUSE
from exdate.domain.series import series_of
from exdate.projections import tables as t
from exdate.projections.holdings import total, unindexed
from exdate.projections.reports.selection import Selection, order_of
from exdate.projections.view import View

_c, _e = t.cash.c, t.entries.c

GROUPS = ("account", "code", "series", "kind", "date", "value_date")


class CashRow(NamedTuple):
    date: dt.date
    value_date: dt.date
    account: str
    code: str
    expiry: str
    right: str | None
    strike: Decimal | None
    kind: str
    amount: Decimal  # HK$; positive where the account receives
    sequence: int | None  # the event that posted it; None in a dry run


class BalanceRow(NamedTuple):
    """A column that the balances are not summed by is None."""

    account: str | None
    code: str | None
    series: str | None
    kind: str | None
    date: dt.date | None
    value_date: dt.date | None
    amount: Decimal


class ValueDates:
    """A closure that is declared late moves value dates that were already posted."""

    def __init__(self, view: View) -> None:
        m = t.value_date_moves.c
        moves = view.all(select(m.sequence, m.old, m.new).where(view.known(t.value_date_moves)).order_by(m.sequence))
        self._moves = [(at, {old: new for _, old, new in group}) for at, group in groupby(moves, itemgetter(0))]

    def __call__(self, value_date: dt.date, posted: int) -> dt.date:
        for sequence, moves in self._moves:
            if sequence > posted:
                value_date = moves.get(value_date, value_date)
        return value_date


def cash(view: View, selection: Selection) -> Iterator[CashRow]:
    query = _postings(view, selection, _c.date, _c.account, _e.series, _e.kind, _e.sequence, _e.value_date, _c.cents)
    value_dates = ValueDates(view)
    for (date, account), group in groupby(view.rows(query.order_by(_c.date, _c.account)), itemgetter(0, 1)):
        for _, _, series, kind, sequence, due, cents in sorted(group, key=lambda r: (order_of(r[2]), r[3], r[4])):
            yield CashRow(date, value_dates(due, sequence), account, *series_of(series), kind, dollars(cents), sequence)


def balances(view: View, selection: Selection) -> Iterator[BalanceRow]:
    by = balance_columns(selection)[:-1]
    columns = [_c.account if name == "account" else _e[name] for name in by]
    if "value_date" in by:
        yield from _balances_by_value_date(view, selection, by, columns)
        return
    query = _postings(view, selection, *columns, total(_c.cents)).group_by(*columns).order_by(*columns)
    for *keys, cents in view.rows(query):
        yield _balance(by, keys, cents)


def balance_columns(selection: Selection) -> tuple[str, ...]:
    if unknown := [name for name in selection.by if name not in GROUPS]:
        raise BadParameter("by", f"{unknown[0]!r} is none of {', '.join(GROUPS)}")
    return (*dict.fromkeys(selection.by or ("account", "code")), "amount")


def cash_rows_of(decisions: Iterable[SeriesDecision]) -> list[CashRow]:
    """Of decisions that are not in the tables."""
    rows = (
        CashRow(cash.date, cash.value_date, account, *series_of(decision.series), cash.kind, dollars(cents), None)
        for decision in sorted(decisions, key=lambda each: order_of(each.series))
        for cash in decision.cash
        for account, cents in zip(cash.accounts, cash.cents, strict=True)
    )
    return sorted(rows, key=lambda row: (row.date, row.account))


def _balances_by_value_date(
    view: View, selection: Selection, by: tuple[str, ...], columns: list[Any]
) -> Iterator[BalanceRow]:
    # Value dates can move, so the last sum is made here. All postings between two moves move alike.
    m, value_dates, where = t.value_date_moves.c, ValueDates(view), by.index("value_date")
    last_move = select(func.coalesce(func.max(m.sequence), 0)).where(m.sequence < _e.sequence).scalar_subquery()
    era = last_move.label("era")
    sums: dict[tuple[Any, ...], int] = {}
    for *keys, posted, cents in view.rows(
        _postings(view, selection, *columns, era, total(_c.cents)).group_by(*columns, era)
    ):
        keys[where] = value_dates(keys[where], posted)
        sums[tuple(keys)] = sums.get(tuple(keys), 0) + cents
    yield from (_balance(by, key, cents) for key, cents in sorted(sums.items()))


def _balance(by: Iterable[str], keys: Iterable[Any], cents: int) -> BalanceRow:
    values: dict[str, Any] = dict.fromkeys(GROUPS) | dict(zip(by, keys, strict=True))
    return BalanceRow(**values, amount=dollars(cents))


def _postings(view: View, selection: Selection, *columns: Any) -> Select[Any]:
    query = select(*columns).select_from(t.cash.join(t.entries, _e.id == _c.entry)).where(view.known(t.entries))
    if selection.account is None:
        query = query.where(_c.date.between(selection.first_day, view.as_of))
        query = query if selection.clearing_house else query.where(_c.account != CLEARING_HOUSE)
    else:
        # Naming each date lets the key find one account's rows without passing everyone else's.
        earliest = view.connection.scalar(select(func.min(_c.date))) or dt.date.max
        dates = _dates(max(earliest, selection.first_day), view.as_of)
        query = query.where(_c.date.in_(dates), _c.account == selection.account)
    if selection.from_account:
        query = query.where((_c.date > selection.first_day) | (_c.account >= selection.from_account))
    if selection.code:
        query = query.where(unindexed(_e.code) == selection.code)
    return query.where(_e.kind == selection.kind) if selection.kind else query


def _dates(first: dt.date, last: dt.date) -> list[dt.date]:
    return [first + dt.timedelta(days=n) for n in range((last - first).days + 1)]

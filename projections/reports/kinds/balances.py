"""All cash up to the day, by account and code."""

import datetime as dt
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from sqlalchemy import func, select

from exdate.domain.market.series import Series
from exdate.domain.numbers import dollars
from exdate.domain.problems import BadParameter
from exdate.projections.books.cash import ValueDates, postings
from exdate.projections.books.holdings import total
from exdate.projections.reports.definition import Definition
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

_c, _e = t.cash.c, t.entries.c
GROUPS = ("account", "code", "series", "kind", "date", "value_date")


class BalanceRow(NamedTuple):
    """A column that the balances are not summed by is None."""

    account: str | None
    code: str | None
    series: Series | None
    kind: str | None
    date: dt.date | None
    value_date: dt.date | None
    amount: Decimal


def balances(view: View, selection: Selection) -> Iterator[BalanceRow]:
    by = balance_columns(selection)[:-1]
    columns = [_c.account if name == "account" else _e[name] for name in by]
    if "value_date" in by:
        yield from _balances_by_value_date(view, selection, by, columns)
        return
    query = postings(view, selection, *columns, total(_c.cents)).group_by(*columns).order_by(*columns)
    for *keys, cents in view.rows(query):
        yield _balance(by, keys, cents)


def balance_columns(selection: Selection) -> tuple[str, ...]:
    if unknown := [name for name in selection.by if name not in GROUPS]:
        raise BadParameter("by", f"{unknown[0]!r} is none of {', '.join(GROUPS)}")
    return (*dict.fromkeys(selection.by or ("account", "code")), "amount")


def _balances_by_value_date(
    view: View, selection: Selection, by: tuple[str, ...], columns: list[Any]
) -> Iterator[BalanceRow]:
    # Value dates can move, so the last sum is made here. All postings between two moves move alike.
    m, value_dates, where = t.value_date_moves.c, ValueDates(view), by.index("value_date")
    last_move = select(func.coalesce(func.max(m.sequence), 0)).where(m.sequence < _e.sequence).scalar_subquery()
    era = last_move.label("era")
    sums: dict[tuple[Any, ...], int] = {}
    for *keys, posted, cents in view.rows(
        postings(view, selection, *columns, era, total(_c.cents)).group_by(*columns, era)
    ):
        keys[where] = value_dates(keys[where], posted)
        sums[tuple(keys)] = sums.get(tuple(keys), 0) + cents
    yield from (_balance(by, key, cents) for key, cents in sorted(sums.items()))


def _balance(by: Iterable[str], keys: Iterable[Any], cents: int) -> BalanceRow:
    values: dict[str, Any] = dict.fromkeys(GROUPS) | dict(zip(by, keys, strict=True))
    return BalanceRow(**values, amount=dollars(cents))


REPORT = Definition(BalanceRow, balances, ("from_date", "kind", "clearing_house", "by"), pick_columns=balance_columns)

"""All cash up to the day, by account and code, or by clearing house and account type."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from sqlalchemy import Label, func, select

from exdate.domain.inputs.kinds.accounts import Account
from exdate.domain.inputs.rows import CLEARING_HOUSE
from exdate.domain.market.series import Series
from exdate.domain.numbers import dollars
from exdate.domain.problems import BadParameter
from exdate.projections.books.cash import ValueDates, postings
from exdate.projections.books.holdings import total
from exdate.projections.books.inputs import standing
from exdate.projections.reports.definition import Definition
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

_c, _e = t.cash.c, t.entries.c
GROUPS = ("account", "code", "series", "kind", "date", "value_date", "clearing_house", "account_type")
# Futures and options are paid separately. A cash entry goes to neither.
CLEARING_HOUSES = {"future": "HKCC", "option": "SEOCH"}
# These are worked out from a stored column, so their last sum is made here.
_DERIVED_FROM = {"value_date": "value_date", "clearing_house": "series", "account_type": "account"}


class BalanceRow(NamedTuple):
    """A column that the balances are not summed by is None."""

    account: str | None
    code: str | None
    series: Series | None
    kind: str | None
    date: dt.date | None
    value_date: dt.date | None
    amount: Decimal
    clearing_house: str | None = None
    account_type: str | None = None


def balances(view: View, selection: Selection) -> Iterator[BalanceRow]:
    by = balance_columns(selection)[:-1]
    stored = (_DERIVED_FROM.get(name, name) for name in by)
    columns = [
        (_c.account if each == "account" else _e[each]).label(name) for name, each in zip(by, stored, strict=True)
    ]
    if _DERIVED_FROM.keys().isdisjoint(by):
        query = postings(view, selection, *columns, total(_c.cents)).group_by(*columns).order_by(*columns)
        return (_balance(by, keys, cents) for *keys, cents in view.rows(query))
    return _summed_again(view, selection, by, columns)


def balance_columns(selection: Selection) -> tuple[str, ...]:
    if unknown := [name for name in selection.by if name not in GROUPS]:
        raise BadParameter("by", f"{unknown[0]!r} is none of {', '.join(GROUPS)}")
    return (*dict.fromkeys(selection.by or ("account", "code")), "amount")


def _summed_again(
    view: View, selection: Selection, by: tuple[str, ...], columns: Sequence[Label[Any]]
) -> Iterator[BalanceRow]:
    value_dates = ValueDates(view)
    declared = standing(view, Account, keys=selection.accounts) if "account_type" in by else ()
    types: dict[str, str] = {CLEARING_HOUSE: "", **{row.account: row.type for row, _ in declared}}
    if "value_date" in by:
        # All the postings between two moves of value dates move alike.
        m = t.value_date_moves.c
        last_move = select(func.coalesce(func.max(m.sequence), 0)).where(m.sequence < _e.sequence).scalar_subquery()
        columns = [*columns, last_move.label("era")]
    sums: Counter[tuple[object, ...]] = Counter()
    for row in view.rows(postings(view, selection, *columns, total(_c.cents)).group_by(*columns)):
        key: dict[str, object] = dict(zip(by, row, strict=False))
        if "value_date" in key:
            key["value_date"] = value_dates(row.value_date, row.era)
        if "clearing_house" in key:
            key["clearing_house"] = CLEARING_HOUSES[row.clearing_house.product] if row.clearing_house else ""
        if "account_type" in key:
            key["account_type"] = types.get(row.account_type, "individual")
        sums[tuple(key.values())] += row[-1]
    return (_balance(by, key, cents) for key, cents in sorted(sums.items()))


def _balance(by: Iterable[str], keys: Iterable[object], cents: int) -> BalanceRow:
    values: dict[str, Any] = dict.fromkeys(GROUPS) | dict(zip(by, keys, strict=True))
    return BalanceRow(**values, amount=dollars(cents))


REPORT = Definition(
    BalanceRow,
    balances,
    ("from_date", "kind", "clearing_house", "by"),
    pick_columns=balance_columns,
    summed=("amount",),
)

"""Reads back trades: a whole day's from the journal's batches, and a few accounts' from the index."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import Any

from sqlalchemy import ColumnElement, func, select

from exdate.domain.events.inputs import TradesBooked
from exdate.domain.problems import Place
from exdate.domain.series import code_of
from exdate.domain.trades import Trade, Trades
from exdate.projections import stream
from exdate.projections import tables as t
from exdate.projections.inputs import Version
from exdate.projections.view import Scope, View, within

_t = t.trades.c
_TRADE = (_t.id, _t.date, _t.account, _t.series, _t.quantity, _t.price, _t.closing)
_SOURCE = select(t.events.c.source).where(t.events.c.sequence == _t.sequence).scalar_subquery()


def traded_series(view: View, day: dt.date, codes: Scope = None) -> set[str]:
    query = select(t.traded.c.series).where(
        t.traded.c.date == day, view.known(t.traded), *within(t.traded.c.code, codes)
    )
    return set(view.connection.scalars(query.group_by(t.traded.c.series).having(func.sum(t.traded.c.trades) > 0)))


def trade_dates(view: View, *where: ColumnElement[bool]) -> set[dt.date]:
    query = select(t.traded.c.date).where(view.known(t.traded), *where).group_by(t.traded.c.date)
    return set(view.connection.scalars(query.having(func.sum(t.traded.c.trades) > 0)))


def has_trades(view: View) -> bool:
    return bool(view.all(select(t.traded.c.date).limit(1)))


def trades_on(view: View, day: dt.date, codes: Scope = None, accounts: Scope = None) -> list[Trades]:
    if codes is None and accounts is None:
        return list(_whole_day(view, day))
    columns = (_t.id, _t.account, _t.series, _t.quantity, _t.price, _t.closing, _t.line)
    query = select(_t.sequence, _SOURCE, _t.n, *columns).where(_t.date == day, view.standing(t.trades))
    if accounts is None:
        ours = select(t.traded.c.series).where(t.traded.c.date == day, *within(t.traded.c.code, codes))
        query = query.where(_t.series.in_(ours))
    batches: defaultdict[tuple[int, str], list[Any]] = defaultdict(list)
    for row in view.rows(query, _t.account, accounts):
        if codes is None or code_of(row.series) in codes:
            batches[row[0], row[1] or ""].append(row[2:])
    found = []
    for (sequence, file), rows in sorted(batches.items()):
        _, ids, holders, series, quantities, prices, closing, lines = zip(*sorted(rows), strict=True)
        found.append(
            Trades(day, ids, holders, series, quantities, prices, [*map(bool, closing)], lines, file, sequence)
        )
    return found


def trades_of_account(view: View, account: str, dates: Collection[dt.date]) -> list[Trade]:
    query = select(*_TRADE).where(_t.account == account, view.standing(t.trades)).order_by(_t.date, _t.sequence, _t.n)
    return [_trade(row) for row in view.rows(query, _t.date, dates)]


def _trade(row: Any) -> Trade:
    key, date, account, series, quantity, price, closing = row[: len(_TRADE)]
    return Trade(key, date, account, series, quantity, Decimal(price), bool(closing))


def trade_versions(view: View, ids: Collection[str]) -> dict[str, list[Version]]:
    """Every version of these trades, oldest first."""
    query = select(*_TRADE, _SOURCE, _t.line, _t.sequence, _t.superseded).order_by(_t.id, _t.sequence)
    found: defaultdict[str, list[Version]] = defaultdict(list)
    for row in view.rows(query.where(view.known(t.trades)), _t.id, ids):
        trade, (source, line, sequence, superseded) = _trade(row), row[len(_TRADE) :]
        standing = superseded == t.STANDING or superseded > view.sequence
        found[trade.id].append(Version(trade, Place(source or "", line, None, sequence), standing))
    return dict(found)


def _whole_day(view: View, day: dt.date) -> Iterator[Trades]:
    cancelled: defaultdict[int, set[int]] = defaultdict(set)
    if view.all(select(t.traded.c.date).where(t.traded.c.date == day, t.traded.c.trades < 0).limit(1)):
        gone = select(_t.sequence, _t.n).where(_t.date == day, _t.superseded.between(1, view.sequence))
        for sequence, n in view.rows(gone):
            cancelled[sequence].add(n)
    e = t.events.c
    booked = select(e.sequence).where(e.name == TradesBooked.__name__, e.date == day, view.known(t.events))
    for record in stream.records(view.journal, sorted(view.connection.scalars(booked))):
        assert isinstance(record.event, TradesBooked)
        trades = record.event.trades(record.envelope.source or "", record.sequence)
        if dropped := cancelled.get(record.sequence):
            trades = trades.only(n for n in range(len(trades.ids)) if n not in dropped)
        yield trades

"""Reads back trades: a whole day's from the journal's batches, and a few accounts' from the index."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from sqlalchemy import ColumnElement, Select, func, select

from exdate.domain.events.inputs import TradesBooked, TradesCancelled
from exdate.domain.inputs.trades import Trade, Trades
from exdate.domain.market.series import Series, code_of
from exdate.domain.problems import Place
from exdate.projections.books.inputs import Version
from exdate.projections.journal import stream
from exdate.projections.journal.records import Record
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import Scope, View, within

_t, _a = t.trades.c, t.account_trades.c
_TRADE = (_t.id, _t.date, _t.account, _t.series, _t.quantity, _t.price, _t.closing)
_SOURCE = select(t.events.c.source).where(t.events.c.sequence == _t.sequence).scalar_subquery()


def traded_series(view: View, day: dt.date, codes: Scope = None) -> set[Series]:
    query = select(t.traded.c.series).where(
        t.traded.c.date == day, view.known(t.traded), *within(t.traded.c.code, codes)
    )
    return set(view.connection.scalars(query.group_by(t.traded.c.series).having(func.sum(t.traded.c.trades) > 0)))


def trade_dates(view: View, *where: ColumnElement[bool]) -> set[dt.date]:
    query = select(t.traded.c.date).where(view.known(t.traded), *where).group_by(t.traded.c.date)
    return set(view.connection.scalars(query.having(func.sum(t.traded.c.trades) > 0)))


def has_trades(view: View) -> bool:
    return bool(view.all(select(t.traded.c.date).limit(1)))


def of_accounts(*columns: Any) -> Select[Any]:
    """To be narrowed by the date and the account of `account_trades`."""
    return select(*columns).join_from(t.account_trades, t.trades, (_t.id == _a.id) & (_t.sequence == _a.sequence))


def trades_on(view: View, day: dt.date, codes: Scope = None, accounts: Scope = None) -> Iterable[Trades]:
    if accounts is None:
        return _WholeDay(view, day, codes)
    columns = (_t.line, _t.id, _t.account, _t.series, _t.quantity, _t.price, _t.closing)
    query = of_accounts(_t.sequence, _SOURCE, *columns).where(_a.date == day, view.standing(t.trades))
    batches: defaultdict[tuple[int, str], list[Any]] = defaultdict(list)
    for row in view.rows(query, _a.account, accounts):
        if codes is None or row.series.code in codes:
            batches[row[0], row[1] or ""].append(row[2:])
    found = []
    for (sequence, file), rows in sorted(batches.items()):
        lines, ids, holders, series, quantities, prices, closing = zip(*sorted(rows), strict=True)
        found.append(
            Trades(day, ids, holders, series, quantities, prices, [*map(bool, closing)], lines, file, sequence)
        )
    return found


def trades_of_account(view: View, account: str, dates: Collection[dt.date]) -> list[Trade]:
    query = of_accounts(*_TRADE).where(_a.account == account, view.standing(t.trades))
    return [_trade(row) for row in view.rows(query.order_by(_a.date, _t.sequence, _t.line), _a.date, dates)]


def _trade(row: Any) -> Trade:
    key, date, account, series, quantity, price, closing = row[: len(_TRADE)]
    return Trade(key, date, account, series, quantity, Decimal(price), bool(closing))


def trade_versions(view: View, ids: Collection[str]) -> dict[str, list[Version]]:
    """Every version of these trades, oldest first."""
    query = select(*_TRADE, _SOURCE, _t.line, _t.sequence, _t.superseded).order_by(_t.id, _t.sequence)
    found: defaultdict[str, list[Version]] = defaultdict(list)
    for row in view.rows(query.where(view.known(t.trades)), _t.id, ids):
        trade, (source, line, sequence, superseded) = _trade(row), row[len(_TRADE) :]
        found[trade.id].append(Version(trade, Place(source or "", line, None, sequence), view.stands(superseded)))
    return dict(found)


@dataclass(frozen=True)
class _WholeDay:
    """Read batch by batch on each pass, so that a day's trades are never all in memory."""

    view: View
    day: dt.date
    codes: Scope

    def __iter__(self) -> Iterator[Trades]:
        last_cancelled = {
            trade.id: record.sequence
            for record in self._records(t.traded.c.trades < 0)
            if isinstance(record.event, TradesCancelled)
            for trade in record.event.trades
        }
        for record in self._records(t.traded.c.trades > 0):
            assert isinstance(record.event, TradesBooked)
            trades = record.event.trades(record.envelope.source or "", record.sequence)
            if self.codes is not None or (last_cancelled and not last_cancelled.keys().isdisjoint(trades.ids)):
                ours = {name for name in set(trades.series) if self.codes is None or code_of(name) in self.codes}
                standing = (last_cancelled.get(key, 0) < record.sequence for key in trades.ids)
                trades = trades.only(n for n, stands in enumerate(standing) if stands and trades.series[n] in ours)
            yield trades

    def _records(self, sign: ColumnElement[bool]) -> Iterator[Record]:
        c = t.traded.c
        query = select(c.sequence).distinct().where(c.date == self.day, self.view.known(t.traded), sign)
        sequences = self.view.connection.scalars(query.where(*within(c.code, self.codes)))
        return stream.records(self.view.journal, sorted(sequences))

"""Every trade booked: standing, replaced or cancelled."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import groupby
from typing import Any, Literal, NamedTuple

from sqlalchemy import Row, select

from exdate.domain.events.inputs import TradesBooked
from exdate.domain.market.series import Series
from exdate.projections.books.trades import trade_versions
from exdate.projections.journal import stream
from exdate.projections.reports.definition import Definition
from exdate.projections.reports.kinds.events import events_numbered
from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View, within

_t = t.trades.c

TradeStatus = Literal["standing", "replaced", "cancelled"]


class TradeRow(NamedTuple):
    id: str
    date: dt.date
    account: str
    code: str
    expiry: str
    right: str | None
    strike: Decimal | None
    side: str
    quantity: int
    price: Decimal
    open_close: str
    status: TradeStatus
    sequence: int  # the event that booked it
    source: str | None
    line: int | None
    # Of a trade that no longer stands: who replaced or cancelled it, when and why.
    actor: str | None = None
    time: str | None = None  # UTC
    reason: str | None = None

    @property
    def series(self) -> Series:
        return Series.of(self.code, self.expiry, self.right, self.strike)


def trades(view: View, selection: Selection) -> Iterator[TradeRow]:
    """As of an earlier day, it leaves out the trades dated after it. Otherwise those of open days are in."""
    d, last = t.traded.c, view.as_of if view.as_of_given else dt.date.max
    dates = select(d.date).distinct().where(d.date.between(selection.first_day, last), *within(d.code, selection.codes))
    days = sorted(view.connection.scalars(dates.where(view.known(t.traded))))
    return _Rows(view, selection).on(days)


def versions_of_trade(view: View, key: str) -> Iterator[TradeRow]:
    """Every version of the trade with this id, oldest first."""
    return _Rows(view, Selection()).of_id(key)


class _Rows:
    COLUMNS = (_t.date, _t.account, _t.sequence, _t.line, _t.id, _t.series, _t.quantity, _t.price, _t.closing)

    def __init__(self, view: View, selection: Selection) -> None:
        self._view, self._selection = view, selection
        self._event = lru_cache(maxsize=10_000)(lambda sequence: next(events_numbered(view, [sequence])))
        self._replaced_by = lru_cache(maxsize=200)(self._booked_after)

    def on(self, days: list[dt.date]) -> Iterator[TradeRow]:
        view, selection = self._view, self._selection
        query = select(*self.COLUMNS, _t.superseded).where(view.known(t.trades))
        query = query.where(*within(_t.account, selection.accounts)).order_by(_t.account)
        for day in days:
            first = selection.from_account if day == selection.from_date else ""
            rows = view.rows(query.where(_t.date == day, _t.account >= first))
            for _, group in groupby(rows, lambda row: row.account):
                wanted = (row for row in group if selection.code in (None, row.series.code))
                yield from map(self._row, sorted(wanted, key=lambda row: (row.sequence, row.line, row.id)))

    def of_id(self, key: str) -> Iterator[TradeRow]:
        for trade, place, _ in trade_versions(self._view, [key]).get(key, ()):
            booked = (_t.date == trade.date, _t.account == trade.account, _t.sequence == place.sequence, _t.id == key)
            yield from map(self._row, self._view.all(select(*self.COLUMNS, _t.superseded).where(*booked)))

    def _row(self, row: Row[Any]) -> TradeRow:
        found = TradeRow(
            id=row.id,
            date=row.date,
            account=row.account,
            code=row.series.code,
            expiry=row.series.expiry,
            right=row.series.right,
            strike=row.series.strike,
            side="buy" if row.quantity > 0 else "sell",
            quantity=abs(row.quantity),
            price=Decimal(row.price),
            open_close="close" if row.closing else "open",
            status="standing",
            sequence=row.sequence,
            source=self._event(row.sequence).source,
            line=row.line or None,
        )
        if self._view.stands(row.superseded):
            return found
        ended = self._event(row.superseded)
        status: TradeStatus = "replaced" if row.id in self._replaced_by(row.superseded) else "cancelled"
        return found._replace(status=status, actor=ended.actor, time=ended.time, reason=ended.reason)

    def _booked_after(self, ended: int) -> frozenset[str]:
        """A correction cancels trades, and books them again in the next event."""
        event = stream.record(self._view.journal, ended + 1).event
        return frozenset(event.ids if isinstance(event, TradesBooked) else ())


REPORT = Definition(
    TradeRow,
    trades,
    ("from_date",),
    layout=Layout("id account series side quantity price status", "Traded on {date}", "by=actor at=time reason"),
    page="date id account series side quantity price status event=sequence by=actor? time_(UTC)=time? reason?",
    resumes_by={"from_date": "date", "from_account": "account"},
)

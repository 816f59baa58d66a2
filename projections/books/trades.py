"""Reads back trades: from the journal's batches, or for a report on a few accounts from the table."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from decimal import Decimal
from itertools import compress, count
from typing import Any

from sqlalchemy import select

from exdate.domain.events.inputs import TradesBooked, TradesCancelled
from exdate.domain.inputs.trades import Trade, Trades
from exdate.domain.market.series import Series, code_of
from exdate.projections.books.inputs import Version
from exdate.projections.journal import stream
from exdate.projections.tables import schema as t
from exdate.projections.tables.filling.trades import fingerprints, stored_fingerprints
from exdate.projections.tables.lookup import Between, Condition, known_rows
from exdate.projections.tables.view import Scope, View

BATCHES_KEPT = 50  # about 60 MB

_t, _b = t.trades.c, t.trade_batches.c
_TRADE = (_t.id, _t.date, _t.account, _t.series, _t.quantity, _t.price, _t.closing)
_SOURCE = select(t.events.c.source).where(t.events.c.sequence == _t.sequence).scalar_subquery()


def traded_series(view: View, day: dt.date, codes: Scope = None) -> set[Series]:
    return _with_trades(known_rows(view, t.traded, "series sequence trades", date=day, code=codes))


def trade_dates(view: View, codes: Scope = None, **where: Condition) -> set[dt.date]:
    """`where` is on the date and the sequence. Without `codes`, this reads one row for each batch of trades."""
    if codes is None:
        return _with_trades(known_rows(view, t.trade_batches, "date sequence trades", **where))
    return _with_trades(known_rows(view, t.traded, "date series sequence trades", code=codes, **where))


def _with_trades(rows: Iterable[tuple[Any, ...]]) -> set[Any]:
    """The first cells whose rows, by their last cells, book more trades than they cancel."""
    booked: Counter[object] = Counter()
    for row in rows:
        booked[row[0]] += row[-1]
    return set(+booked)


def has_trades(view: View) -> bool:
    return bool(view.all(select(_b.date).limit(1)))


def days_with_ids_from(view: View, prefix: str, days: Collection[dt.date]) -> set[dt.date]:
    """Those on which the ids of some batch all start so."""
    batches = view.rows(select(_b.date, _b.first_id, _b.last_id), _b.date, days)
    return {date for date, first, last in batches if first.startswith(prefix) and last.startswith(prefix)}


def days_with_ids_of_two_forms(view: View, days: Collection[dt.date]) -> set[dt.date]:
    """Those on which some batches have ids that are built from several columns, and others have not."""
    forms = {(date, "/" in first) for date, first in view.rows(select(_b.date, _b.first_id), _b.date, days)}
    return {date for date, built in forms if (date, not built) in forms}


def trades_on(view: View, day: dt.date, codes: Scope = None, accounts: Scope = None) -> Iterable[Trades]:
    if accounts is None:
        return _FromTheJournal(view, day, codes)
    if view.checked:
        return [trades for trades in _FromTheJournal(view, day, codes, accounts) if trades.ids] if accounts else []
    columns = (_t.line, _t.id, _t.account, _t.series, _t.quantity, _t.price, _t.closing)
    query = select(_t.sequence, _SOURCE, *columns).where(_t.date == day, view.standing(t.trades))
    batches: defaultdict[tuple[int, str], list[Any]] = defaultdict(list)
    for row in view.rows(query, _t.account, accounts):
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
    query = select(*_TRADE).where(_t.account == account, view.standing(t.trades))
    return [_trade(row) for row in view.rows(query.order_by(_t.date, _t.sequence, _t.line), _t.date, dates)]


def _trade(row: Any) -> Trade:
    key, date, account, series, quantity, price, closing = row[: len(_TRADE)]
    return Trade(key, date, account, series, quantity, Decimal(price), bool(closing))


def trade_versions(view: View, ids: Collection[str]) -> dict[str, list[Version]]:
    """Every version of these trades, oldest first."""
    wanted = frozenset(ids)
    found: defaultdict[str, list[Version]] = defaultdict(list)
    for envelope, event, _ in stream.records(view.journal, _batches_with(view, wanted)):
        if isinstance(event, TradesBooked):
            trades = event.trades(envelope.source or "", envelope.sequence)
            for n in compress(count(), map(wanted.__contains__, trades.ids)):
                found[trades.ids[n]].append(Version(trades.trade(n), trades.place(n), True))
        elif isinstance(event, TradesCancelled):
            for key in found.keys() & {trade.id for trade in event.trades}:
                found[key] = [version._replace(standing=False) for version in found[key]]
    return dict(sorted(found.items()))


def _batches_with(view: View, ids: Collection[str]) -> list[int]:
    """The events that may book or cancel one of these."""
    if not ids:
        return []
    marks = set(fingerprints(ids))
    near = known_rows(view, t.trade_batches, "sequence", first_id=Between(high=max(ids)), last_id=Between(low=min(ids)))
    batches = known_rows(view, t.trade_ids, "sequence fingerprints", sequence=[sequence for (sequence,) in near])
    return sorted({sequence for sequence, text in batches if not marks.isdisjoint(stored_fingerprints(text))})


@dataclass(frozen=True)
class _FromTheJournal:
    """Read batch by batch on each pass, so that a day's trades are never all in memory."""

    view: View
    day: dt.date
    codes: Scope
    accounts: Scope = None

    def __iter__(self) -> Iterator[Trades]:
        cancelling, booking = self._sequences()
        last_cancelled = {
            trade.id: record.sequence
            for record in stream.records(self.view.journal, cancelling)
            if isinstance(record.event, TradesCancelled)
            for trade in record.event.trades
        }
        for trades in self._booked(booking):
            if self.accounts is not None:
                trades = _only(trades, trades.accounts, frozenset(self.accounts))
            if self.codes is not None:
                trades = _only(
                    trades, trades.series, {name for name in set(trades.series) if code_of(name) in self.codes}
                )
            if last_cancelled and not last_cancelled.keys().isdisjoint(trades.ids):
                trades = _only(
                    trades, trades.ids, {key for key in trades.ids if last_cancelled.get(key, 0) < trades.sequence}
                )
            yield trades

    def _sequences(self) -> tuple[list[int], list[int]]:
        """Of the events that cancel, and of those that book."""
        table = t.trade_batches if self.codes is None else t.traded
        rows = known_rows(self.view, table, "sequence trades", date=self.day, code=self.codes)
        found = sorted({(sequence, trades > 0) for sequence, trades in rows})
        return [at for at, books in found if not books], [at for at, books in found if books]

    def _booked(self, sequences: list[int]) -> Iterator[Trades]:
        """A correction asks for the same day once for each family of codes, so some batches are kept."""
        is_narrow = self.codes is not None or self.accounts is not None
        kept = self.view.checked.trades if self.view.checked and is_narrow else {}
        have = {sequence: kept[sequence] for sequence in sequences if sequence in kept}
        records = stream.records(self.view.journal, [sequence for sequence in sequences if sequence not in have])
        for sequence in sequences:
            if (trades := have.get(sequence)) is None:
                envelope, event, _ = next(records)
                assert isinstance(event, TradesBooked)
                trades = event.trades(envelope.source or "", sequence)
                if is_narrow and len(kept) < BATCHES_KEPT:
                    kept[sequence] = trades
            yield trades


def _only(trades: Trades, column: Sequence[str], wanted: Set[str]) -> Trades:
    return trades.only(compress(count(), map(wanted.__contains__, column)))

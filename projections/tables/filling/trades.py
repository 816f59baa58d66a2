"""Fills `trades` and its indexes."""

import base64
import datetime as dt
import struct
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from exdate.domain.batches import batches
from exdate.domain.events.inputs import TradesBooked, TradesCancelled
from exdate.domain.inputs.trades import Trade
from exdate.domain.market.series import series_of
from exdate.projections.tables import schema as t
from exdate.projections.tables.bulk import Rows
from exdate.projections.tables.view import VALUES_A_QUERY


def book(rows: Rows, event: TradesBooked, sequence: int) -> None:
    count, date = len(event.ids), t.day_number(event.date)
    rows[t.trades].add_columns(
        count,
        id=event.ids,
        sequence=sequence,
        date=date,
        account=event.accounts,
        series=event.series,
        quantity=event.quantities,
        price=event.prices,
        closing=list(map(int, event.closing)) if any(event.closing) or len(event.closing) != count else 0,
        line=event.lines,
    )
    rows[t.account_trades].add_columns(count, date=date, account=event.accounts, id=event.ids, sequence=sequence)
    _count(rows, date, sequence, event.ids, event.series, 1)


def cancel(rows: Rows, event: TradesCancelled, sequence: int) -> None:
    for some in batches((trade.id for trade in event.trades), VALUES_A_QUERY):
        rows[t.trades].supersede(sequence, t.trades.c.id.in_(some))
    by_date: defaultdict[dt.date, list[Trade]] = defaultdict(list)
    for trade in event.trades:
        by_date[trade.date].append(trade)
    for date, trades in by_date.items():
        _count(rows, t.day_number(date), sequence, [each.id for each in trades], [each.series for each in trades], -1)


def fingerprints(ids: Iterable[str]) -> Iterator[int]:
    """Two ids may share one, which costs no more than reading an event in vain."""
    return map(zlib.crc32, (key.encode(errors="surrogatepass") for key in ids))


def stored_fingerprints(text: str) -> tuple[int, ...]:
    packed = base64.b64decode(text)
    return struct.unpack(f"<{len(packed) // 4}I", packed)


def _count(rows: Rows, date: int, sequence: int, ids: Sequence[str], series: Sequence[str], sign: int) -> None:
    for name, trades in Counter(series).items():
        rows[t.traded].add(date=date, series=name, sequence=sequence, code=series_of(name).code, trades=sign * trades)
    rows[t.trade_batches].add(
        date=date,
        sequence=sequence,
        trades=sign * len(ids),
        first_id=min(ids),
        last_id=max(ids),
        fingerprints=base64.b64encode(struct.pack(f"<{len(ids)}I", *fingerprints(ids))).decode(),
    )

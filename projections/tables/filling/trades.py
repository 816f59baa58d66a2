"""Fills `trades`, and the small tables that lead to the events which book them."""

import base64
import datetime as dt
import struct
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat

from exdate.domain.batches import batches
from exdate.domain.events.inputs import TradesBooked, TradesCancelled
from exdate.domain.inputs.trades import Trade
from exdate.domain.market.series import series_of
from exdate.projections.tables import schema as t
from exdate.projections.tables.bulk import Rows
from exdate.projections.tables.view import VALUES_A_QUERY


def book(rows: Rows, event: TradesBooked, sequence: int) -> None:
    date = t.day_number(event.date)
    rows.trades.add_columns(
        event.accounts,
        date=date,
        sequence=sequence,
        line=event.lines,
        id=event.ids,
        series=event.series,
        quantity=event.quantities,
        price=event.prices,
        closing=list(map(int, event.closing)) if any(event.closing) or len(event.closing) != len(event.ids) else 0,
    )
    _count(rows, date, sequence, event.ids, event.series, 1)
    _note_ids(rows, sequence, event.ids)


def cancel(rows: Rows, event: TradesCancelled, sequence: int) -> None:
    by_date: defaultdict[dt.date, list[Trade]] = defaultdict(list)
    for trade in event.trades:
        by_date[trade.date].append(trade)
    c = t.trades.c
    for date, trades in by_date.items():
        for some in batches(sorted(trades, key=lambda trade: trade.account), VALUES_A_QUERY // 2):
            theirs = c.account.in_(sorted({trade.account for trade in some}))
            rows.trades.supersede(sequence, c.date == date, theirs, c.id.in_([trade.id for trade in some]))
        _count(rows, t.day_number(date), sequence, [each.id for each in trades], [each.series for each in trades], -1)
    _note_ids(rows, sequence, [trade.id for trade in event.trades])


def fingerprints(ids: Iterable[str]) -> Iterator[int]:
    """Two ids may share one, which costs no more than reading an event in vain."""
    return map(zlib.crc32, map(str.encode, ids, repeat("utf-8"), repeat("surrogatepass")))


def stored_fingerprints(text: str) -> tuple[int, ...]:
    packed = base64.b64decode(text)
    return struct.unpack(f"<{len(packed) // 4}I", packed)


def _count(rows: Rows, date: int, sequence: int, ids: Sequence[str], series: Sequence[str], sign: int) -> None:
    for name, trades in Counter(series).items():
        rows[t.traded].add(date=date, series=name, sequence=sequence, code=series_of(name).code, trades=sign * trades)
    rows[t.trade_batches].add(date=date, sequence=sequence, trades=sign * len(ids), first_id=min(ids), last_id=max(ids))


def _note_ids(rows: Rows, sequence: int, ids: Sequence[str]) -> None:
    packed = struct.pack(f"<{len(ids)}I", *fingerprints(ids))
    rows[t.trade_ids].add(sequence=sequence, fingerprints=base64.b64encode(packed).decode())

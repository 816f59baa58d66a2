"""Rows that can be finished only beside the others of their table."""

from collections import Counter

from exdate.adapters.tables.cells.memo import Parsed
from exdate.domain.inputs.kinds.share_trades import ShareTrade


def paired(positions: list[Parsed], lines: list[int]) -> tuple[list[Parsed], list[int]]:
    """A gross account's longs and shorts come on two lines, and make one row."""
    rows: list[Parsed] = []
    kept: list[int] = []
    places: dict[object, int] = {}
    for row, line in zip(positions, lines, strict=True):
        n = places.setdefault(row._replace(long=0, short=0), len(rows))
        if n < len(rows) and not (rows[n].long and row.long) and not (rows[n].short and row.short):
            rows[n] = row._replace(long=rows[n].long + row.long, short=rows[n].short + row.short)
        else:
            rows.append(row)
            kept.append(line)
    return rows, kept


def numbered(trades: list[ShareTrade]) -> list[ShareTrade]:
    seen: Counter[object] = Counter()
    for n, trade in enumerate(trades):
        moment = trade.date, trade.time, trade.stock
        seen[moment] += 1
        trades[n] = trade._replace(ordinal=seen[moment])
    return trades

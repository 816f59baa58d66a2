"""Trades stay in columns from the file to the ledger."""

import datetime as dt
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import mul

from exdate.adapters.tables.body import Body
from exdate.domain.inputs.table import futures_price_of_zero
from exdate.domain.inputs.trades import COLUMNS, Trades
from exdate.domain.market.series import series_of

_SIGNS = {"buy": 1, "sell": -1}
_CLOSING = {None: False, "open": False, "close": True}


def read_trades(body: Body) -> list[Trades]:
    """One for each date, in the order of the file."""
    days: dict[dt.date, Trades] = {}
    for lines, values in body.blocks():
        dates = values["date"]
        block = Trades(
            dates[0],
            values["id"],
            values["account"],
            values["series"],
            list(map(mul, values["quantity"], map(_SIGNS.__getitem__, values["side"]))),
            values["price"],
            list(map(_CLOSING.__getitem__, values["open_close"])),
            lines,
        )
        for part in _by_date(block, dates, _free_futures(body, block)):
            if part.date not in days:
                days[part.date] = Trades(part.date, [], [], [], [], [], [], array("i"), body.file)
            for column in COLUMNS:
                getattr(days[part.date], column).extend(getattr(part, column))
    return list(days.values())


def _free_futures(body: Body, block: Trades) -> set[int]:
    """Refuses each futures trade at a price of zero."""
    if "0.00" not in block.prices:
        return set()
    refused = [n for n, price in enumerate(block.prices) if price == "0.00" and series_of(block.series[n]).is_future]
    for n in refused:
        body.refuse(block.lines[n], [futures_price_of_zero("price")])
    return set(refused)


def _by_date(block: Trades, dates: Sequence[dt.date], refused: set[int]) -> Iterator[Trades]:
    if not refused and dates.count(block.date) == len(dates):
        yield block
        return
    rows = defaultdict(list)
    for n, date in enumerate(dates):
        if n not in refused:
            rows[date].append(n)
    for date, kept in rows.items():
        yield block.only(kept)._replace(date=date)

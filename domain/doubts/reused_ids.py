"""A correction that is another trade under the same id."""

from collections.abc import Collection, Iterable, Iterator
from itertools import compress

from exdate.domain.doubts.doubt import Doubt, Source
from exdate.domain.inputs.trades import Trade, Trades
from exdate.domain.market.reference import Reference


def other_trades(replaced: Collection[Trade], booked: Iterable[Trades], reference: Reference) -> Iterator[Doubt]:
    """A correction that keeps nothing but the id erases one trade for another."""
    known = {trade.id: trade for trade in replaced}
    for trades in booked if known else ():
        for n in compress(range(len(trades.ids)), map(known.__contains__, trades.ids)):
            old, new = known[trades.ids[n]], trades.trade(n)
            if old.date != new.date and old.account != new.account and old.series != new.series:
                contract = reference.contract(old.series.contract)
                yield Doubt(
                    "another_trade",
                    new.date,
                    f"the correction of trade {new.id} changes its date, account and series at once: {_told(old)} "
                    f"becomes {_told(new)}. If this is another trade, it erases the first, and needs an id of its own",
                    subject=new.id,
                    at_stake=abs(old.quantity) * old.price * contract.size if contract and contract.size else None,
                    doubted=(Source(Trade.__name__, new.id, trades.place(n)),),
                    codes=(old.series.code, new.series.code),
                    accounts=(old.account, new.account),
                )


def _told(trade: Trade) -> str:
    side = "purchase" if trade.quantity > 0 else "sale"
    return f"{trade.account}'s {side} of {abs(trade.quantity):,} {trade.series} at {trade.price} on {trade.date}"

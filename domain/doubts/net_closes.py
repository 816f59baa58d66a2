"""A trade that says `close` for more than its net account holds."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress

from exdate.domain.close.day import Overclosed
from exdate.domain.doubts.doubt import MOST_CITED, Doubt, Source
from exdate.domain.doubts.review import Review
from exdate.domain.inputs.rows import Sourced
from exdate.domain.inputs.trades import Trade
from exdate.domain.market.series import Series, series_of

MOST_NAMED = 3  # trades, and related series


def closes_on_net_accounts(review: Review) -> Iterator[Doubt]:
    overclosed = {(each.series, each.account, each.sold): each for each in review.day.overclosed}
    said: defaultdict[Overclosed, list[Sourced[Trade]]] = defaultdict(list)
    for trades in review.day.inputs.trades if overclosed else ():
        for n in compress(range(len(trades.ids)), trades.closing):
            if each := overclosed.get((series_of(trades.series[n]), trades.accounts[n], trades.quantities[n] < 0)):
                said[each].append(Sourced(trades.trade(n), trades.place(n)))
    listed = review.day.holdings.series() if said else []
    for each, rows in said.items():
        series, side, other = each.series, *(("long", "short") if each.sold else ("short", "long"))
        ids = ", ".join(row.id for row, _ in rows[:MOST_NAMED]) + (", ..." if len(rows) > MOST_NAMED else "")
        excess = each.contracts - each.held
        yield Doubt(
            "close_on_net_account",
            review.date,
            f"{f'trade {ids} says' if len(rows) == 1 else f'trades {ids} say'} `close` for {each.contracts:,} of "
            f"{series}, but {each.account} is {side} {each.held:,}, so {excess:,} {other} would be opened"
            f"{_related(review, each, side, listed)}",
            subject=f"{series} {side} of {each.account}",
            at_stake=excess * review.size(series) * rows[-1].row.price,
            doubted=tuple(map(Source.of, reversed(rows[-MOST_CITED:]))),
            codes=(series.code,),
            accounts=(each.account,),
        )


def _related(review: Review, closed: Overclosed, side: str, listed: Sequence[Series]) -> str:
    """What the account does hold on that share: the same month in another code first."""
    day, series = review.day, closed.series
    stock = day.code_of_listed(series).underlying
    held = {
        other: contracts
        for other in listed
        if other != series
        and other.right == series.right
        and (contracts := day.holdings.of(other).get(closed.account, (0, 0))[0 if closed.sold else 1])
        and day.code_of_listed(other).underlying == stock
    }
    likely = sorted(held, key=lambda other: (other.expiry != series.expiry, other.code == series.code))[:MOST_NAMED]
    return f". It is {side} {', '.join(f'{held[other]:,} of {other}' for other in likely)}" if likely else ""

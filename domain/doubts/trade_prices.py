"""A trade's price, held against the day's settlement price or the option's intrinsic value."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import compress
from operator import gt, lt, or_
from typing import NamedTuple

from exdate.domain.close.options import intrinsic_value, strike_of
from exdate.domain.doubts.doubt import MOST_CITED, Doubt, Source, distance, found_in
from exdate.domain.doubts.futures_prices import mark_sources
from exdate.domain.doubts.review import Review
from exdate.domain.events.clearing import Mark
from exdate.domain.inputs.rows import Sourced
from exdate.domain.inputs.trades import Trade, Trades
from exdate.domain.market.series import Series, series_of
from exdate.domain.numbers import LARGEST_FIGURE, MICROS_A_UNIT, counted, micros, micros_in

MOST_NAMED = 3  # trades of one series and day that each have a doubt of their own; more share one
NO_LIMIT = LARGEST_FIGURE * MICROS_A_UNIT


class Range(NamedTuple):
    """The prices that are not doubted, in millionths."""

    low: int = 0
    high: int = NO_LIMIT


@dataclass
class _Outside:
    """Trades of one series. All are counted, and the first few kept."""

    first: list[Sourced[Trade]] = field(default_factory=list)
    last: Source | None = None
    count: int = 0
    off: Decimal = Decimal(0)  # contracts x their distance from the fair price
    accounts: set[str] = field(default_factory=set)


def trade_prices(review: Review, batches: Iterable[Trades] | None = None) -> Iterator[Doubt]:
    """Of these trades, or else of those that the close cleared, which are read again only if one is out of range."""
    ranges: dict[str, Range] = {}
    if batches is None:
        ranges = {series: _range(review, series) for series in review.day.price_ranges}
        traded = review.day.price_ranges.items()
        if all(ranges[series].low <= low and high <= ranges[series].high for series, (low, high) in traded):
            return
    # Trades that were doubted before are kept apart, so that a later one of the series is doubted alone.
    outside: defaultdict[tuple[Series, bool], _Outside] = defaultdict(_Outside)
    for trades in review.day.inputs.trades if batches is None else batches:
        ranges |= {name: _range(review, series_of(name)) for name in set(trades.series) - ranges.keys()}
        for n in _out_of_range(trades, ranges):
            trade = trades.trade(n)
            told = review.evidence.last_raised(f"trade_price {review.date} {trade.series}", review.date)
            found = outside[trade.series, trades.sequence < told]
            found.count += 1
            found.off += abs(trade.quantity) * abs(trade.price - _fair_price(review, trade.series))
            found.accounts.add(trade.account)
            found.last = Source(Trade.__name__, trade.id, trades.place(n))
            if len(found.first) < MOST_CITED:
                found.first.append(Sourced(trade, trades.place(n)))
    for (series, _), found in outside.items():
        yield from _price_doubts(review, series, found)


def _out_of_range(trades: Trades, ranges: dict[str, Range]) -> Iterator[int]:
    prices = list(map(micros_in, trades.prices))
    lows, highs = ({name: each[side] for name, each in ranges.items()} for side in (0, 1))
    below = map(lt, prices, map(lows.__getitem__, trades.series))
    above = map(gt, prices, map(highs.__getitem__, trades.series))
    return compress(range(len(prices)), map(or_, below, above))


def _share_close(review: Review, series: Series) -> Decimal | None:
    code = review.day.code(series.contract)
    close = code and review.close(code.underlying)
    return close.row.price if close else None


def _mark(review: Review, series: Series) -> Mark | None:
    settled = review.settled.get(series)
    return settled.mark if settled else None


def _fair_price(review: Review, series: Series) -> Decimal:
    """A future's settlement price, or an option's intrinsic value. 0 where it is not known."""
    if mark := _mark(review, series):
        return mark.price
    close = _share_close(review, series)
    if close and series.is_future:  # one that nobody holds overnight is closed without a price
        return Decimal(0) if review.day.book.forecast else close
    return intrinsic_value(series, close) if close else Decimal(0)


def _most_worth(review: Review, option: Series) -> Decimal | None:
    return _share_close(review, option) if option.right == "C" else strike_of(option)


def _range(review: Review, series: Series) -> Range:
    fair, limits = micros(_fair_price(review, series)), review.limits
    if series.is_future:
        room = int(fair * limits.trade_price / 100)
        return Range(fair - room, fair + room) if fair else Range()
    most = _most_worth(review, series)
    least = fair - int(fair * (100 - limits.intrinsic_value) / 100)
    return Range(max(least, 1), micros(most) if most else NO_LIMIT)


def _price_doubts(review: Review, series: Series, found: _Outside) -> Iterator[Doubt]:
    fair, size, against = _fair_price(review, series), review.size(series), _price_sources(review, series)

    def doubt(each: Sourced[Trade]) -> Doubt:
        trade = each.row
        return Doubt(
            "trade_price",
            review.date,
            f"trade {trade.id} of {trade.account} in {series} is at {trade.price}"
            f"{_held_against(review, trade, fair, found_in(against))}",
            subject=series,
            at_stake=abs(trade.quantity * (trade.price - fair)) * size or None,
            doubted=(Source.of(each),),
            against=against,
            codes=(series.code,),
            accounts=(trade.account,),
        )

    if found.count <= MOST_NAMED or found.last is None:
        yield from map(doubt, found.first)
        return
    first = doubt(found.first[0])
    yield first._replace(
        finding=f"{first.finding}, and {counted(found.count - 1, 'more trade')} of that series and day are as doubtful",
        at_stake=found.off * size or None,
        doubted=tuple(dict.fromkeys((*map(Source.of, found.first), found.last))),
        accounts=tuple(sorted(found.accounts)),
    )


def _price_sources(review: Review, series: Series) -> tuple[Source, ...]:
    if mark := _mark(review, series):
        return mark_sources(review, series, mark)
    code = review.day.code(series.contract)
    return (Source.of(close),) if code and (close := review.close(code.underlying)) else ()


def _held_against(review: Review, trade: Trade, fair: Decimal, where: str) -> str:
    series = trade.series
    if series.is_future:
        what = "settlement price" if _mark(review, series) else "share's close"
        return f", {distance(trade.price, fair)} the {what} of {review.date}, {fair}{where}"
    close = f"the share's close of {_share_close(review, series)}{where}"
    if trade.price < fair:
        return f", {distance(trade.price, fair)} its intrinsic value of {fair} at {close}"
    if not trade.price:
        return ", so no premium moves"
    return f", more than {close if series.right == 'C' else 'its strike'}, which is the most that it can be worth"

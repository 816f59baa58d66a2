"""A share's close, quote or trade that the day's money rests on, held against its neighbours.

A book of options has no future to hold a close against, and one wrong reading hardly moves a mean.
"""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from statistics import median_low

from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.doubts.actions import automatched, shares_entitled
from exdate.domain.doubts.doubt import Doubt, Source, distance, found_in, is_far
from exdate.domain.doubts.review import Review
from exdate.domain.events.clearing import OptionsCashSettled, OptionsExercised, OptionsLapsed
from exdate.domain.events.corporate import EntitlementEstimated, EntitlementValued, RatioFixed
from exdate.domain.inputs.kinds.share_prices import SharePrice
from exdate.domain.inputs.kinds.share_quotes import ShareQuote
from exdate.domain.inputs.rows import Sourced
from exdate.domain.market.series import code_of
from exdate.domain.numbers import counted


def share_prices(review: Review) -> Iterator[Doubt]:
    yield from _closes(review)
    yield from _opens(review)
    yield from _cash_offers(review)
    yield from _quotes(review)
    yield from _share_trades(review)


def _closes(review: Review) -> Iterator[Doubt]:
    day = review.day
    shares: defaultdict[str, Decimal] = defaultdict(Decimal)
    codes: defaultdict[str, set[str]] = defaultdict(set)
    for each in day.decisions:
        if isinstance(each, OptionsExercised) and each.close:
            stock, moved = each.stock, [each.series.code]
            shares[stock] += each.size * sum(row.exercised + row.automatic + row.assigned for row in each.contracts)
        elif isinstance(each, OptionsLapsed) and not isinstance(each, OptionsCashSettled):
            stock, moved = day.code_of_listed(each.series).underlying, [each.series.code]
            shares[stock] += review.shares_held(each.series)
        elif isinstance(each, RatioFixed) and each.progress and "S" in each.progress.figures:
            action = day.actions[each.action]
            stock, moved = action.underlying, list(map(code_of, action.contracts))
            shares[stock] += review.shares_moved(action.id)
        else:
            continue
        codes[stock].update(moved)
    for stock, held in shares.items():
        close = review.close(stock)
        earlier = close and review.earlier_close(stock)
        if close and earlier and is_far(close.row.price, earlier.row.price, review.limits.share_price):
            what = f"the close of {stock} on {review.date}"
            yield _against_close(review, what, close.row.price, Source.of(close), earlier, held, codes[stock])


def _opens(review: Review) -> Iterator[Doubt]:
    """Too high an open gives an estimate of 0, which no future's price contradicts."""
    for each in review.decided(EntitlementEstimated):
        action = review.day.actions[each.action]
        if isinstance(action, SpinOff) and action.estimate_from == "open" and each.ex_price:
            opened = review.evidence.share_price(action.underlying, review.date, "open")
            close = review.close(action.underlying)
            if opened and close and is_far(opened.row.price, close.row.price, review.limits.share_price):
                codes = {leg.via for _, leg in action.legs if leg.via}
                held = (review.shares_held(series) for series in review.settled if series.code in codes)
                what = f"the open of {action.underlying} on {review.date}"
                doubt = _against_close(review, what, opened.row.price, Source.of(opened), close, Decimal(0), codes)
                estimate = max((each.eve_close or 0) - close.row.price, Decimal(0))
                yield doubt._replace(at_stake=abs(each.estimate - estimate) * sum(held))


def _cash_offers(review: Review) -> Iterator[Doubt]:
    by_action: defaultdict[str, list[OptionsCashSettled]] = defaultdict(list)
    for each in review.decided(OptionsCashSettled):
        by_action[each.action].append(each)
    for key, settled in by_action.items():
        action, price = review.day.actions[key], settled[0].cash_price
        close = review.close(action.underlying, action.first_day(review.day.calendar))
        if close and is_far(price, close.row.price, review.limits.share_price):
            held = sum((review.shares_held(each.series) for each in settled), Decimal(0))
            codes = {each.series.code for each in settled}
            yield _against_close(
                review, f"the cash price of {key}", price, review.action_source(key), close, held, codes
            )


def _against_close(
    review: Review,
    what: str,
    price: Decimal,
    source: Source,
    close: Sourced[SharePrice],
    shares: Decimal,
    codes: set[str],
) -> Doubt:
    against = (Source.of(close),)
    return Doubt(
        "share_price",
        review.date,
        f"{what}, {price}, is {distance(price, close.row.price)} the close of {close.row.date}, "
        f"{close.row.price}{found_in(against)}",
        subject=source.key,
        at_stake=abs(price - close.row.price) * shares,
        doubted=(source,),
        against=against,
        codes=tuple(sorted(codes)),
    )


def _quotes(review: Review) -> Iterator[Doubt]:
    read = defaultdict(list)
    for series, each in review.settled.items():
        if each.mark and each.mark.basis == "readings":
            read[each.mark.source, each.mark.date].append(series)
    for (stock, date), group in read.items():
        quotes, close = review.evidence.rows(ShareQuote, date, stock), review.close(stock, date)
        middle = median_low(row.bid for row, _ in quotes)
        readings = [(f"{row.time:%H:%M} bid", row.bid, Source.of(Sourced(row, place))) for row, place in quotes]
        readings += [(f"{row.time:%H:%M} ask", row.ask, Source.of(Sourced(row, place))) for row, place in quotes]
        readings += [("close", close.row.price, Source.of(close))] if close else []
        for what, price, source in readings:
            if is_far(price, middle, review.limits.share_price):
                weight = len(quotes) + 1 if what == "close" else 2 * (len(quotes) + 1)
                yield Doubt(
                    "share_price",
                    review.date,
                    f"the {what} of {stock} on {date}, {price}, is {distance(price, middle)} that day's median bid, "
                    f"{middle}, and counts in the final settlement price of {group[0]}",
                    subject=f"{stock} {what}",
                    at_stake=abs(price - middle) / weight * sum(map(review.shares_held, group)),
                    doubted=(source,),
                    codes=tuple(series.code for series in group),
                )


def _share_trades(review: Review) -> Iterator[Doubt]:
    for valued in review.decided(EntitlementValued):
        action = review.day.actions[valued.action]
        if not (isinstance(action, SpinOff) and action.spun_off and valued.basis == "share_trades"):
            continue
        trades = automatched(review, action, action.spun_off)
        middle, shares = median_low(row.price for row, _ in trades), sum(row.quantity for row, _ in trades)
        if far := [each for each in trades if is_far(each.row.price, middle, review.limits.share_price)]:
            row, off = far[0].row, sum(((row.price - middle) * row.quantity for row, _ in far), Decimal(0))
            yield Doubt(
                "share_price",
                review.date,
                f"the {row.time} trade in {row.stock} is at {row.price}, {distance(row.price, middle)} that day's "
                f"median, {middle}, and counts in the VWAP of {action.id}"
                + (f" with {counted(len(far) - 1, 'more trade')} as far out" if far[1:] else ""),
                subject=f"{row.stock} trades",
                at_stake=abs(off) / Decimal(shares) * action.entitlement_ratio * shares_entitled(review, action),
                doubted=tuple(map(Source.of, dict.fromkeys((far[0], far[-1])))),
                codes=tuple(dict.fromkeys(map(code_of, action.contracts))),
            )

"""A corporate action's entitlement, ratio and published terms."""

from collections.abc import Iterator
from decimal import Decimal

from exdate.domain.actions import Action
from exdate.domain.actions.kinds.special_dividend import SpecialDividend
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.terms import Figures
from exdate.domain.close.adjustment import adjusted_terms
from exdate.domain.close.legs import action_on_the_parent
from exdate.domain.doubts.doubt import Doubt, DoubtName, Source, distance, found_in, is_far
from exdate.domain.doubts.review import Review
from exdate.domain.events.corporate import EntitlementSettled, EntitlementValued, RatioFixed, SeriesAdjusted
from exdate.domain.inputs.kinds.share_trades import ShareTrade
from exdate.domain.inputs.rows import Sourced
from exdate.domain.market.series import code_of
from exdate.domain.market.state import ActionState
from exdate.domain.numbers import rounded
from exdate.domain.problems import Missing

OUT_OF_SCALE = 5  # times: nearer to a moved decimal point than to any miss of the market


def actions(review: Review) -> Iterator[Doubt]:
    for valued in review.decided(EntitlementValued):
        action = review.day.actions[valued.action]
        if isinstance(action, SpinOff) and valued.vwap:
            yield from _published_vwaps(review, action)
            yield from _entitlement(review, action, valued)
    for fixed in review.decided(RatioFixed):
        if fixed.progress and fixed.progress.ratio:
            yield from _ratio(review, review.day.actions[fixed.action], fixed.progress)
    for adjusted in review.decided(SeriesAdjusted):
        yield from _published_terms(review, adjusted)
    yield from _out_of_step(review)


def ratio_sources(review: Review, action: Action) -> tuple[Source, ...]:
    """Its terms, and the share prices that its formula may read."""
    eve = action.first_day(review.day.calendar)
    prices = [review.close(stock, eve) for stock in action.stocks]
    if isinstance(action, SpinOff) and action.listing_date:
        prices += (review.evidence.share_price(stock, action.listing_date, "vwap") for stock in action.stocks)
    state = review.day.market.actions.get(action.id)
    used = {*state.figures.values(), state.vwap} if state else set()
    if state and action.ratio and review.date == eve:
        used.update((_figures_now(review, action, state) or {}).values())
    is_out_of_step = any(each.action == action.id for each in review.day.out_of_step)
    read = (each for each in prices if each and (is_out_of_step or each.row.price in used))
    return (review.action_source(action.id), *map(Source.of, read))


def automatched(review: Review, action: SpinOff, stock: str) -> list[Sourced[ShareTrade]]:
    trades = review.evidence.rows(ShareTrade, review.date, stock)
    return [each for each in trades if each.row.quantity and each.row.trade_type in action.vwap_trade_types]


def shares_entitled(review: Review, action: Action) -> Decimal:
    settled = (each for each in review.decided(EntitlementSettled) if each.action == action.id)
    expired = (each.size * abs(a - b) for each in settled for a, b in zip(each.long, each.short, strict=True))
    return review.shares_moved(action.id) + sum(expired)


def _doubt(review: Review, name: DoubtName, action: Action, subject: str, finding: str, stake: Decimal) -> Doubt:
    codes = tuple(dict.fromkeys(map(code_of, action.contracts)))
    return Doubt(name, review.date, finding, f"{action.id} {subject}", stake, codes=codes)


def _published_vwaps(review: Review, action: SpinOff) -> Iterator[Doubt]:
    for stock in action.stocks if action.method == "vwap" else action.stocks[1:]:
        published, trades = review.evidence.share_price(stock, review.date, "vwap"), automatched(review, action, stock)
        if not (published and trades):
            continue
        vwap, shares = published.row.price, sum(row.quantity for row, _ in trades)
        computed = rounded(sum(row.price * row.quantity for row, _ in trades) / Decimal(shares), 4)
        if is_far(vwap, computed, review.limits.vwap):
            finding = (
                f"the published VWAP of {stock}, {vwap}, is {distance(vwap, computed)} that of its loaded share "
                f"trades, {computed} ({trades[0].place.file}), and {action.id} uses it"
            )
            stake = abs(vwap - computed) * action.entitlement_ratio * shares_entitled(review, action)
            doubt = _doubt(review, "entitlement", action, f"VWAP of {stock}", finding, stake)
            yield doubt._replace(doubted=(Source.of(published),), against=(Source.of(trades[-1]),))


def _entitlement(review: Review, action: SpinOff, valued: EntitlementValued) -> Iterator[Doubt]:
    estimate = valued.progress.estimate if valued.progress else None
    close = review.close(action.underlying, action.first_day(review.day.calendar))
    if estimate is None or close is None:
        return
    off, stock = abs(valued.entitlement - estimate), action.spun_off or ""
    smaller, larger = sorted((valued.entitlement, estimate))
    limits = review.limits
    limit = min(limits.entitlement, limits.entitlement_scale) if larger > OUT_OF_SCALE * smaller else limits.entitlement
    if off * 100 > limit * close.row.price:
        published = review.evidence.share_price(stock, review.date, "vwap")
        ex_price = review.evidence.share_price(action.underlying, action.ex_date, action.estimate_from)
        against = (review.action_source(action.id), *map(Source.of, filter(None, (close, ex_price))))
        finding = (
            f"the entitlement of {action.id} is {valued.entitlement} ({valued.entitlement_ratio} x the VWAP of "
            f"{valued.vwap}), against an estimate of {estimate}. They differ by "
            f"{rounded(off * 100 / close.row.price, 1)}% of the eve's close, {close.row.price}{found_in(against)}"
        )
        vwap = Source.of(published) if published else Source.of(automatched(review, action, stock)[-1])
        doubt = _doubt(review, "entitlement", action, "estimate", finding, off * shares_entitled(review, action))
        yield doubt._replace(doubted=(vwap,), against=against)


def _figures_now(review: Review, action: Action, state: ActionState) -> Figures | None:
    """An applied ratio keeps the figures that it had, but the eve's close may have come or changed since."""
    if isinstance(action, SpinOff):
        return None if state.computed_ratio is None else state.figures
    try:
        return action.figures(review.day.share_price, review.date)
    except Missing:
        return None


def _ratio(review: Review, action: Action, state: ActionState) -> Iterator[Doubt]:
    figures = _figures_now(review, action, state)
    published, close = action.ratio, (figures or {}).get("S")
    computed = None if figures is None else action.computed_ratio(figures)
    if published and figures is not None and computed is not None:
        floored = action.model_copy(update={"ratio": None}).floored(computed)[0]
        if not all(is_far(published, each, review.limits.ratio) for each in (computed, floored)):
            return
        finding = (
            f"{action.id}: the published ratio {published} is used, but {action.workings(figures)} gives {computed}"
        )
        # Every later move of the price is paid on a size that is out by this much.
        stake = abs(published - floored) * review.value_moved(action.id)
    elif isinstance(action, SpecialDividend) and close and not action.announcement_close:
        if action.special_dividend * 100 >= review.limits.small_dividend * close:
            return
        finding = (
            f"the special dividend of {action.id}, {action.special_dividend}, is "
            f"{rounded(action.special_dividend * 100 / close, 2)}% of the eve's close of {close}, "
            "and HKEX adjusts only from 2%"
        )
        stake = action.special_dividend * review.shares_moved(action.id)
    else:
        return
    terms, *prices = ratio_sources(review, action)
    doubt = _doubt(review, "ratio", action, "ratio", finding + found_in(prices), stake)
    yield doubt._replace(doubted=(terms,), against=tuple(prices))


def _published_terms(review: Review, adjusted: SeriesAdjusted) -> Iterator[Doubt]:
    day, action = review.day, review.day.actions[adjusted.action]
    state = day.market.actions.get(action.id)
    if not (state and state.ratio) or action_on_the_parent(day, action) or adjusted.to_contract in day.book.unsure:
        return
    published = {key: row for each in adjusted.actions for key, row in day.reference.published.get(each, {}).items()}
    for line in (line for line in adjusted.adjustments if line.published and line.series in published):
        if day.book.forecast and line.series.is_future and line.series not in day.prices:
            continue
        price, size = adjusted_terms(line.old_price, line.old_size, adjusted.ratio, state.size_divisor)
        limit = review.limits.published_terms
        if price and (is_far(line.new_price, price, limit) or is_far(line.new_size, size, limit)):
            finding = (
                f"the published terms of {line.series} are a price of {line.new_price} and a size of {line.new_size}, "
                f"but the ratio of {action.id}, {adjusted.ratio}, gives {price} and {size}"
            )
            contracts = review.shares_held(line.series) / line.old_size
            stake = abs(line.new_price * line.new_size - price * size) * contracts
            doubt = _doubt(review, "ratio", action, line.series, finding, stake)
            yield doubt._replace(doubted=(Source.of(published[line.series]),), against=ratio_sources(review, action))


def _out_of_step(review: Review) -> Iterator[Doubt]:
    for each in review.day.out_of_step:
        action = review.day.actions[each.action]
        lines = (line for adjusted in review.decided(SeriesAdjusted) for line in adjusted.adjustments)
        series = next((line.series for line in lines if each.figure == f"price of {line.series}"), None)
        if series:
            mark = review.settled[series].mark if series in review.settled else None
            sources = review.price_sources(mark.source, mark.date) if mark else ()
            stake = abs(each.applied - each.derived) * review.shares_held(series)
        else:
            sources = ratio_sources(review, action)
            stake = abs(each.applied - each.derived) * review.value_moved(action.id)
        newest = sorted(sources, key=lambda source: -source.place.sequence)
        doubt = _doubt(review, "out_of_step", action, f"{each.figure} {each.derived}", str(each), stake)
        yield doubt._replace(doubted=tuple(newest[:1]), against=tuple(newest[1:]))

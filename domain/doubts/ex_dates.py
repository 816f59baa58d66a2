"""Where only options are adjusted, no future's price tests the ratio. The share's close on the ex-date does."""

from collections.abc import Iterator
from decimal import Decimal

from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.takeover import Takeover
from exdate.domain.doubts.actions import ratio_sources
from exdate.domain.doubts.doubt import Doubt, Source, distance, found_in, is_far
from exdate.domain.doubts.review import Review
from exdate.domain.numbers import rounded


def ex_date_closes(review: Review) -> Iterator[Doubt]:
    day = review.day
    going_ex = [each for each in day.actions.values() if each.ex_date == review.date]
    for action in going_ex:
        stock, state = action.underlying, day.market.actions.get(action.id)
        is_alone = sum(each.underlying == stock for each in going_ex) == 1
        if isinstance(action, SpinOff | Takeover) or not is_alone:  # the ratio is then not that of the share's price
            continue
        if not (state and state.ratio) or state.stage == "lapsed":
            continue
        futures = {leg.to for leg in action.futures}
        close, eve = review.close(stock), review.close(stock, day.calendar.previous(review.date))
        if not (close and eve) or any(series.code in futures for series in review.settled):
            continue
        adjusted = rounded(eve.row.price * state.ratio, 2)
        codes = tuple(leg.to for leg in action.options if leg.to)
        if codes and is_far(close.row.price, adjusted, review.limits.price_jump):
            against = tuple(dict.fromkeys((*ratio_sources(review, action), Source.of(eve))))
            how = f" = {action.workings(state.figures)}" if state.ratio == state.computed_ratio else ""
            held = (review.shares_held(series) for series in day.holdings.series() if series.code in codes)
            yield Doubt(
                "price_jump",
                review.date,
                f"{stock} closes at {close.row.price} on {review.date}, {distance(close.row.price, adjusted)} "
                f"{adjusted}, the eve's close of {eve.row.price} as {action.id} adjusts it by {state.ratio}{how}"
                f"{found_in(against)}",
                subject=stock,
                at_stake=abs(close.row.price - adjusted) * sum(held, Decimal(0)),
                doubted=(Source.of(close),),
                against=against,
                codes=codes,
            )

"""An option that is exercised out of the money."""

from collections.abc import Iterator

from exdate.domain.close.options import share_direction, strike_of
from exdate.domain.close.settlement_prices import last_share_day
from exdate.domain.doubts.doubt import Doubt, Source, found_in
from exdate.domain.doubts.review import Review
from exdate.domain.numbers import rounded


def exercises(review: Review) -> Iterator[Doubt]:
    """An assignment is somebody's exercise, so it is held to the same test."""
    day = review.day
    for each in day.inputs.exercises:
        row, code = each.row, day.code(each.row.series.contract)
        if row.instruction == "abandon" or not row.quantity or code is None:
            continue
        close, limit = review.close(code.underlying, last_share_day(day, code)), review.limits.exercise
        if close is None and not day.book.forecast:  # whole lots are exercised without one
            close, limit = review.earlier_close(code.underlying), limit + review.limits.price_jump
        state = day.market.actions.get(code.action or "") if code.role == "temporary" else None
        if close is None or (state and state.estimate is None):
            continue
        estimate, strike = (state.estimate if state else None) or 0, strike_of(row.series)
        out = (strike - close.row.price - estimate) * share_direction(row.series)
        if out * 100 > limit * strike:
            against = (Source.of(close),)
            yield Doubt(
                "exercise",
                review.date,
                f"{row.id}: {row.account} {'exercises' if row.instruction == 'exercise' else 'is assigned'} "
                f"{row.quantity:,} of {row.series}, which is {rounded(out * 100 / strike, 1)}% out of the money at the "
                f"close of {code.underlying} on {close.row.date}, {close.row.price}{found_in(against)}"
                + (f", and the estimate of {estimate}" if estimate else ""),
                subject=row.id,
                at_stake=out * review.size(row.series) * row.quantity,
                doubted=(Source.of(each),),
                against=against,
                codes=(row.series.code,),
                accounts=(row.account,),
            )

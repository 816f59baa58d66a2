"""Every doubt of one day, and what a forecast may not yet doubt."""

from collections.abc import Collection, Iterable, Iterator

from exdate.domain.doubts.actions import actions
from exdate.domain.doubts.doubt import Doubt
from exdate.domain.doubts.ex_dates import ex_date_closes
from exdate.domain.doubts.exercises import exercises
from exdate.domain.doubts.futures_prices import futures_prices
from exdate.domain.doubts.net_closes import closes_on_net_accounts
from exdate.domain.doubts.repeated_actions import repeated_actions
from exdate.domain.doubts.review import Review
from exdate.domain.doubts.share_prices import share_prices
from exdate.domain.doubts.trade_prices import trade_prices
from exdate.domain.events.corporate import SeriesAdjusted
from exdate.domain.inputs.trades import Trades
from exdate.domain.market.series import Series


def of_the_market(review: Review, unsure: Collection[Series] = ()) -> Iterator[Doubt]:
    """These are found whoever the book follows, but their money is right only if it follows everyone."""
    yield from repeated_actions(review)
    yield from futures_prices(review, unsure)
    yield from ex_date_closes(review)
    yield from actions(review)
    yield from share_prices(review)


def of_dealings(review: Review, trades: Iterable[Trades] | None = None) -> Iterator[Doubt]:
    yield from trade_prices(review, trades)
    yield from closes_on_net_accounts(review)
    yield from exercises(review)


def unsure_after(review: Review, unsure: Collection[Series]) -> set[Series]:
    """The futures whose last price a forecast lacks tonight: none came today, or it was adjusted by a guess."""
    marks = {series: each.mark for series, each in review.settled.items() if each.mark}
    sure = {series for series, mark in marks.items() if mark.basis != "kept" or series not in unsure}
    for each in review.decided(SeriesAdjusted):
        if each.to_contract not in review.day.book.unsure:
            sure.update([line.new_series for line in each.adjustments if line.series in sure])
    return review.day.market.prices.keys() - sure

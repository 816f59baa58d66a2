"""Gathers the doubts of the days that a load runs: closed ones again, and open ones ahead of time."""

from collections.abc import Iterable

from exdate.domain.close import Day
from exdate.domain.doubts.day import of_dealings, of_the_market, unsure_after
from exdate.domain.doubts.doubt import Doubt
from exdate.domain.doubts.review import Review
from exdate.domain.inputs.trades import Trades
from exdate.domain.market.series import Series
from exdate.projections.doubts.evidence import RecordedEvidence


class Lookout:
    """For one run of days. It keeps only the doubts that the journal does not have."""

    def __init__(self, evidence: RecordedEvidence, resting_on: int = 0) -> None:
        """A doubt whose inputs all came before the sequence `resting_on` is left for the close."""
        self._evidence, self._resting_on = evidence, resting_on
        self._unsure: set[Series] = set()
        self.market: list[Doubt] = []
        self.dealings: list[Doubt] = []

    def closed_day(self, day: Day) -> None:
        review = Review(day, self._evidence)
        if day.book.accounts is None:  # or else no price or term has changed
            self.market += self._new(of_the_market(review))
        self.dealings += self._new(of_dealings(review))

    def open_day(self, day: Day, trades: Iterable[Trades] = ()) -> None:
        review = Review(day, self._evidence)
        self.market += self._new(of_the_market(review, self._unsure))
        self.dealings += self._new(of_dealings(review, trades))
        self._unsure = unsure_after(review, self._unsure)

    def _new(self, doubts: Iterable[Doubt]) -> list[Doubt]:
        return [each for each in doubts if each.newest >= self._resting_on and not self._evidence.records_of(each)]

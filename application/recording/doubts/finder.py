"""Gathers the doubts of the days that a load runs: closed ones again, and open ones ahead of time."""

from collections.abc import Collection, Iterable

from exdate.application.recording.doubts.answers import no_longer_found
from exdate.domain.close import Day
from exdate.domain.doubts.day import of_dealings, of_the_market, unsure_after
from exdate.domain.doubts.doubt import Doubt
from exdate.domain.doubts.review import Review
from exdate.domain.events.doubts import DoubtRaised
from exdate.domain.inputs.trades import Trades
from exdate.domain.market.series import Series
from exdate.projections.doubts.evidence import RecordedEvidence
from exdate.projections.doubts.recorded import Raised


class DoubtFinder:
    """For one run of days. It keeps only the doubts that the journal does not have."""

    def __init__(self, evidence: RecordedEvidence, resting_on: int = 0) -> None:
        """A doubt whose inputs all came before the sequence `resting_on` is left for the close."""
        self._evidence, self._resting_on = evidence, resting_on
        self._unsure: set[Series] = set()
        self.market: list[Doubt] = []
        self.dealings: list[Doubt] = []
        self.cleared: list[Raised] = []  # recorded of a closed day, and not found when it was closed again

    def closed_day(self, day: Day, family: Collection[str]) -> None:
        review = Review(day, self._evidence)
        # Where only some accounts are followed, no price or term has changed.
        market = list(of_the_market(review)) if day.book.accounts is None else []
        dealings = list(of_dealings(review))
        self.market += self._new(market)
        self.dealings += self._new(dealings)
        covered = (each for each in self._evidence.unanswered(day.date) if _covers(day, family, each.event))
        self.cleared += no_longer_found(covered, [*market, *dealings])

    def open_day(self, day: Day, trades: Iterable[Trades] = ()) -> None:
        review = Review(day, self._evidence)
        self.market += self._new(of_the_market(review, self._unsure))
        self.dealings += self._new(of_dealings(review, trades))
        self._unsure = unsure_after(review, self._unsure)

    def _new(self, doubts: Iterable[Doubt]) -> list[Doubt]:
        return [each for each in doubts if each.newest >= self._resting_on and not self._evidence.records_of(each)]


def _covers(day: Day, family: Collection[str], raised: DoubtRaised) -> bool:
    """Whether this run of the day would find that doubt, if it still stood."""
    is_of_dealings = raised.name in ("trade_price", "close_on_net_account", "exercise")
    is_followed = day.book.accounts is None or (is_of_dealings and all(map(day.book.follows, raised.accounts)))
    return is_followed and any(code in family for code in raised.codes)

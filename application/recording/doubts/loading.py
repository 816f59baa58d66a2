"""The doubts that a load's rows raise by themselves, without closing a day."""

from collections.abc import Iterator, Sequence
from functools import cache

from exdate.domain.doubts.doubt import Doubt
from exdate.domain.doubts.percents import InPercent, small_percents
from exdate.domain.doubts.reused_ids import other_trades
from exdate.domain.doubts.review import Evidence
from exdate.domain.events.inputs import TradesBooked, TradesCancelled
from exdate.domain.inputs.kinds.option_margin_rates import OptionMarginRatesPublished
from exdate.domain.inputs.kinds.volatilities import VolatilitiesPublished
from exdate.domain.inputs.rows import Sourced
from exdate.domain.market.reference import Reference
from exdate.domain.problems import Place
from exdate.projections.journal.records import Record


def of_rows(reference: Reference, records: Sequence[Record], evidence: Evidence) -> Iterator[Doubt]:
    yield from _corrected_trades(reference, records)
    limits = cache(evidence.thresholds)
    for envelope, event, _ in records:
        if isinstance(event, OptionMarginRatesPublished | VolatilitiesPublished):
            rows: Sequence[InPercent] = event.rows
            for row, line in zip(rows, event.lines, strict=True):
                place = Place(envelope.source or "", line, sequence=envelope.sequence)
                yield from small_percents(Sourced(row, place), limits(row.date).small_percent)


def _corrected_trades(reference: Reference, records: Sequence[Record]) -> Iterator[Doubt]:
    replaced = [trade for _, event, _ in records if isinstance(event, TradesCancelled) for trade in event.trades]
    booked = (
        event.trades(envelope.source or "", envelope.sequence)
        for envelope, event, _ in records
        if isinstance(event, TradesBooked)
    )
    return other_trades(replaced, booked, reference)

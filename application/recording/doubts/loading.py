"""The doubts that a load can raise without closing a day."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal

from exdate.domain.doubts.doubt import Doubt, Source
from exdate.domain.doubts.reused_ids import other_trades
from exdate.domain.events.inputs import TradesBooked, TradesCancelled
from exdate.domain.inputs.contents import OptionReport
from exdate.domain.market.reference import Reference
from exdate.projections.books.book import family_book
from exdate.projections.doubts.evidence import RecordedEvidence
from exdate.projections.doubts.status import is_action_loaded
from exdate.projections.journal.records import Record
from exdate.projections.reconcile.missed_actions import missed_actions
from exdate.projections.tables.view import View


def of_corrected_trades(reference: Reference, records: Sequence[Record]) -> Iterator[Doubt]:
    replaced = [trade for _, event, _ in records if isinstance(event, TradesCancelled) for trade in event.trades]
    booked = (
        event.trades(envelope.source or "", envelope.sequence)
        for envelope, event, _ in records
        if isinstance(event, TradesBooked)
    )
    return other_trades(replaced, booked, reference)


def of_reports(
    view: View, reference: Reference, reports: Sequence[OptionReport], evidence: RecordedEvidence
) -> Iterator[Doubt]:
    """Every later report shows the same class, so it is doubted again only if HKEX uses its code anew."""
    told: set[str] | None = None
    for report in sorted(reports, key=lambda report: report.date):
        for missed in missed_actions(view, reference, report):
            if told is None:
                earlier = (each.event for each in evidence.raised(dt.date.min) if each.event.name == "missed_action")
                told = {code for event in earlier if not is_action_loaded(event, reference) for code in event.codes}
            if not told.issuperset(missed.codes):
                told.update(missed.codes)
                yield Doubt(
                    "missed_action",
                    report.date,
                    missed.message,
                    subject=" ".join(missed.codes),
                    at_stake=_value_held(view, reference, missed.stock),
                    doubted=(Source(OptionReport.__name__, str(report.date), missed.place),),
                    codes=missed.codes,
                )


def _value_held(view: View, reference: Reference, stock: str) -> Decimal | None:
    """At the last close: futures at their prices and options at their strikes, all on terms that may be wrong."""
    if view.closed_through is None:
        return None
    book = family_book(view, reference, reference.family([stock]), None, reference.calendar().next(view.closed_through))
    value = Decimal(0)
    for series in book.holdings.series():
        contracts = sum(abs(long - short) for long, short in book.holdings.of(series).values())
        value += contracts * book.market.sizes[series] * (series.strike or book.market.prices.get(series, Decimal(0)))
    return value

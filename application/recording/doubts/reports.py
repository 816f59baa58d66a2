"""The actions that HKEX's daily report shows and the ledger was not given."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal

from exdate.application.journal.writer import Writer
from exdate.domain.doubts.doubt import Doubt, Source
from exdate.domain.events.doubts import AdjustedClassesSeen
from exdate.domain.inputs.contents import OptionReport
from exdate.domain.market.reference import Reference
from exdate.domain.reconciliation.missed_actions import unfilled_classes
from exdate.projections.books import inputs as recorded
from exdate.projections.books.book import family_book
from exdate.projections.books.days import first_dealing_day
from exdate.projections.doubts.older_classes import last_month, older_classes
from exdate.projections.doubts.recorded import raised_from
from exdate.projections.doubts.status import is_action_loaded
from exdate.projections.reconcile.missed_actions import missed_actions
from exdate.projections.tables.view import View


def of_reports(writer: Writer, reports: Sequence[OptionReport]) -> Iterator[Doubt]:
    """Every later report shows the same class, so it is doubted again only if HKEX uses its code anew."""
    reference = recorded.reference(writer.view())
    told: set[str] | None = None
    for report in sorted(reports, key=lambda report: report.date):
        _record_older_classes(writer, reference, report)
        view = writer.view()
        older = older_classes(view, report, first_dealing_day(view) or dt.date.max)
        for missed in missed_actions(view, reference, report._replace(adjusted=report.adjusted - older)):
            if told is None:
                earlier = (each.event for each in raised_from(view) if each.event.name == "missed_action")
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


def _record_older_classes(writer: Writer, reference: Reference, report: OptionReport) -> None:
    """A later report no longer shows that they were adjusted before the ledger began."""
    view = writer.view()
    began, known = first_dealing_day(view), older_classes(view, report, report.date)
    codes = [code for each in unfilled_classes(report, reference).values() for code in each if code not in known]
    eve = reference.calendar().previous(report.date)
    for date, is_new in ((eve, False), (report.date, True)):
        months = {code: last_month(report, code) for code in codes if (code in report.first_day) == is_new}
        if months and date <= (began or dt.date.max):
            writer.record(AdjustedClassesSeen(date=date, last_months=months))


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

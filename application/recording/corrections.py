"""Carries a correction through the closed days that it touches, and finds only the differences."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Sequence

from exdate.application.recording.affected import AffectedFamily, by_family, on_closed_days
from exdate.domain.close import Day, close_day
from exdate.domain.close.differences import restate_market, restate_series
from exdate.domain.events.corporate import ValueDatesMoved
from exdate.domain.events.corrections import CorrectionCarried
from exdate.domain.events.decision import Decision
from exdate.domain.inputs.kinds.calendar_changes import CalendarChanged
from exdate.domain.market.reference import Reference
from exdate.domain.problems import Refused
from exdate.projections.books.book import days_from, family_book
from exdate.projections.books.days import day_inputs, negative_of_day
from exdate.projections.books.market import facts_of
from exdate.projections.journal.records import Record
from exdate.projections.tables.view import View

LONGEST_SETTLEMENT = 2  # business days from a close to its last value date


def consequences(view: View, reference: Reference, records: Sequence[Record]) -> list[Decision]:
    """What the inputs of one load mean for the days that are closed. Verification calls this too."""
    if view.closed_through is None:
        return []
    decisions = list(_moved_value_dates(view.closed_through, reference, records))
    for affected in by_family(on_closed_days(view, reference, records), reference):
        decisions += _carry(view, reference, affected, view.closed_through)
    return decisions


def _carry(view: View, reference: Reference, affected: AffectedFamily, closed: dt.date) -> Iterator[Decision]:
    family, accounts, first = affected.family, affected.accounts, min(affected.dates)
    book, first_open_day = family_book(view, reference, family, accounts, first), reference.calendar().next(closed)
    standing = book.market.copy()  # as the days stood before this correction
    drift: Counter[tuple[str, str, str, str]] = Counter()  # contracts held now, less those held then
    date = first
    for date in days_from(view, reference, first, closed):
        facts, shown = facts_of(view, date, book.reference, family), book.market.copy()
        shown.apply(facts)
        standing.apply(facts)
        day = close_day(book, date, day_inputs(view, date, family, accounts))
        _must_be_possible(day)
        if market := restate_market(day, shown):
            yield market
        for restated in restate_series(day, negative_of_day(view, date, family, accounts), first_open_day):
            for kind, series, *columns in restated.positions:
                for account, long, short in zip(*columns, strict=True):
                    drift.update({(kind, series, account, "long"): long, (kind, series, account, "short"): short})
            yield restated
        # In a suspension, a later step may still read a corrected share price.
        at_rest = all(progress.stage != "suspended" for progress in book.market.actions.values())
        if date >= max(affected.dates) and at_rest and book.market == standing and not any(drift.values()):
            break
    yield CorrectionCarried(date=first, last_day=date)


def _must_be_possible(day: Day) -> None:
    if day.problems:
        prefix = f"the close of {day.date} could not stand with this correction: "
        raise Refused(problem._replace(message=prefix + problem.message) for problem in day.problems)


def _moved_value_dates(closed: dt.date, reference: Reference, records: Sequence[Record]) -> Iterator[Decision]:
    """Cash and shares keep their count of business days when a closure is added or removed."""
    changed = [event for _, event, _ in records if isinstance(event, CalendarChanged)]
    if not changed:
        return
    before = reference.without_calendar_changes([row for event in changed for row in event.rows]).calendar()
    after = reference.calendar()
    days = ((before.next(closed, n), after.next(closed, n)) for n in range(1, LONGEST_SETTLEMENT + 1))
    if moves := {old: new for old, new in days if old != new}:
        yield ValueDatesMoved(date=closed, moves=moves)

"""Closes again the closed days that a correction or a restatement affects, and finds only the differences."""

import datetime as dt
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from exdate.application.recording.affected import (
    EVERYONE,
    Affected,
    AffectedFamily,
    by_family,
    last_step,
    on_closed_days,
)
from exdate.application.recording.stranded import with_ids
from exdate.domain.close import close_day
from exdate.domain.close.day import Applied, Day, DayInputs, OutOfStep
from exdate.domain.close.differences import restate_adjustments, restate_market, restate_series, reverse_series
from exdate.domain.events.corporate import ValueDatesMoved
from exdate.domain.events.corrections import CorrectionCarried, RestatementCarried, SeriesDerivedAgain, SeriesRestated
from exdate.domain.events.decision import Decision
from exdate.domain.events.inputs import DaysReopened, RestatementRequested
from exdate.domain.inputs.kinds.calendar_changes import CalendarChanged
from exdate.domain.market.holdings import HoldingKind
from exdate.domain.market.reference import Reference, RestatedDays
from exdate.domain.market.series import Series
from exdate.domain.market.state import ActionState, Fact
from exdate.domain.problems import Problem
from exdate.projections.books.book import days_from, family_book
from exdate.projections.books.days import day_inputs, open_dates
from exdate.projections.books.market import adjusted_on, facts_of
from exdate.projections.books.posted import days_posted_after, negative_by_value_date, negative_of_day
from exdate.projections.journal.records import Record
from exdate.projections.tables.view import View

LONGEST_SETTLEMENT = 2  # business days from a close to its last value date
OnDay = Callable[[Day, frozenset[str]], None]  # is shown each day that is closed again, with its family of codes


@dataclass
class Consequences:
    decisions: list[Decision] = field(default_factory=list)
    out_of_step: list[OutOfStep] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # of a restatement's days
    problems: list[Problem] = field(default_factory=list)  # rows that could no longer stand
    on_day: OnDay | None = None


def consequences(
    view: View, reference: Reference, records: Sequence[Record], on_day: OnDay | None = None
) -> Consequences:
    """What the inputs of one commit mean for the days that were closed. Verification calls this too."""
    found, events = Consequences(on_day=on_day), [record.event for record in records]
    if any(isinstance(event, DaysReopened) for event in events):
        for date in days_posted_after(view, view.as_of):
            found.decisions += reverse_series(date, negative_by_value_date(view, date))
        return found
    request = next((event for event in events if isinstance(event, RestatementRequested)), None)
    closed = request.through if request else view.closed_through
    if closed is None:
        return found
    found.decisions += moved_value_dates(closed, reference, records)
    affected = on_closed_days(view, reference, records)
    if request:
        affected += (Affected(day, name, EVERYONE) for name, days in request.days.items() for day in days)
        reference = replace(reference, former_links=request.linked)
    for family in by_family(affected, reference):
        _Carrying(view, reference, family, closed, request, found).run()
    return found


class _Carrying:
    """One family of codes, from the first day affected until its books agree again with those that stood."""

    def __init__(
        self,
        view: View,
        reference: Reference,
        affected: AffectedFamily,
        closed: dt.date,
        request: RestatementRequested | None,
        found: Consequences,
    ) -> None:
        self.view, self.family, self.request, self.found = view, affected.family, request, found
        self.first, self.at_least, self.closed = min(affected.dates), max(affected.dates), closed
        self.accounts = EVERYONE if request else affected.accounts
        if request:
            span = RestatedDays(self.first, closed, self.family, request.edition)
            reference = replace(reference, restated=[*reference.restated, span])
        self.book = family_book(view, reference, self.family, self.accounts, self.first)
        self.book.really_closed = dt.date.min  # this command takes rows of closed days already
        if request:
            self.book.applied = Applied()
            # The rows may have been corrected before, so that nothing differs until the next adjustment reads them.
            steps = (last_step(action) for action in self.book.reference.live_actions())
            self.at_least = min((step for step in steps if step >= self.at_least), default=self.at_least)
        self.first_open_day = reference.calendar().next(closed)
        self.stood = self.book.market.copy()
        self.drift: Counter[tuple[HoldingKind, Series, str, str]] = Counter()  # contracts held now, less those then

    def run(self) -> None:
        changes = self.request.calendar if self.request else ()
        dropped = {each.date for each in changes if not each.open and each.date <= self.closed}
        date = self.first
        for date in sorted({*days_from(self.view, self.book.reference, self.first, self.closed), *dropped}):
            day = Day(self.book, date, DayInputs()) if date in dropped else self._close_again(date)
            self._differences(day)
            # Past an action's step that could not be taken, sound rows would look stranded.
            if any(problem.action for problem in day.problems) or (date >= self.at_least and self._agrees()):
                break
        else:
            if self.request and self.found.problems:
                self._name_rows_of_open_days()
        self.found.decisions.append(
            RestatementCarried(date=self.first, last_day=date, family=sorted(self.family), edition=self.request.edition)
            if self.request
            else CorrectionCarried(date=self.first, last_day=date)
        )

    def _close_again(self, date: dt.date) -> Day:
        facts, shown = facts_of(self.view, date, self.book.reference, self.family), self.book.market.copy()
        shown.apply(facts)
        self.stood.apply(facts)
        day = close_day(self.book, date, day_inputs(self.view, date, self.family, self.accounts))
        prefix = f"the close of {date} could not stand with this {'restatement' if self.request else 'correction'}: "
        for each in with_ids(day):
            where = ". Give it in this same command (`load` takes `--cancel ID` too)" if each.waiting else ""
            self.found.problems.append(each._replace(message=prefix + each.message + where))
        self.found.out_of_step += day.out_of_step
        if self.found.on_day and not day.problems:
            self.found.on_day(day, self.family)
        self.found.warnings += day.warnings if self.request else ()
        if market := restate_market(day, shown, whole=self.request is not None):
            self.found.decisions.append(market)
        if self.request and (terms := restate_adjustments(day, adjusted_on(self.view, date, self.family))):
            self.found.decisions.append(terms)
        return day

    def _differences(self, day: Day) -> None:
        negative = negative_of_day(self.view, day.date, self.family, self.accounts)
        kind = SeriesDerivedAgain if self.request else SeriesRestated
        for difference in restate_series(day, negative, self.first_open_day, kind):
            for held in difference.positions:
                for account, long, short in zip(held.accounts, held.long, held.short, strict=True):
                    self.drift[held.kind, held.series, account, "long"] += long
                    self.drift[held.kind, held.series, account, "short"] += short
            self.found.decisions.append(difference)

    def _name_rows_of_open_days(self) -> None:
        """So that one refusal names every stranded row. Otherwise the forecast that follows finds them."""
        self.book.forecast = True
        for date in self.book.reference.calendar().days(
            self.first_open_day, max(open_dates(self.view, self.family), default=self.closed)
        ):
            day = close_day(self.book, date, day_inputs(self.view, date, self.family))
            self.found.problems += (problem for problem in with_ids(day) if not problem.waiting)

    def _agrees(self) -> bool:
        # In a suspension, a later step may still read a corrected share price.
        at_rest = all(state.stage != "suspended" for state in self.book.market.actions.values())
        if not at_rest or any(self.drift.values()):
            return False
        return all(map(self._is_spent, self.stood.changes_to(self.book.market)))

    def _is_spent(self, changed: Fact) -> bool:
        """A restated action keeps its new figures for good, but no close reads them once its series have expired."""
        was, now = self.stood.actions.get(changed.key), changed.value
        if not (self.request and was and isinstance(now, ActionState) and was.stage == now.stage):
            return False
        action = self.book.reference.actions[changed.key].terms
        filled = {code for _, leg in action.legs for code in (leg.via, leg.to)}
        return not any(series.code in filled for series in (*self.stood.sizes, *self.stood.awaiting))


def moved_value_dates(closed: dt.date | None, reference: Reference, records: Sequence[Record]) -> list[Decision]:
    """Cash and shares keep their count of business days when a closure is added or removed."""
    changed = [event for _, event, _ in records if isinstance(event, CalendarChanged)]
    if not (changed and closed):
        return []
    before = reference.without_calendar_changes([row for event in changed for row in event.rows]).calendar()
    after = reference.calendar()
    days = ((before.next(closed, n), after.next(closed, n)) for n in range(1, LONGEST_SETTLEMENT + 1))
    moves = {old: new for old, new in days if old != new}
    return [ValueDatesMoved(date=closed, moves=moves)] if moves else []

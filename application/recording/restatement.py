"""Works out which closed days some rows fed, under any version that the ledger has had of them."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from exdate.application.recording.affected import last_step, of_charges, of_rows
from exdate.domain.actions import Action
from exdate.domain.editions import CURRENT
from exdate.domain.events.inputs import RestatementRequested
from exdate.domain.events.rows import event_of
from exdate.domain.inputs.kinds.adjusted_terms import PublishedTerms
from exdate.domain.inputs.kinds.calendar_changes import CalendarChange
from exdate.domain.inputs.kinds.charges import Charge
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.inputs.rows import Row
from exdate.domain.inputs.trades import Trade
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import NO_SERIES, code_of
from exdate.projections.books import inputs as recorded
from exdate.projections.books.days import earliest_day
from exdate.projections.tables.view import View

Told = Row | Action


def restatement_of(view: View, reference: Reference, told: Sequence[Told]) -> RestatementRequested | None:
    """None if they fed no closed day."""
    if view.closed_through is None:
        return None
    rows = [each for each in told if not isinstance(each, Action) and _feeds_a_close(each)]
    actions = [each for each in told if isinstance(each, Action)]
    named = {row.action for row in rows if isinstance(row, PublishedTerms)}
    adjusted = [each.terms for key, each in reference.actions.items() if key in named]
    contracts = [each for each in told if isinstance(each, Contract)]
    closed, calendar, start = view.closed_days(), reference.calendar(), earliest_day(view)
    given = {each.date for each in told if isinstance(each, CalendarChange)}
    changed = {day for day in given if closed[0] <= day <= closed[-1] and calendar.is_open(day) != (day in closed)}
    changed |= {day for day in given if _misled(view, reference, day)}
    changed |= {day for day in given if _closure_ahead_missed(reference, day, closed[-1])}

    fed: defaultdict[str, set[dt.date]] = defaultdict(set)
    charges = (row for row in rows if isinstance(row, Charge))
    for date, name, _ in (*of_rows(rows), *of_charges(view, reference, charges)):
        fed[name].add(date)
    for action in (*actions, *adjusted):
        fed[action.underlying] |= {action.first_day(calendar), last_step(action)}
    for contract in contracts:
        fed[contract.code] |= {start, view.closed_through}
    changed |= set(_known_too_late(reference, fed, view.closed_through))
    changes = [CalendarChange(day, calendar.is_open(day)) for day in sorted(changed)]
    for change in changes:
        # It may move an eve, or the last trading day of its month.
        since = max(start, min(calendar.previous(change.date), change.date.replace(day=1)))
        for code in (NO_SERIES.code, *map(code_of, reference.known_contracts())):
            fed[code] |= {since, view.closed_through}
    days = {
        name: (min(dates), min(max(dates), view.closed_through))
        for name, dates in sorted(fed.items())
        if view.is_closed(min(dates))
    }
    if not days:
        return None
    linked: defaultdict[str, set[str]] = defaultdict(set)
    for action in actions:
        linked[action.id] |= {*action.stocks, *map(code_of, action.contracts)}
    return RestatementRequested(
        edition=CURRENT.number,
        through=view.closed_through,
        days=days,
        linked=[sorted(names) for _, names in sorted(linked.items())],
        contracts=sorted({each.identity for each in contracts}),
        actions=sorted(linked),
        calendar=changes,
    )


def left_misled(view: View, given: Iterable[Row]) -> Iterator[str]:
    """Of the closed days that still go by a wrong calendar change, once these rows are in."""
    days = sorted({row.date for row in given if isinstance(row, CalendarChange)})
    if not days:
        return
    reference = recorded.reference(view)
    calendar = reference.calendar()
    for day in days:
        if closing := _misled(view, reference, day):
            yield (
                f"the close of {closing} took {day} as {'closed' if calendar.is_open(day) else 'open'}, which can "
                f"move an eve or an expiry, and it stands as decided. If that was a mistake, repeat the "
                "correction with --restate"
            )


def _misled(view: View, reference: Reference, day: dt.date) -> dt.date | None:
    """The first closed day that went by a row for `day` which has since been corrected.

    Only two closes look that far ahead: an eve's, and that of a month's second-last business day.
    """
    calendar = reference.calendar()
    before = calendar.previous(day)
    for closing in (calendar.previous(before), before):
        known = [row.open for row, after in reference.calendar_changes if row.date == day and after < closing]
        if known and known[-1] != calendar.is_open(day) and closing in view.closed_days():
            return closing
    return None


def _closure_ahead_missed(reference: Reference, day: dt.date, closed: dt.date) -> bool:
    """A closure that is still to come, and that the last close looked ahead to without knowing it."""
    calendar = reference.calendar()
    near = closed < day < calendar.next(closed, 2)
    return near and not calendar.is_open(day) and reference.calendar(closed).is_open(day)


def _known_too_late(reference: Reference, fed: Mapping[str, set[dt.date]], closed: dt.date) -> Iterator[dt.date]:
    """Changed days that move the eve of an action which is derived again, and that the close before did not know."""
    calendar = reference.calendar()
    for day in {row.date for row, _ in reference.calendar_changes}:
        before, is_open = calendar.previous(day), calendar.is_open(day)
        if (day if is_open else before) > closed or reference.calendar(before).is_open(day) == is_open:
            continue
        for action in reference.live_actions():
            if calendar.previous(action.ex_date) <= day < action.ex_date:
                family = reference.family([action.underlying])
                if any(min(dates) <= max(last_step(action), day) for name, dates in fed.items() if name in family):
                    yield day


def _feeds_a_close(row: Row) -> bool:
    return isinstance(row, Trade) or event_of(row).feeds_its_close

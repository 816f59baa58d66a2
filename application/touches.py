"""What new inputs touch: which codes, on which days, for which accounts."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from exdate.domain import rows as r
from exdate.domain.actions import Action
from exdate.domain.events import Event, inputs
from exdate.domain.reference import Reference
from exdate.domain.series import code_of
from exdate.projections import tables as t
from exdate.projections.holdings import changes
from exdate.projections.market import progress_at
from exdate.projections.records import Record
from exdate.projections.view import View

EVERYONE = None
UNTOUCHING = (*r.MARGIN_ROWS, r.Contract, r.CalendarChange)


class Touch(NamedTuple):
    date: dt.date
    name: str  # a code or a stock
    accounts: frozenset[str] | None


@dataclass
class Reach:
    """All the touches on one family of codes."""

    family: frozenset[str]
    dates: set[dt.date] = field(default_factory=set)
    accounts: set[str] | None = field(default_factory=set)


def reaches(touches: Iterable[Touch], reference: Reference) -> list[Reach]:
    found: dict[str, Reach] = {}
    for date, name, accounts in touches:
        if name not in found:
            family = reference.family([name])
            found |= dict.fromkeys(family, Reach(family))
        reach = found[name]
        reach.dates.add(date)
        if accounts is EVERYONE:
            reach.accounts = EVERYONE
        elif reach.accounts is not None:
            reach.accounts |= accounts
    return sorted({id(reach): reach for reach in found.values()}.values(), key=lambda reach: min(reach.family))


def on_closed_days(view: View, reference: Reference, records: Sequence[Record]) -> list[Touch]:
    if view.closed_through is None:
        return []
    started = progress_at(view)
    found: list[Touch] = []
    for _, event, _ in records:
        if isinstance(event, inputs.AccountsDeclared):
            found += _held_otherwise(view, event)
        elif isinstance(event, inputs.ActionAnnounced):
            if event.terms.id not in started:
                found.append(Touch(event.terms.first_day(reference.calendar()), event.terms.underlying, EVERYONE))
        elif not isinstance(event, inputs.TradesBooked) or view.is_closed(event.date):
            found += of_rows(event)
    return [touch for touch in found if view.is_closed(touch.date)]


def of_rows(event: Event) -> Iterator[Touch]:
    match event:
        case inputs.TradesBooked():
            accounts = frozenset(event.accounts)
            codes = {code_of(series) for series in set(event.series)}
            yield from (Touch(event.date, code, accounts) for code in codes)
        case inputs.TradesCancelled():
            yield from (Touch(each.date, code_of(each.series), frozenset([each.account])) for each in event.trades)
        case inputs.ExerciseCancelled():
            yield from _of_row(event.exercise)
        case inputs.RowsRecorded() if event.row_type not in UNTOUCHING:
            for row in (*event.rows, *event.replaced):
                yield from _of_row(row)


def last_step(action: Action) -> dt.date:
    return max(action.dates.values())


def _of_row(row: r.Row) -> Iterator[Touch]:
    date, account = r.date_of(row), r.account_of(row)
    # A size in one account's opening position is the size of the series for all.
    alone = account and not (isinstance(row, r.OpeningPosition) and row.size)
    if date:
        yield Touch(date, code_of(r.subject_of(row)), frozenset([account]) if account and alone else EVERYONE)


def _held_otherwise(view: View, event: inputs.AccountsDeclared) -> Iterator[Touch]:
    """The history of accounts that go from net to gross, or back."""
    now, before = ({row.account for row in rows if row.type == "omnibus"} for rows in (event.rows, event.replaced))
    account, e = t.position_changes.c.account, t.entries.c
    for name, code, day in view.rows(changes(view, account, e.code, e.day).distinct(), account, now ^ before):
        yield Touch(day, code, frozenset([name]))

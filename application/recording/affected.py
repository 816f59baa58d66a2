"""What new inputs touch: which codes, on which days, for which accounts."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from exdate.domain.actions import Action
from exdate.domain.events import inputs
from exdate.domain.events.event import Event
from exdate.domain.events.option_reports import OptionClassesPriced
from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.kinds.accounts import AccountsDeclared
from exdate.domain.inputs.kinds.charges import Charge
from exdate.domain.inputs.kinds.opening_positions import OpeningPosition
from exdate.domain.inputs.rows import Row, accounts_of, date_of, subject_of
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import code_of, series_of
from exdate.projections.books.days import earliest_day
from exdate.projections.books.market import action_states
from exdate.projections.books.replayed import days_dealt
from exdate.projections.journal.records import Record
from exdate.projections.tables.view import View

EVERYONE = None


class Affected(NamedTuple):
    date: dt.date
    name: str  # a code or a stock
    accounts: frozenset[str] | None


@dataclass
class AffectedFamily:
    """All the affected on one family of codes."""

    family: frozenset[str]
    dates: set[dt.date] = field(default_factory=set)
    accounts: set[str] | None = field(default_factory=set)


def by_family(affected: Iterable[Affected], reference: Reference) -> list[AffectedFamily]:
    found: dict[str, AffectedFamily] = {}
    for date, name, accounts in affected:
        if name not in found:
            family = reference.family([name])
            found |= dict.fromkeys(family, AffectedFamily(family))
        each = found[name]
        each.dates.add(date)
        if accounts is EVERYONE:
            each.accounts = EVERYONE
        elif each.accounts is not None:
            each.accounts |= accounts
    return sorted({id(each): each for each in found.values()}.values(), key=lambda each: min(each.family))


def on_closed_days(view: View, reference: Reference, records: Sequence[Record]) -> list[Affected]:
    if view.closed_through is None:
        return []
    started = action_states(view)
    found: list[Affected] = []
    for _, event, _ in records:
        if isinstance(event, AccountsDeclared):
            found += _held_otherwise(view, event)
        elif isinstance(event, inputs.ActionAnnounced):
            if event.terms.id not in started:
                found.append(Affected(event.terms.first_day(reference.calendar()), event.terms.underlying, EVERYONE))
        elif not isinstance(event, inputs.TradesBooked) or view.is_closed(event.date):
            found += of_event(event)
            found += of_charges(view, reference, (row for row in rows_of(event) if isinstance(row, Charge)))
    return [each for each in found if view.is_closed(each.date)]


def rows_of(event: Event) -> Sequence[Row]:
    """Those that it records, replaces or cancels. Booked trades, which may be millions, are left in their columns."""
    match event:
        case inputs.TradesCancelled():
            return event.trades
        case inputs.ExerciseCancelled():
            return [event.exercise]
        case inputs.RowsCancelled():
            return rows_of(event.cancelled)
        case RowsRecorded() if event.feeds_its_close:
            return (*event.rows, *event.replaced)
    return ()


def of_event(event: Event) -> Iterator[Affected]:
    if isinstance(event, inputs.TradesBooked):
        accounts = frozenset(event.accounts)
        codes = {series_of(name).code for name in set(event.series)}
        yield from (Affected(event.date, code, accounts) for code in codes)
    elif isinstance(event, OptionClassesPriced):
        yield from (Affected(event.date, code, EVERYONE) for code in event.classes)
    yield from of_rows(rows_of(event))


def of_rows(rows: Iterable[Row]) -> Iterator[Affected]:
    for row in rows:
        date, accounts = date_of(row), frozenset(accounts_of(row).values())
        # A size in one account's opening position is the size of the series for all.
        alone = accounts and not (isinstance(row, OpeningPosition) and row.size)
        if date and not isinstance(row, Charge):
            yield Affected(date, code_of(subject_of(row)), accounts if alone else EVERYONE)


def of_charges(view: View, reference: Reference, charges: Iterable[Charge]) -> Iterator[Affected]:
    """A charge holds from its date on, so it reaches every closed day since."""
    for row in charges:
        if view.is_closed(row.date):
            accounts = frozenset([row.account]) if row.account else EVERYONE
            for code in [row.code] if row.code else sorted(set(map(code_of, reference.known_contracts()))):
                yield from (Affected(day, code, accounts) for day in (max(row.date, earliest_day(view)), view.as_of))


def last_step(action: Action) -> dt.date:
    return max(action.dates.values())


def _held_otherwise(view: View, event: AccountsDeclared) -> Iterator[Affected]:
    """The history of accounts that go from net to gross, or back."""
    now, before = ({row.account for row in rows if row.type == "omnibus"} for rows in (event.rows, event.replaced))
    for name, code, day in sorted(days_dealt(view, now ^ before)):
        yield Affected(day, code, frozenset([name]))

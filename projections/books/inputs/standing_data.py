"""Reads back contracts, actions, the calendar and the editions of the rules, each with when it took effect."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple

from exdate.domain.actions import Action
from exdate.domain.editions import CURRENT
from exdate.domain.events.corrections import RestatementCarried
from exdate.domain.events.event import Event
from exdate.domain.events.inputs import CalendarAdopted, RulesAdopted
from exdate.domain.inputs.kinds.adjusted_terms import PublishedTerms
from exdate.domain.inputs.kinds.calendar_changes import CalendarChange
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.inputs.rows import Sourced
from exdate.domain.market.calendar import Year
from exdate.domain.market.reference import Announced, Reference, RestatedDays, Revision
from exdate.domain.market.series import Series
from exdate.projections.books.hkex_calendar import hkex_year
from exdate.projections.books.inputs.stored import versions_in
from exdate.projections.tables import schema as t
from exdate.projections.tables.filling.inputs import (
    ACTION,
    BACKDATED,
    EDITION,
    REOPENING,
    RESTATEMENT,
    WITHDRAWAL,
    YEAR,
    row_adapter,
)
from exdate.projections.tables.lookup import known_rows
from exdate.projections.tables.view import View

_REVISED = (Contract.__name__, CalendarChange.__name__)  # whose earlier versions still hold for earlier days
_KINDS = (*_REVISED, ACTION, PublishedTerms.__name__, WITHDRAWAL, EDITION, BACKDATED, REOPENING, RESTATEMENT)


class _Stored(NamedTuple):
    """Begins as `versions_in` wants."""

    row: str
    line: int
    sequence: int
    superseded: int
    key: str
    kind: str
    closed_through: dt.date | None


class Years:
    """Each year's closures as the journal adopted them, or else as the `holidays` package has them now."""

    def __init__(self, view: View) -> None:
        rows = (text for _, text in sorted(known_rows(view, t.inputs, "sequence row", kind=YEAR)))
        self._adopted = {event.year: event.days for event in map(CalendarAdopted.model_validate_json, rows)}
        self._used: set[int] = set()

    def __call__(self, year: int) -> Year:
        self._used.add(year)
        return self._adopted.get(year) or hkex_year(year)

    def to_adopt(self) -> list[CalendarAdopted]:
        """The years that were used and that the journal lacks."""
        years = sorted(self._used - self._adopted.keys())
        return [CalendarAdopted(year=year, **hkex_year(year)._asdict()) for year in years]


class _Clock:
    """After which closed day a change takes effect: the last one closed when it was recorded, unless it was undone."""

    def __init__(self, by_kind: Mapping[str, Sequence[_Stored]]) -> None:
        self._reopenings = [(each.sequence, dt.date.fromisoformat(each.row)) for each in by_kind[REOPENING]]
        self._backdated = {each.key: each.sequence for each in by_kind[BACKDATED]}

    def after(self, change: _Stored, kind: str = "") -> dt.date:
        if self._backdated.get(f"{kind} {change.key}", 0) > change.sequence:
            return dt.date.min
        reopened = (closed for at, closed in self._reopenings if at > change.sequence)
        return min([change.closed_through or dt.date.min, *reopened])


def reference(view: View, years: Years | None = None, as_recorded: bool = False) -> Reference:
    """Open days fall under the current edition of the rules, unless it is wanted `as_recorded`."""
    by_kind: defaultdict[str, list[_Stored]] = defaultdict(list)
    rows = map(_Stored._make, known_rows(view, t.inputs, " ".join(_Stored._fields), kind=_KINDS))
    for row in sorted(rows, key=attrgetter("sequence", "line", "key")):
        if row.kind in _REVISED or view.stands(row.superseded):
            by_kind[row.kind].append(row)
    clock = _Clock(by_kind)

    def revisions(row_type: type) -> dict[str, list[Revision[Any]]]:
        found: defaultdict[str, list[Revision[Any]]] = defaultdict(list)
        for each in by_kind[row_type.__name__]:
            found[each.key].append(
                Revision(row_adapter(row_type).validate_json(each.row), clock.after(each, each.kind))
            )
        return dict(sorted(found.items()))

    withdrawn = {each.key: clock.after(each, ACTION) for each in by_kind[WITHDRAWAL]}
    editions = [Revision(int(each.row), clock.after(each)) for each in by_kind[EDITION]]
    if not as_recorded:
        editions.append(Revision(CURRENT.number, view.closed_through or dt.date.min))
    restatements = (RestatementCarried.model_validate_json(each.row) for each in by_kind[RESTATEMENT])
    published: defaultdict[str, dict[Series, Sourced[PublishedTerms]]] = defaultdict(dict)
    for terms, place, _ in versions_in(view, PublishedTerms, by_kind[PublishedTerms.__name__]):
        published[terms.action][terms.series] = Sourced(terms, place)
    actions = sorted(versions_in(view, Action, by_kind[ACTION]), key=lambda each: each.row.id)
    return Reference(
        contracts=revisions(Contract),
        actions={action.id: Announced(action, place, withdrawn.get(action.id)) for action, place, _ in actions},
        published=dict(published),
        calendar_changes=list(chain.from_iterable(revisions(CalendarChange).values())),
        year=years or Years(view),
        editions=editions,
        restated=[
            RestatedDays(each.date, each.last_day, frozenset(each.family), each.edition) for each in restatements
        ],
    )


def to_adopt(view: View, years: Years) -> list[Event]:
    """What the journal must have before a decision: the edition of the rules, and the calendar's years."""
    adopted = known_rows(view, t.inputs, "sequence", kind=EDITION, row=str(CURRENT.number))
    return [*([] if adopted else [RulesAdopted(edition=CURRENT.number)]), *years.to_adopt()]

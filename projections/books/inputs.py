"""Reads back what the ledger was told, trades excepted."""

import datetime as dt
import json
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import chain
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Row, Select, func, select

from exdate.domain.actions import Action, action_from
from exdate.domain.editions import CURRENT
from exdate.domain.events.corrections import RestatementCarried
from exdate.domain.events.event import Event
from exdate.domain.events.inputs import CalendarAdopted, RulesAdopted
from exdate.domain.inputs.kinds.accounts import Account
from exdate.domain.inputs.kinds.adjusted_terms import PublishedTerms
from exdate.domain.inputs.kinds.calendar_changes import CalendarChange
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.inputs.kinds.share_prices import ShareFigure, SharePrice
from exdate.domain.inputs.kinds.share_quotes import ShareQuote
from exdate.domain.inputs.kinds.share_trades import ShareTrade
from exdate.domain.inputs.rows import R, Sourced, subject_of
from exdate.domain.market.calendar import Year
from exdate.domain.market.reference import Announced, Reference, RestatedDays, Revision
from exdate.domain.market.series import Series
from exdate.domain.problems import Place
from exdate.projections.books.hkex_calendar import hkex_year
from exdate.projections.tables import schema as t
from exdate.projections.tables.projector import (
    ACTION,
    BACKDATED,
    EDITION,
    REOPENING,
    RESTATEMENT,
    WITHDRAWAL,
    YEAR,
    row_adapter,
)
from exdate.projections.tables.view import Scope, View, within

_i = t.inputs.c


class Version(NamedTuple):
    """A row as it was once recorded."""

    row: Any
    place: Place
    standing: bool


@cache
def _query(kind: str) -> Select[Any]:
    source = select(t.events.c.source).where(t.events.c.sequence == _i.sequence).scalar_subquery()
    return select(_i.row, source, _i.line, _i.sequence, _i.superseded).where(_i.kind == kind)


def _read(view: View, row_type: type, query: Select[Any], keys: Scope = None) -> Iterator[Version]:
    parse = _parse_action if row_type is Action else lambda text: row_adapter(row_type).validate_json(text)
    # Not streamed: every caller keeps all the rows, and a cursor costs PostgreSQL three more round trips.
    for text, source, line, sequence, superseded in view.all(query) if keys is None else view.rows(query, _i.key, keys):
        yield Version(parse(text), Place(source or "", line or None, None, sequence), view.stands(superseded))


def _parse_action(text: str) -> Action:
    return action_from(json.loads(text))


def standing(view: View, row_type: type[R], *where: ColumnElement[bool], keys: Scope = None) -> list[Sourced[R]]:
    """In the order in which they were recorded. `keys` are identities."""
    query = _query(row_type.__name__).where(view.standing(t.inputs), *where)
    found = [Sourced(row, place) for row, place, _ in _read(view, row_type, query, keys)]
    return sorted(found, key=lambda each: (each.place.sequence, each.place.line or 0, each.row.identity))


def standing_actions(view: View) -> list[Sourced[Action]]:
    """The latest terms of each, the withdrawn ones included."""
    found = _read(view, Action, _query(ACTION).where(view.standing(t.inputs)).order_by(_i.key))
    return [Sourced(action, place) for action, place, _ in found]


def kinds_dated(view: View, row_types: Collection[type], day: dt.date) -> set[type]:
    """Those of which that day has a row. One question here spares several for rows that few days have."""
    by_name = {each.__name__: each for each in row_types}
    found = view.connection.scalars(select(_i.kind).distinct().where(_i.kind.in_(by_name), _i.date == day))
    return {by_name[name] for name in found}


def dated(view: View, row_type: type[R], day: dt.date, codes: Scope = None) -> list[Sourced[R]]:
    return standing(view, row_type, _i.date == day, *within(_i.code, codes))


def in_force(view: View, row_type: type[R], day: dt.date) -> dict[str, R]:
    """By subject, the latest row dated on or before a day. For rows whose identity is their date and subject."""
    ours = (_i.kind == row_type.__name__, _i.date <= day, view.standing(t.inputs))
    latest = view.all(select(_i.subject, func.max(_i.date)).where(*ours).group_by(_i.subject))
    found = standing(view, row_type, keys=[f"{date} {subject}".strip() for subject, date in latest])
    return {subject_of(row): row for row, _ in found}


def versions(view: View, row_type: type, keys: Scope = None) -> dict[str, list[Version]]:
    """Every version of the rows or actions with these identities, oldest first."""
    found: defaultdict[str, list[Version]] = defaultdict(list)
    query = _query(row_type.__name__).where(view.known(t.inputs)).order_by(_i.key, _i.sequence)
    for version in _read(view, row_type, query, keys):
        found[version.row.id if row_type is Action else version.row.identity].append(version)
    return dict(found)


def has_any(view: View, row_type: type) -> bool:
    return bool(view.all(select(_i.key).where(_i.kind == row_type.__name__, view.standing(t.inputs)).limit(1)))


def dates_of(view: View, row_types: Collection[type], *where: ColumnElement[bool]) -> set[dt.date]:
    kinds = [row_type.__name__ for row_type in row_types]
    query = select(_i.date).distinct().where(_i.kind.in_(kinds), view.standing(t.inputs), *where)
    return set(view.connection.scalars(query))


def declared_accounts(view: View, accounts: Scope = None) -> set[str]:
    query = select(_i.key).where(_i.kind == Account.__name__, view.standing(t.inputs))
    return {key for (key,) in view.rows(query, _i.key, accounts)}


def gross_accounts(view: View, among: Scope = None) -> set[str]:
    if among is not None:
        return {row.account for row, _ in standing(view, Account, keys=among) if row.type == "omnibus"}
    omnibus = (_i.kind == Account.__name__, _i.date == t.UNDATED, _i.subject == "omnibus")
    return set(view.connection.scalars(select(_i.key).where(*omnibus, view.standing(t.inputs))))


class Years:
    """Each year's closures as the journal adopted them, or else as the `holidays` package has them now."""

    def __init__(self, view: View) -> None:
        rows = view.connection.scalars(select(_i.row).where(_i.kind == YEAR, view.known(t.inputs)))
        self._adopted = {event.year: event.days for event in map(CalendarAdopted.model_validate_json, rows)}
        self._used: set[int] = set()

    def __call__(self, year: int) -> Year:
        self._used.add(year)
        return self._adopted.get(year) or hkex_year(year)

    def to_adopt(self) -> list[CalendarAdopted]:
        """The years that were used and that the journal lacks."""
        years = sorted(self._used - self._adopted.keys())
        return [CalendarAdopted(year=year, **hkex_year(year)._asdict()) for year in years]


class RecordedStockMarket:
    def __init__(self, view: View) -> None:
        self._view = view
        self._found: dict[tuple[type, str, dt.date], list[Any]] = {}

    def share_price(self, stock: str, day: dt.date, figure: ShareFigure) -> Decimal | None:
        return next((row.price for row in self._rows(SharePrice, stock, day) if row.figure == figure), None)

    def share_quotes(self, stock: str, day: dt.date) -> Sequence[ShareQuote]:
        return self._rows(ShareQuote, stock, day)

    def share_trades(self, stock: str, day: dt.date) -> Sequence[ShareTrade]:
        return self._rows(ShareTrade, stock, day)

    def _rows(self, row_type: type[R], stock: str, day: dt.date) -> list[R]:
        if (row_type, stock, day) not in self._found:
            found = standing(self._view, row_type, _i.date == day, _i.subject == stock)
            self._found[row_type, stock, day] = [row for row, _ in found]
        return self._found[row_type, stock, day]


class _Clock:
    """After which closed day a change takes effect: the last one closed when it was recorded, unless it was undone."""

    def __init__(self, view: View, marks: Sequence[Row[Any]]) -> None:
        self._view = view
        self._reopenings = [
            (each.sequence, dt.date.fromisoformat(each.row)) for each in marks if each.kind == REOPENING
        ]
        self._backdated = {each.key: each.sequence for each in marks if each.kind == BACKDATED}
        self._closed_before = cache(self._find_closed_before)

    def after(self, sequence: int, kind: str = "", key: str = "") -> dt.date:
        if self._backdated.get(f"{kind} {key}", 0) > sequence:
            return dt.date.min
        return min([self._closed_before(sequence), *(closed for at, closed in self._reopenings if at > sequence)])

    def _find_closed_before(self, sequence: int) -> dt.date:
        before = select(t.commits.c.closed_through).where(t.commits.c.sequence < sequence)
        return self._view.connection.scalar(before.order_by(t.commits.c.sequence.desc()).limit(1)) or dt.date.min


def reference(view: View, years: Years | None = None, as_recorded: bool = False) -> Reference:
    """Open days fall under the current edition of the rules, unless it is wanted `as_recorded`."""
    kinds = (WITHDRAWAL, EDITION, BACKDATED, REOPENING, RESTATEMENT)
    query = select(_i.kind, _i.key, _i.sequence, _i.row).where(_i.kind.in_(kinds), view.standing(t.inputs))
    marks = view.all(query.order_by(_i.sequence))
    clock = _Clock(view, marks)

    def revisions(row_type: type) -> dict[str, list[Revision[Any]]]:
        return {
            key: [Revision(row, clock.after(place.sequence, row_type.__name__, key)) for row, place, _ in found]
            for key, found in versions(view, row_type).items()
        }

    withdrawn = {each.key: clock.after(each.sequence, ACTION, each.key) for each in marks if each.kind == WITHDRAWAL}
    editions = [Revision(int(each.row), clock.after(each.sequence)) for each in marks if each.kind == EDITION]
    if not as_recorded:
        editions.append(Revision(CURRENT.number, view.closed_through or dt.date.min))
    restatements = (RestatementCarried.model_validate_json(each.row) for each in marks if each.kind == RESTATEMENT)
    published: defaultdict[str, dict[Series, Sourced[PublishedTerms]]] = defaultdict(dict)
    for terms in standing(view, PublishedTerms):
        published[terms.row.action][terms.row.series] = terms
    return Reference(
        contracts=revisions(Contract),
        actions={
            action.id: Announced(action, place, withdrawn.get(action.id)) for action, place in standing_actions(view)
        },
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
    adopted = select(_i.sequence).where(_i.kind == EDITION, _i.row == str(CURRENT.number), view.known(t.inputs))
    return [*([] if view.all(adopted) else [RulesAdopted(edition=CURRENT.number)]), *years.to_adopt()]

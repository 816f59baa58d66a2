"""The questions that are asked about the rows of any input table."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection

from sqlalchemy import func, select

from exdate.domain.actions import Action
from exdate.domain.inputs.kinds.accounts import Account
from exdate.domain.inputs.rows import R, Sourced, subject_of
from exdate.projections.books.inputs.reported import reported_standing, reported_versions
from exdate.projections.books.inputs.stored import Version, stored_versions
from exdate.projections.tables import schema as t
from exdate.projections.tables.filling.inputs import ENDED, OPTION_CLASS
from exdate.projections.tables.lookup import Condition, known_rows, standing_rows
from exdate.projections.tables.view import Scope, View


def standing(view: View, row_type: type[R], keys: Scope = None, **where: Condition) -> list[Sourced[R]]:
    """In the order in which they were recorded. `keys` are identities, and `where` is on the table `inputs`.

    Narrow prices and volatilities by date, code or key alone: a daily report has no other columns in the table.
    """
    found = in_rows(view, row_type, key=keys, **where)
    if row_type in ENDED and (reported := reported_standing(view, row_type, keys, **where)):
        return sorted(found + reported, key=lambda each: each.place.sequence) if found else reported
    return found


def in_rows(view: View, row_type: type[R], **where: Condition) -> list[Sourced[R]]:
    """As `standing`, without the figures that a daily report gave."""
    stored = stored_versions(view, row_type, standing=True, **where)
    stored.sort(key=lambda each: (each.place.sequence, each.place.line or 0, each.row.identity))
    return [Sourced(row, place) for row, place, _ in stored]


def standing_actions(view: View) -> list[Sourced[Action]]:
    """The latest terms of each, the withdrawn ones included."""
    found = stored_versions(view, Action, standing=True)
    return sorted((Sourced(action, place) for action, place, _ in found), key=lambda each: each.row.id)


def kinds_dated(view: View, row_types: Collection[type], day: dt.date) -> set[type]:
    """Those of which that day has a row. One question here spares several for rows that few days have."""
    found = {kind for (kind,) in known_rows(view, t.inputs, "kind", kind=_kinds(row_types), date=day)}
    return {each for each in row_types if not found.isdisjoint(_kinds([each]))}


def dated(view: View, row_type: type[R], day: dt.date, codes: Scope = None) -> list[Sourced[R]]:
    return standing(view, row_type, date=day, code=codes)


def in_force(view: View, row_type: type[R], day: dt.date) -> dict[str, R]:
    """By subject, the latest row dated on or before a day. For rows whose identity is their date and subject."""
    i = t.inputs.c
    ours = (i.kind == row_type.__name__, i.date <= day, view.standing(t.inputs))
    latest = view.all(select(i.subject, func.max(i.date)).where(*ours).group_by(i.subject))
    found = standing(view, row_type, keys=[f"{date} {subject}".strip() for subject, date in latest])
    return {subject_of(row): row for row, _ in found}


def versions(view: View, row_type: type, keys: Scope = None) -> dict[str, list[Version]]:
    """Every version of the rows or actions with these identities, oldest first."""
    every = stored_versions(view, row_type, standing=False, key=keys)
    if row_type in ENDED:
        every += reported_versions(view, row_type, keys)
    found: defaultdict[str, list[Version]] = defaultdict(list)
    for version in sorted(every, key=lambda each: each.place.sequence):
        found[version.row.id if row_type is Action else version.row.identity].append(version)
    return dict(sorted(found.items()))


def has_any(view: View, row_type: type) -> bool:
    i = t.inputs.c
    return bool(view.all(select(i.key).where(i.kind.in_(_kinds([row_type])), view.standing(t.inputs)).limit(1)))


def dates_of(view: View, row_types: Collection[type], **where: Condition) -> set[dt.date]:
    return {date for (date,) in standing_rows(view, t.inputs, "date", kind=_kinds(row_types), **where)}


def declared_accounts(view: View, accounts: Scope = None) -> set[str]:
    return _accounts(view, key=accounts)


def gross_accounts(view: View, among: Scope = None) -> set[str]:
    return _accounts(view, key=among, subject="omnibus")


def _accounts(view: View, **where: Condition) -> set[str]:
    return {key for (key,) in standing_rows(view, t.inputs, "key", kind=Account.__name__, date=t.UNDATED, **where)}


def _kinds(row_types: Collection[type]) -> list[str]:
    return [each.__name__ for each in row_types] + ([] if ENDED.keys().isdisjoint(row_types) else [OPTION_CLASS])

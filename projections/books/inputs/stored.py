"""Turns the rows of the table `inputs` back into the rows and actions that were recorded."""

import datetime as dt
import json
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Row, Select, select

from exdate.domain.actions import Action, action_from
from exdate.domain.batches import batches
from exdate.domain.problems import Place
from exdate.projections.books.events import sources_of
from exdate.projections.tables import schema as t
from exdate.projections.tables.filling.inputs import row_adapter
from exdate.projections.tables.view import VALUES_A_QUERY, Scope, View

_i = t.inputs.c


class Version(NamedTuple):
    """A row as it was once recorded."""

    row: Any
    place: Place
    standing: bool


def stored_versions(view: View, row_type: type, *where: ColumnElement[bool], keys: Scope = None) -> list[Version]:
    """In no order."""
    query = _of_kind(row_type.__name__).where(*where)
    # Not streamed: every caller keeps all the rows, and a cursor costs PostgreSQL three more round trips.
    rows = view.all(query) if keys is None else list(_with_keys(view, query, row_type, keys))
    return versions_in(view, row_type, rows)


def versions_in(view: View, row_type: type, rows: Sequence[Row[Any]]) -> list[Version]:
    """`rows` begin with the columns of STORED."""
    parse = _parse_action if row_type is Action else row_adapter(row_type).validate_json if rows else str
    sources = sources_of(view, {row[2] for row in rows})
    return [
        Version(parse(text), Place(sources[sequence], line or None, None, sequence), view.stands(superseded))
        for text, line, sequence, superseded, *_ in rows
    ]


def dates_in(keys: Collection[str]) -> set[dt.date]:
    """Those that the keys begin with."""
    dates = set()
    for beginning in {key.partition(" ")[0] for key in keys}:
        with suppress(ValueError):
            dates.add(dt.date.fromisoformat(beginning))
    return dates


def is_known_by_its_date(row_type: type) -> bool:
    """A dated row without an id has an identity that begins with its date."""
    fields = getattr(row_type, "_fields", ())
    return "date" in fields and "id" not in fields


STORED = (_i.row, _i.line, _i.sequence, _i.superseded)


@cache
def _of_kind(kind: str) -> Select[Any]:
    return select(*STORED).where(_i.kind == kind)


def _with_keys(view: View, query: Select[Any], row_type: type, keys: Collection[str]) -> Iterator[Row[Any]]:
    for some in batches(sorted(set(keys)), VALUES_A_QUERY // 2):
        days = [_i.date.in_(dates_in(some))] if is_known_by_its_date(row_type) else []
        yield from view.all(query.where(_i.key.in_(some), *days))


def _parse_action(text: str) -> Action:
    return action_from(json.loads(text))

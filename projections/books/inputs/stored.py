"""Turns the rows of the table `inputs` back into the rows and actions that were recorded."""

import datetime as dt
import json
from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple, cast

from exdate.domain.actions import Action, action_from
from exdate.domain.problems import Place
from exdate.projections.books.events import sources_of
from exdate.projections.tables import schema as t
from exdate.projections.tables.filling.inputs import row_adapter
from exdate.projections.tables.lookup import Condition, known_rows, standing_rows
from exdate.projections.tables.view import View

STORED = "row line sequence superseded key"


class Version(NamedTuple):
    """A row as it was once recorded."""

    row: Any
    place: Place
    standing: bool


def stored_versions(view: View, row_type: type, standing: bool, **where: Condition) -> list[Version]:
    """In no order."""
    if (keys := where.get("key")) is not None and "date" not in where and is_known_by_its_date(row_type):
        where["date"] = dates_in(cast(Collection[str], keys))
    rows = (standing_rows if standing else known_rows)(view, t.inputs, STORED, kind=row_type.__name__, **where)
    return versions_in(view, row_type, rows)


def versions_in(view: View, row_type: type, rows: Sequence[Sequence[Any]]) -> list[Version]:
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


@lru_cache(1_000)
def _parse_action(text: str) -> Action:
    return action_from(json.loads(text))

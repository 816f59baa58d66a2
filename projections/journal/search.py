"""Finds events in the journal by what they are about."""

from typing import TypeVar, cast

from sqlalchemy import ColumnElement, select

from exdate.domain.events.event import Event
from exdate.projections.journal import stream
from exdate.projections.journal.records import Record
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

E = TypeVar("E", bound=Event)


def records_where(view: View, *where: ColumnElement[bool]) -> list[Record]:
    """Conditions on the `events` table."""
    sequences = view.connection.scalars(select(t.events.c.sequence).where(view.known(t.events), *where))
    return list(stream.records(view.journal, sorted(sequences)))


def events_of(view: View, kind: type[E], **columns: object) -> list[E]:
    """Of exactly that kind, with these values of `date`, `code` or `action`."""
    where = (t.events.c[name] == value for name, value in {"name": kind.__name__, **columns}.items())
    return [cast(E, record.event) for record in records_where(view, *where)]

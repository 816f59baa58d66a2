"""Reads from the journal itself, for a command that writes and so may not believe the table `events`."""

import json
from collections.abc import Collection, Iterator, Mapping

from pydantic_core import to_json
from sqlalchemy import LargeBinary, cast, func, or_, select

from exdate.domain.batches import batches
from exdate.domain.events.catalogue import EVENTS
from exdate.domain.events.decision import SeriesDecision
from exdate.projections.journal import stream
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import VALUES_A_QUERY, Scope, View

ENVELOPE_BYTES = 2_000  # enough for nearly any
ACCOUNTS_A_SEARCH = 20  # for more, parsing every event is quicker than searching its text

_j = stream.journal.c
_BEGINNINGS = select(_j.originator_version, func.substr(cast(_j.state, LargeBinary), 1, ENVELOPE_BYTES))


def sources_of(view: View, sequences: Collection[int]) -> Mapping[int, str]:
    """The file that each of these events came from."""
    if not view.checked:
        e = t.events.c
        found = dict.fromkeys(sequences, "")
        return found | {at: source or "" for at, source in view.rows(select(e.sequence, e.source), e.sequence, found)}
    known = view.checked.sources
    for some in batches((each for each in sequences if each not in known), VALUES_A_QUERY):
        query = _BEGINNINGS.where(stream.is_ours(view.journal), _j.originator_version.in_(some))
        for sequence, beginning in view.journal.execute(query).all():
            envelope, has_data, _ = bytes(beginning).partition(b',"data":')
            if has_data:
                known[sequence] = json.loads(envelope + b"}}")["record"]["source"] or ""
        for record in stream.records(view.journal, [each for each in some if each not in known]):
            known[record.sequence] = record.envelope.source or ""
    return known


def series_decisions(view: View, sequences: Collection[int]) -> Iterator[tuple[int, SeriesDecision]]:
    for record in stream.records(view.journal, sorted(sequences)):
        assert isinstance(record.event, SeriesDecision)
        yield record.sequence, record.event


def moving_positions(view: View, after: int, accounts: Scope = None) -> list[int]:
    """The sequences of the later events that may change what those accounts hold."""
    names = [
        name
        for name, kind in EVENTS.items()
        if issubclass(kind, SeriesDecision) and kind.changes is not SeriesDecision.changes
    ]
    later = select(_j.originator_version).where(stream.is_ours(view.journal), _j.originator_version > after)
    if accounts and len(accounts) <= ACCOUNTS_A_SEARCH:
        find = func.instr if view.journal.dialect.name == "sqlite" else func.pg_catalog.position
        later = later.where(or_(*(find(cast(_j.state, LargeBinary), to_json(each)) > 0 for each in sorted(accounts))))
    if not view.checked:  # while a journal is verified, it runs ahead of the tables
        last = view.connection.scalar(select(func.max(t.events.c.sequence)).where(view.known(t.events)))
        later = later.where(_j.originator_version <= (last or 0))
    return list(view.journal.scalars(later.where(_j.topic.in_(names))))

"""Reads from the journal itself, for a command that writes and so may not believe the table `events`."""

import json
from collections.abc import Collection, Iterator, Mapping

from pydantic_core import to_json
from sqlalchemy import func, select

from exdate.domain.batches import batches
from exdate.domain.events.catalogue import EVENTS
from exdate.domain.events.decision import SeriesDecision
from exdate.projections.journal import stream
from exdate.projections.tables import schema as t
from exdate.projections.tables.lookup import known_rows
from exdate.projections.tables.view import Scope, View

ENVELOPE_BYTES = 2_000  # enough for nearly any
ACCOUNTS_A_SEARCH = 20  # for more, parsing every event is quicker than searching its text

_MOVING_POSITIONS = [
    name
    for name, kind in EVENTS.items()
    if issubclass(kind, SeriesDecision) and kind.changes is not SeriesDecision.changes
]


def sources_of(view: View, sequences: Collection[int]) -> Mapping[int, str]:
    """The file that each of these events came from."""
    if not view.checked:
        found = known_rows(view, t.events, "sequence source", sequence=sequences)
        return dict.fromkeys(sequences, "") | {sequence: source or "" for sequence, source in found}
    known = view.checked.sources
    for some in batches((each for each in sequences if each not in known), stream.EVENTS_A_READ):
        beginnings = stream.read_each(view.journal, f"substr({{state}}, 1, {ENVELOPE_BYTES})", some)
        for sequence, beginning in beginnings.items():
            envelope, has_data, _ = beginning.partition(b',"data":')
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
    where = f"originator_version > ? AND topic IN ({', '.join('?' * len(_MOVING_POSITIONS))})"
    values: list[object] = [after, *_MOVING_POSITIONS]
    if accounts and len(accounts) <= ACCOUNTS_A_SEARCH:
        has = "instr({state}, ?) > 0" if view.journal.dialect.name == "sqlite" else "position(? IN {state}) > 0"
        where += f" AND ({' OR '.join([has] * len(accounts))})"
        values += map(to_json, accounts)
    if not view.checked:  # while a journal is verified, it runs ahead of the tables
        where += " AND originator_version <= ?"
        values.append(view.connection.scalar(select(func.max(t.events.c.sequence)).where(view.known(t.events))) or 0)
    return [sequence for (sequence,) in stream.read(view.journal, "originator_version", where, *values)]

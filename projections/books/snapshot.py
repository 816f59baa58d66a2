"""The open positions at the last close, kept so that a command need not replay history."""

import hashlib

from pydantic_core import from_json, to_json
from sqlalchemy import LargeBinary, cast, column, select

from exdate.domain.market.holdings import Changes, Holdings
from exdate.domain.market.series import series_of
from exdate.projections.books.events import moving_positions, series_decisions
from exdate.projections.journal import stream
from exdate.projections.tables.view import UNCHECKED, View


def snapshot_state(holdings: Holdings) -> bytes:
    return to_json(holdings.everything())


def snapshot_digest(sequence: int, state: bytes) -> str:
    digest = hashlib.sha256(f"{sequence} ".encode())
    digest.update(state)
    return digest.hexdigest()


def read_snapshot(view: View) -> tuple[int, list[Changes]]:
    """With the sequence that it reflects. Unless the journal vouches for it, there is none, and all is replayed."""
    assert view.checked
    query = select(stream.snapshots.c.originator_version, cast(column("state"), LargeBinary))
    for sequence, state in view.connection.execute(query, execution_options={UNCHECKED: True}).all():
        if isinstance(sequence, int) and snapshot_digest(sequence, state or b"") == view.checked.snapshot:
            return sequence, [Changes(kind, series_of(name), *columns) for kind, name, *columns in from_json(state)]
    return 0, []


def catch_up(holdings: Holdings, after: int, view: View) -> None:
    for _, decision in series_decisions(view, moving_positions(view, after)):
        holdings.replay(decision.changes())

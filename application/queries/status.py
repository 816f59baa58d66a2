"""Where the ledger stands."""

import datetime as dt
from dataclasses import dataclass

from exdate.projections.journal import stream
from exdate.projections.journal.records import NO_HASH
from exdate.projections.tables.view import View


@dataclass(frozen=True)
class Status:
    sequence: int
    hash: str
    closed_through: dt.date | None


def status_of(view: View) -> Status:
    head = stream.record(view.journal, view.sequence).hash if view.sequence else NO_HASH
    return Status(view.sequence, head, view.closed_through)

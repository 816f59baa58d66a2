"""Reverses the closes from a day on. Their inputs stay, for the next close to take in again."""

import datetime as dt
from dataclasses import replace

from exdate.application.journal.writer import Writer
from exdate.application.recording.commit import InputCommit
from exdate.application.recording.fee_tiers import reopened
from exdate.application.recording.results import Recorded
from exdate.domain.events.inputs import DaysReopened
from exdate.domain.problems import Refused


def reopen(writer: Writer, first: dt.date) -> Recorded:
    view = writer.view()
    days = [day for day in view.closed_days() if day >= first]
    if not days:
        closed = f"the ledger is closed through {view.closed_through}" if view.closed_through else "no day is closed"
        raise Refused.because("nothing_to_reopen", f"{first} and the days after it are open already: {closed}")
    commit = InputCommit(writer)
    commit.record([(DaysReopened(first=days[0], last=days[-1]), "")])
    commit.warnings += reopened(commit.before, days[0])
    commit.accept(correction=True)
    return replace(commit.result(), reopened=tuple(days))

"""What later became of an event or a posting."""

from collections.abc import Iterator
from functools import cache, cached_property
from typing import get_args

from sqlalchemy import ColumnElement, Table, select

from exdate.application.queries.console.corrections import Correction, described
from exdate.domain.actions import Action
from exdate.domain.events.catalogue import EVENTS
from exdate.domain.events.corrections import Change, MarketRestated
from exdate.domain.events.decision import Decision, SeriesDecision
from exdate.domain.events.inputs import ActionAnnounced, TradesBooked
from exdate.domain.events.option_reports import OptionClassesPriced
from exdate.domain.events.rows import RowsRecorded
from exdate.projections.changes.commits import Commit, loads_after
from exdate.projections.explain.cash import matching_rows
from exdate.projections.journal import stream
from exdate.projections.journal.records import Record
from exdate.projections.reports.kinds.cash import CashRow
from exdate.projections.reports.kinds.events import EventRow
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View


class LaterCorrections:
    """Finds the corrections that replaced or reversed some of an event, earliest first."""

    def __init__(self, view: View) -> None:
        self._view = view
        self._described = cache(lambda commit: described(view, commit))

    def of(self, record: Record) -> list[Correction]:
        later = [commit for commit in self._commits if commit.first > record.sequence]
        replacing = set(_replacing(self._view, record)) if later else ()
        found: list[Correction] = []
        for commit in later:
            if any(commit.first <= sequence <= commit.last for sequence in replacing):
                each = self._described(commit)
                if isinstance(record.event, Decision) and each.change not in get_args(Change):
                    each = each._replace(change="corrected")  # it was an input that was cancelled or withdrawn
                found.append(each)
                if each.change == "reopened":  # nothing of it is left to change
                    break
        return found

    def of_row(self, row: EventRow) -> list[Correction]:
        """For a list of events. Batches of input rows are passed over, since reading each would take too long."""
        is_batch = issubclass(EVENTS[row.event], RowsRecorded | OptionClassesPriced | TradesBooked)
        if is_batch or not self._commits or self._commits[-1].first <= row.sequence:
            return []
        return self.of(stream.record(self._view.journal, row.sequence))

    @cached_property
    def _commits(self) -> list[Commit]:
        return loads_after(self._view, 0).changing


def later_postings(view: View, row: CashRow) -> list[CashRow]:
    """Of the same day, account, series and kind, if one of them corrects this one."""
    alike = matching_rows(view, Selection(account=row.account, kind=row.kind), row.date, None)
    later = [each for each in alike if each.series == row.series and (each.sequence or 0) > (row.sequence or 0)]
    return later if any(each.change for each in later) else []


def _replacing(view: View, record: Record) -> Iterator[int]:
    event, sequence = record.event, record.sequence

    def superseding(table: Table, *where: ColumnElement[bool]) -> Iterator[int]:
        query = select(table.c.superseded).distinct().where(table.c.sequence == sequence, *where)
        return iter(view.connection.scalars(query))

    match event:
        case TradesBooked():
            c = t.trades.c
            query = select(c.superseded).distinct().where(c.date == event.date, c.sequence == sequence)
            yield from (ended for (ended,) in view.rows(query, c.account, set(event.accounts)))
        case RowsRecorded():
            yield from superseding(t.inputs, t.inputs.c.kind == event.row_type.__name__)
        case ActionAnnounced():
            yield from superseding(t.inputs, t.inputs.c.kind == Action.__name__)
        case SeriesDecision():
            e = t.entries.c
            changed = select(e.sequence).where(e.day == event.date, e.series == event.series, e.change != "")
            yield from view.connection.scalars(changed)
        case Decision():
            for table in (t.days, t.market_facts, t.adjustments):
                yield from superseding(table, table.c.date == event.date)
            f, keys = t.market_facts.c, {(fact.part, fact.key) for fact in event.facts()}
            again = select(f.part, f.key, f.sequence).join(t.events, t.events.c.sequence == f.sequence)
            rows = view.all(again.where(f.date == event.date, t.events.c.name == MarketRestated.__name__))
            yield from (row.sequence for row in rows if (row.part, row.key) in keys)

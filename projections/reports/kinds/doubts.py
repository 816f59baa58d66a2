"""Figures that were questioned as likely slips, and what became of each."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.numbers import dollars
from exdate.projections.doubts.recorded import raised_from
from exdate.projections.doubts.status import DoubtStatus, Statuses
from exdate.projections.reports.definition import Definition
from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection
from exdate.projections.tables.view import View


class DoubtRow(NamedTuple):
    date: dt.date
    name: str
    message: str
    sequence: int
    status: DoubtStatus
    at_stake: Decimal | None  # HK$
    source: str | None
    line: int | None


def doubts(view: View, selection: Selection) -> Iterator[DoubtRow]:
    """As of an earlier day, it leaves out the doubts about later ones. Otherwise those of open days are in."""
    raised = [
        each
        for each in raised_from(view, selection.first_day)
        if not (view.as_of_given and each.event.date > view.as_of)
        and (selection.code is None or selection.code in each.event.codes)
        and (selection.accounts is None or not set(selection.accounts).isdisjoint(each.event.accounts))
    ]
    statuses = Statuses(view, raised)
    for each in sorted(raised, key=lambda each: each.event.date):
        event = each.event
        yield DoubtRow(
            date=event.date,
            name=event.name,
            message=event.message,
            sequence=each.sequence,
            status=statuses.of(each),
            at_stake=None if event.cents is None else dollars(event.cents),
            source=event.file or None,
            line=event.line,
        )


REPORT = Definition(
    DoubtRow,
    doubts,
    ("from_date",),
    layout=Layout("date name status seq=sequence at_stake", details="source line message"),
    page="date name status message at_stake source? line? sequence",
)

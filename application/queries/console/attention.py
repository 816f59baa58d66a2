"""What is owed or breached on the day shown."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import func, select

from exdate.application.queries.margin.open_days import memory_of
from exdate.application.queries.margin.open_trades import note_open_trades
from exdate.application.queries.reports import report_of
from exdate.domain.actions.timeline import dates_of
from exdate.domain.market.series import Series, code_of
from exdate.projections.books import inputs
from exdate.projections.books.holdings import held
from exdate.projections.books.market import market_at
from exdate.projections.reports.kinds.balances import BalanceRow, balances
from exdate.projections.reports.kinds.calls import CallRow
from exdate.projections.reports.kinds.limits import breaches
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

__all__ = ["PendingTrueUp", "breaches", "cash_due", "earliest_due", "margin_calls", "pending_true_ups"]


class PendingTrueUp(NamedTuple):
    account: str
    series: Series
    long: int
    short: int
    action: str | None
    value_date: dt.date | None


class Calls(NamedTuple):
    called: list[CallRow]  # the largest first
    unknown: list[CallRow]  # an input is missing, so they are never taken as not called
    day: dt.date | None
    notes: list[str]


def margin_calls(view: View, live: bool = False, as_of: str | None = None) -> Calls:
    """It margins the whole book, so the answer is kept until the journal moves. `as_of` is a live one's open day."""

    def work_out() -> Calls:
        report = report_of(replace(view, notes=[]), "calls", live=live, as_of=as_of)
        rows = [row for row in report.rows if row.call != 0]
        return Calls(
            called=sorted((row for row in rows if row.call), key=lambda row: row.call or 0, reverse=True),
            unknown=[row for row in rows if row.call is None],
            day=report.as_of,
            notes=report.notes,
        )

    if not live:
        note_open_trades(view, None)
    return memory_of(view).recall(("calls", view.as_of, live, as_of), work_out)


def pending_true_ups(view: View) -> Iterator[PendingTrueUp]:
    reference, codes = inputs.reference(view), market_at(view, series=()).codes
    calendar = reference.calendar()
    by_code = {code_of(contract): code.action for contract, code in codes.items() if code.role == "temporary"}
    for account, series, _, long, short in held(view, by_code.keys(), None, ["awaiting"]) if by_code else ():
        action = by_code[series.code]
        due = dates_of(reference.actions[action].terms, calendar).trades_from if action else None
        yield PendingTrueUp(account=account, series=series, long=long, short=short, action=action, value_date=due)


def earliest_due(view: View) -> dt.date | None:
    """The first date of any cash that has yet to move. A correction's rows are dated long before their value date."""
    e = t.entries.c
    earliest: dt.date | None = view.connection.scalar(select(func.min(e.date)).where(e.value_date >= view.as_of))
    return earliest or view.day


def cash_due(view: View) -> Iterator[BalanceRow]:
    """By value date and account."""
    rows = balances(view, Selection(by=("value_date", "account"), from_date=earliest_due(view)))
    return (row for row in rows if row.amount and row.value_date and row.value_date > view.as_of)

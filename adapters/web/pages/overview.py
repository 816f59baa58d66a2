"""The first page: where the books stand, and what needs attention."""

import datetime as dt
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from sqlalchemy import func, select

from exdate.adapters.web.visit import Table, Visit
from exdate.application.queries.outlook import outlook
from exdate.application.queries.rows import LimitRow
from exdate.application.queries.status import status_of
from exdate.domain.actions.timeline import dates_of
from exdate.domain.market.series import Series
from exdate.projections.books import inputs
from exdate.projections.books.holdings import held
from exdate.projections.books.market import action_states, market_at
from exdate.projections.reports.kinds.limits import breaches
from exdate.projections.tables import schema as t

MOST_NEEDS = 20


class ActionRow(NamedTuple):
    action: str
    kind: str
    underlying: str
    ex_date: dt.date
    codes: str
    status: str


class PendingRow(NamedTuple):
    account: str
    series: Series
    long: int
    short: int
    action: str | None
    value_date: dt.date | None


def overview(visit: Visit) -> dict[str, Any]:
    view, ahead = visit.view, outlook(visit.view)
    due = visit.report("balances", "Cash due", name="due", by="value_date,account", from_date=_earliest_due(visit))
    all_dates = due.rows
    due.rows, due.empty = lambda: (row for row in all_dates() if row.value_date > view.as_of), "No cash is due."
    limits = "account stock=underlying product expiry side contracts limit status"
    return {
        "status": status_of(view),
        "ahead": ahead,
        "needs": list(islice(ahead.needs, MOST_NEEDS)),
        "actions": actions_table(visit),
        "pending": visit.table(
            Table(
                "pending",
                "True-ups pending",
                PendingRow._fields,
                lambda: _pending(visit) if ahead.true_ups_pending else (),
            )
        ),
        "due": due,
        "breaches": visit.table(Table("breaches", "Limit breaches", LimitRow._fields, lambda: breaches(view), limits)),
    }


def actions_table(visit: Visit) -> Table:
    def rows() -> Iterator[ActionRow]:
        progress = action_states(visit.view)
        announced = inputs.reference(visit.view).actions.values()
        for terms, _, withdrawn in sorted(announced, key=lambda each: each.terms.ex_date, reverse=True):
            status = "withdrawn" if withdrawn else progress[terms.id].stage if terms.id in progress else "announced"
            paths = ", ".join(dict.fromkeys(" → ".join(leg.codes) for _, leg in terms.legs))
            yield ActionRow(terms.id, terms.kind, terms.underlying, terms.ex_date, paths, status)

    return visit.table(Table("actions", "Corporate actions", ActionRow._fields, rows))


def _pending(visit: Visit) -> Iterator[PendingRow]:
    reference, codes = inputs.reference(visit.view), market_at(visit.view, series=()).codes
    calendar = reference.calendar()
    by_code = {name.split()[0]: code.action for name, code in codes.items() if code.role == "temporary"}
    for account, series, _, long, short in held(visit.view, by_code.keys(), None, ["awaiting"]):
        action = by_code[series.split()[0]]
        due = dates_of(reference.actions[action].terms, calendar).trades_from if action else None
        yield PendingRow(account, series, long, short, action, due)


def _earliest_due(visit: Visit) -> dt.date | None:
    """A correction's rows are dated long before their value date."""
    e, view = t.entries.c, visit.view
    earliest: dt.date | None = view.connection.scalar(select(func.min(e.date)).where(e.value_date >= view.as_of))
    return earliest or visit.day

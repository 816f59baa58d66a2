"""The first page: where the books stand, and what needs attention."""

from itertools import islice
from typing import Any

from exdate.adapters.web.visit import Table, Visit
from exdate.application.queries.console.actions import ActionRow, action_rows
from exdate.application.queries.console.attention import (
    PendingTrueUp,
    breaches,
    cash_due,
    earliest_due,
    pending_true_ups,
)
from exdate.application.queries.outlook import outlook
from exdate.application.queries.rows import LimitRow
from exdate.application.queries.status import status_of

MOST_NEEDS = 20


def overview(visit: Visit) -> dict[str, Any]:
    view, ahead = visit.view, outlook(visit.view)
    due = Table("due", "Cash due", ("value_date", "account", "amount"), lambda: cash_due(view), empty="No cash is due.")
    due.fixed = {"from": earliest_due(view)}
    limits = "account stock=underlying product expiry side contracts limit status"
    return {
        "status": status_of(view),
        "ahead": ahead,
        "needs": list(islice(ahead.needs, MOST_NEEDS)),
        "actions": actions_table(visit),
        "pending": visit.table(
            Table("pending", "True-ups pending", PendingTrueUp._fields, lambda: pending_true_ups(view))
        ),
        "due": visit.table(due),
        "breaches": visit.table(Table("breaches", "Limit breaches", LimitRow._fields, lambda: breaches(view), limits)),
    }


def actions_table(visit: Visit) -> Table:
    return visit.table(Table("actions", "Corporate actions", ActionRow._fields, lambda: action_rows(visit.view)))

"""The first page: where the books stand, and what needs attention."""

from collections.abc import Iterable
from itertools import islice

from exdate.adapters.web.pages.changes import corrections_table
from exdate.adapters.web.visit import Context, Table, Visit
from exdate.application.queries.console.actions import ActionRow, action_rows
from exdate.application.queries.console.attention import (
    PendingTrueUp,
    breaches,
    cash_due,
    earliest_due,
    margin_calls,
    pending_true_ups,
)
from exdate.application.queries.console.corrections import corrections
from exdate.application.queries.outlook import outlook
from exdate.application.queries.rows import CallRow, DoubtRow, LimitRow
from exdate.application.queries.status import status_of

MOST_NEEDS = 20
LATEST_CORRECTIONS = 5
DOUBTS = "date doubt=name message at_stake? source? line? event=sequence"


def overview(visit: Visit) -> Context:
    view, ahead = visit.view, outlook(visit.view)
    due = Table(
        name="due",
        title="Cash due",
        columns=("value_date", "account", "amount"),
        rows=lambda: cash_due(view),
        empty="No cash is due.",
        fixed={"from": earliest_due(view)},
        summed=["amount"],
    )
    doubts = [row for row in visit.rows("doubts") if row.status == "open"]
    return {
        "status": status_of(view),
        "ahead": ahead,
        "needs": list(islice(ahead.needs, MOST_NEEDS)),
        **_calls(visit),
        "doubts": visit.table(Table("doubts", "Open doubts", DoubtRow._fields, doubts.__iter__, DOUBTS)),
        "actions": actions_table(visit),
        "corrections": corrections_table(visit, "Latest changes", list(islice(corrections(view), LATEST_CORRECTIONS))),
        "pending": visit.table(
            Table("pending", "True-ups pending", PendingTrueUp._fields, lambda: pending_true_ups(view))
        ),
        "due": visit.table(due),
        "breaches": visit.table(_breaches(visit)),
    }


def actions_table(visit: Visit) -> Table:
    return visit.table(Table("actions", "Corporate actions", ActionRow._fields, lambda: action_rows(visit.view)))


def _calls(visit: Visit) -> Context:
    called, unknown, day, notes = margin_calls(visit.view, visit.live, visit.point.get("as_of") if visit.live else None)
    visit.counts_through(day)
    table = Table(
        name="calls",
        title="Margin calls",
        columns=[name for name in CallRow._fields if name not in CallRow._field_defaults],
        rows=called.__iter__,
        shown="account equity initial=client_initial maintenance=client_maintenance call basis?",
        empty="No other account is called." if unknown else "No account is called.",
        summed=["call"],
    )
    missing = dict.fromkeys(each for row in unknown for each in (row.missing or "").split("; "))
    return {
        "calls": visit.table(table),
        "calls_unknown": len(unknown),
        "calls_lack": list(missing),
        "calls_notes": notes,
    }


def _breaches(visit: Visit) -> Table:
    def rows() -> Iterable[LimitRow]:
        return (row for row in visit.rows("limits") if row.status == "breach") if visit.live else breaches(visit.view)

    shown = "account stock=underlying product expiry side contracts limit status"
    return Table("breaches", "Limit breaches", LimitRow._fields, rows, shown)

"""Who changed what and why, and what differs between two points in time."""

from collections.abc import Sequence

from fastapi import HTTPException

from exdate.adapters.web.visit import Context, Table, Visit
from exdate.application.queries import parameters
from exdate.application.queries.catalogue import definition_of
from exdate.application.queries.console.accounts import note_unseen
from exdate.application.queries.console.corrections import Correction, Moved, cash_moved, changes_of, corrections
from exdate.application.queries.console.points import PositionChange, cash_only_in, point_to_compare, position_changes
from exdate.application.queries.parameters import OPTIONS, checked, selection
from exdate.application.queries.rows import CashRow, ChangeRow
from exdate.domain.problems import BadParameter

CASH = definition_of("cash").page
HELD = ("position", "pending true-up", "cover", "delivery")


def corrections_table(visit: Visit, title: str, rows: Sequence[Correction]) -> Table:
    shown = "change what=summary by=actor time_(UTC)=time reason? event=commit"
    empty = "Nothing has been corrected, cancelled, restated or reopened."
    return visit.table(Table("corrections", title, Correction._fields, rows.__iter__, shown, empty))


def all_corrections(visit: Visit) -> Context:
    links = {
        "Every row that they changed": visit.link("reports", "changes"),
        "Compare two points in time": visit.link("changes"),
    }
    table = corrections_table(visit, "Changes", list(corrections(visit.view)))
    return {"title": "Changes", "tables": [table], "links": links, "filters": ()}


def correction(visit: Visit, number: str) -> Context:
    """`number` is any of its events."""
    sequence = checked("sequence", number, parameters.count)
    if (found := next(corrections(visit.view, [sequence]), None)) is None:
        raise HTTPException(404, f"Event {sequence} is part of no correction at this point in time.")
    rows = list(changes_of(visit.view, found))
    groups: dict[str, list[ChangeRow]] = {"inputs": [], "adjustment": [], "held": [], "cash": []}
    for row in rows:
        is_effect = row.series is not None or row.what == "cash"
        groups["inputs" if not is_effect else "held" if row.what in HELD else row.what].append(row)

    def table(name: str, title: str, shown: str, summed: Sequence[str] = ()) -> Table:
        return visit.table(Table(name, title, ChangeRow._fields, groups[name].__iter__, shown, summed=summed))

    moved = cash_moved(rows)
    return {
        "correction": found,
        "inputs": table(
            "inputs", "Inputs", "how=change what subject date? was=old? now=new? source? line? event=sequence"
        ),
        "moved": visit.table(
            Table(
                "moved",
                "Cash moved, by account",
                Moved._fields,
                moved.__iter__,
                empty="No cash moved.",
                summed=["moved"],
            )
        ),
        "details": [
            table("adjustment", "Adjusted terms", "date series was=old now=new"),
            table("held", "Positions and deliveries", "date account what subject long? short? shares? amount?"),
            table("cash", "Postings", "date account series kind amount value_date", ["amount"]),
        ],
    }


def between_points(visit: Visit) -> Context:
    given, after = visit.parameters, visit.view
    since_day = checked("since_as_of", given.get("since_as_of"), OPTIONS["as_of"].read)
    since_known = checked("since_known_at", given.get("since_known_at"), OPTIONS["known_at"].read)
    try:
        before = point_to_compare(after, since_day, since_known)
    except BadParameter as refused:
        raise BadParameter("since_known_at", refused.cause) from None
    picked = selection("changes", [], {name: given.get(name) for name in ("account", "code")})
    note_unseen(after, picked)
    tables = [
        Table(
            "positions",
            "Positions that differ",
            PositionChange._fields,
            lambda: position_changes(before, after, picked),
        ),
        Table(
            "added",
            "Cash added",
            CashRow._fields,
            lambda: cash_only_in(after, before, picked),
            f"{CASH} sequence",
            summed=["amount"],
        ),
        Table(
            "absent",
            "Cash only at the first point",
            CashRow._fields,
            lambda: cash_only_in(before, after, picked),
            CASH,
            summed=["amount"],
        ),
    ]
    between = [each for each in corrections(after) if each.commit > before.sequence]
    why = [corrections_table(visit, "Who changed what", between)] if between else []
    return {"before": before, "tables": [*why, *map(visit.table, tables)]}

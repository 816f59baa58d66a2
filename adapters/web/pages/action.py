"""A corporate action: its timeline, its figures, its old-to-new table and each account's cash."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from fastapi import HTTPException

from exdate.adapters.web.charts import timeline
from exdate.adapters.web.pages.overview import actions_table
from exdate.adapters.web.visit import Table, Visit
from exdate.application.queries.catalogue import definition_of
from exdate.application.queries.console.actions import ActionStanding, action_standing
from exdate.application.queries.explain import Figure
from exdate.application.queries.rows import CashRow
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.takeover import Takeover

SETTLING = ("interim_settlement", "final_settlement", "true_up", "fractional_shares")
EVENT_COLUMNS = "sequence date event summary"


def actions(visit: Visit) -> dict[str, Any]:
    return {"title": "Corporate actions", "tables": [actions_table(visit)]}


def action(visit: Visit, key: str) -> dict[str, Any]:
    view = visit.view
    if (found := action_standing(view, key)) is None:
        raise HTTPException(404, f"No action has the id {key} at this point in time.")
    terms, related, calendar, codes = found.terms, found.joined, found.calendar, found.codes
    since = calendar.next(found.dates.first_step)

    def settlements() -> list[CashRow]:
        rows = (
            row
            for code in codes
            for kind in SETTLING
            for row in visit.rows("cash", code=code, kind=kind, from_date=since)
        )
        return sorted(rows, key=lambda row: (row.date, row.account))

    def balances() -> Iterator[Any]:
        rows = (row for code in codes for row in visit.rows("balances", code=code, from_date=since))
        return iter(sorted(rows, key=lambda row: row[:2]))

    figures = found.figures
    chief = [each for each in figures if each.depth < 2]
    return {
        "action": terms,
        "kind": terms.title.english,
        "place": found.place,
        "status": found.status,
        "progress": found.progress,
        "related": related,
        "workings": figures
        and visit.table(Table("workings", "Estimate and entitlement", Figure._fields, chief.__iter__)),
        "restarts": found.restarts,
        "timeline": timeline(terms, [terms, *related], calendar, view.as_of, _marks(found)),
        "terms": visit.report(
            "adjustments",
            "Old to new",
            definition_of("adjustments").page.replace("action ", ""),
            action=key,
        ),
        "settlements": visit.table(
            Table(
                "settlements",
                "Settlements and true-ups",
                CashRow._fields,
                settlements,
                "date account series kind amount value_date",
            )
        ),
        "balances": visit.table(
            Table(
                "balances",
                "Each account's cash in these codes",
                ("account", "code", "amount"),
                balances,
                fixed={"from": since},
            )
        ),
        "events": visit.report("events", "Events", EVENT_COLUMNS, action=key),
    }


def _marks(found: ActionStanding) -> dict[dt.date, list[str]]:
    marks: defaultdict[dt.date, list[str]] = defaultdict(list)
    for each in (found.terms, *found.joined):
        marks[each.ex_date].append(
            {"merger": "merger effective", "privatisation": "cash settlement"}.get(each.kind, "ex-date")
        )
        if isinstance(each, SpinOff) and each.listing_date:
            marks[each.listing_date].append("listing, true-up")
        if isinstance(each, Takeover) and each.last_trading_date:
            marks[each.last_trading_date].append(f"{each.underlying} last day")
    for day in found.interim_days:
        marks[day].append("interim settlement")
    return dict(marks)

"""A corporate action: its timeline, its figures, its old-to-new table and each account's cash."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import Any

from fastapi import HTTPException
from sqlalchemy import select

from exdate.adapters.web.charts import timeline
from exdate.adapters.web.pages.overview import actions_table
from exdate.adapters.web.visit import Table, Visit
from exdate.application.queries.catalogue import definition_of
from exdate.application.queries.explain import Figure
from exdate.application.queries.rows import CashRow
from exdate.domain.actions import Action
from exdate.domain.actions.kinds.merger import Merger
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.takeover import Takeover
from exdate.domain.actions.timeline import dates_among
from exdate.projections.books import inputs
from exdate.projections.books.market import action_states
from exdate.projections.explain.figures import Sources
from exdate.projections.tables import schema as t

SETTLING = ("interim_settlement", "final_settlement", "true_up", "fractional_shares")
EVENT_COLUMNS = "sequence date event summary"


def actions(visit: Visit) -> dict[str, Any]:
    return {"title": "Corporate actions", "tables": [actions_table(visit)]}


def action(visit: Visit, key: str) -> dict[str, Any]:
    view = visit.view
    reference = inputs.reference(view)
    if key not in reference.actions:
        raise HTTPException(404, f"No action has the id {key} at this point in time.")
    terms, place, withdrawn = reference.actions[key]
    calendar, live = reference.calendar(), reference.live_actions()
    progress, dates = action_states(view).get(key), dates_among(terms, live, calendar)
    # The standard code goes on trading, and its later cash has nothing to do with the action.
    ours = (leg.codes if isinstance(terms, Takeover) else (leg.via, leg.to) for _, leg in terms.legs)
    codes, since = sorted(set(filter(None, chain.from_iterable(ours)))), calendar.next(dates.first_step)
    related = [
        other
        for other in live
        if other is not terms and set(other.contracts) & set(terms.contracts) and _joined(terms, other)
    ]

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

    sources = Sources(view)
    figures: list[Figure] = []
    if isinstance(terms, SpinOff) and progress and progress.estimate is not None:
        figures += sources.estimate(terms, progress.estimate, min(view.as_of, terms.listing_date or view.as_of))
    if isinstance(terms, SpinOff) and progress and progress.entitlement is not None:
        figures += sources.entitlement(terms, progress.entitlement, progress.vwap)
    chief = [each for each in figures if each.depth < 2]
    return {
        "action": terms,
        "kind": terms.title.english,
        "place": place,
        "status": "withdrawn" if withdrawn else progress.stage if progress else "announced",
        "progress": progress,
        "dates": dates,
        "related": related,
        "workings": figures
        and visit.table(Table("workings", "Estimate and entitlement", Figure._fields, chief.__iter__)),
        "restarts": sorted(
            {
                leg.source
                for product, leg in terms.legs
                if leg.source
                and not isinstance(terms, Takeover)
                and reference.standard_code(product, terms.underlying) == leg.source
            }
        ),
        "timeline": timeline(terms, [terms, *related], calendar, view.as_of, _marks(visit, terms, related)),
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


def _joined(one: Action, other: Action) -> bool:
    return {type(one), type(other)} == {SpinOff, Merger}


def _marks(visit: Visit, terms: Action, related: list[Action]) -> dict[dt.date, list[str]]:
    marks: defaultdict[dt.date, list[str]] = defaultdict(list)
    for each in (terms, *related):
        marks[each.ex_date].append(
            {"merger": "merger effective", "privatisation": "cash settlement"}.get(each.kind, "ex-date")
        )
        if isinstance(each, SpinOff) and each.listing_date:
            marks[each.listing_date].append("listing, true-up")
        if isinstance(each, Takeover) and each.last_trading_date:
            marks[each.last_trading_date].append(f"{each.underlying} last day")
    e = t.events.c
    interim = (
        select(e.date).distinct().where(e.name == "InterimSettled", e.action == terms.id, visit.view.known(t.events))
    )
    for (day,) in visit.view.all(interim):
        marks[day].append("interim settlement")
    return dict(marks)

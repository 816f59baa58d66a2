"""A corporate action: its timeline, its figures, its old-to-new table and each account's cash."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator

from fastapi import HTTPException

from exdate.adapters.web.charts import timeline
from exdate.adapters.web.pages.overview import DOUBTS, actions_table
from exdate.adapters.web.visit import Context, Table, Visit
from exdate.application.queries.catalogue import definition_of
from exdate.application.queries.console.action_history import ReplacedLine, ReplacedTerm, action_history
from exdate.application.queries.console.actions import UNFINISHED, ActionStanding, action_standing
from exdate.application.queries.explain import Figure
from exdate.application.queries.rows import BalanceRow, CashRow, DoubtRow
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.needs import Need
from exdate.domain.actions.takeover import Takeover
from exdate.domain.market.series import code_of

SETTLING = ("interim_settlement", "final_settlement", "true_up", "fractional_shares")
EVENT_COLUMNS = "sequence date event summary"


def actions(visit: Visit) -> Context:
    return {"title": "Corporate actions", "tables": [actions_table(visit)], "filters": ()}


def action(visit: Visit, key: str) -> Context:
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

    def balances() -> Iterator[BalanceRow]:
        rows = (row for code in codes for row in visit.rows("balances", code=code, from_date=since))
        return iter(sorted(rows, key=lambda row: row[:2]))

    touched = {code_of(contract) for contract in terms.contracts}
    raised = (
        row for code in sorted(touched) for row in visit.rows("doubts", code=code, from_date=found.dates.first_step)
    )
    doubts = {
        row: None
        for row in raised
        if row.status == "open" and row.date <= max(found.dates.last_step or dt.date.max, terms.ex_date)
    }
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
                "date account series kind amount value_date change?",
                summed=["amount"],
            )
        ),
        "balances": visit.table(
            Table(
                "balances",
                "Each account's cash in these codes",
                ("account", "code", "amount"),
                balances,
                fixed={"from": since},
                summed=["amount"],
            )
        ),
        "events": visit.report("events", "Events", EVENT_COLUMNS, action=key),
        "needs": visit.table(needs_table(found.needs)) if found.status in UNFINISHED else None,
        "doubts": visit.table(
            Table("doubts", "Open doubts on its codes and days", DoubtRow._fields, doubts.__iter__, DOUBTS)
        ),
        **_history(visit, key),
    }


def needs_table(needs: list[Need]) -> Table:
    shown, empty = "for_the_close_of=date input", "The ledger has every input that it needs."
    return Table("needs", "Inputs that it still needs", Need._fields, needs.__iter__, shown, empty, sortable=False)


def _history(visit: Visit, key: str) -> Context:
    history = action_history(visit.view, key)
    terms = "term stands replaced change by=actor time_(UTC)=time reason?"
    lines = (
        "series date date_was=replaced_date? to=to_code code_was=replaced_code? ratio ratio_was=replaced_ratio "
        "new_price price_was=replaced_price new_size size_was=replaced_size change"
    )
    tables = (
        Table("replaced-terms", "Terms that were replaced", ReplacedTerm._fields, history.terms.__iter__, terms),
        Table(
            "replaced-lines",
            "Old to new, beside the lines that were replaced",
            ReplacedLine._fields,
            history.lines.__iter__,
            lines,
        ),
    )
    return {"corrections": history.corrections, "replaced": list(map(visit.table, tables))}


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

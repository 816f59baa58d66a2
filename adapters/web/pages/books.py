"""Accounts, codes, any report with its filters, and what changed between two points."""

from decimal import Decimal
from typing import Any

from fastapi import HTTPException

from exdate.adapters.web.charts import balance_chart
from exdate.adapters.web.requests import as_query, report_parameters
from exdate.adapters.web.visit import Table, Visit
from exdate.application.queries.catalogue import REPORT_NAMES, definition_of
from exdate.application.queries.console.accounts import AccountRow, account_rows, declared_account
from exdate.application.queries.console.codes import CodeRow, code_rows, is_known_code
from exdate.application.queries.console.points import PositionChange, cash_only_in, point_to_compare, position_changes
from exdate.application.queries.parameters import OPTIONS, checked, selection
from exdate.application.queries.rows import CashRow
from exdate.domain.problems import BadParameter

CASH = definition_of("cash").page
MARGIN = "group codes margin initial=client_initial maintenance=client_maintenance basis? true_up_shares? missing?"


def accounts(visit: Visit) -> dict[str, Any]:
    table = visit.table(
        Table(
            "accounts",
            "Accounts",
            AccountRow._fields,
            lambda: account_rows(visit.view),
            "account type name? balance=amount",
        )
    )
    return {"title": "Accounts", "tables": [table], "find": "account"}


def account(visit: Visit) -> dict[str, Any]:
    name = checked("account", visit.parameters.get("account"))
    if name is None:
        raise BadParameter("account", "it is needed")
    row = declared_account(visit.view, name)
    return _holder(
        visit,
        name,
        " · ".join(filter(None, (row.name, row.type.replace("_", " ")))) if row else "not declared",
        account=name,
    ) | {
        "left": [visit.report("positions", "Positions", "series long short size status covered?", account=name)],
        "right": [visit.report("balances", "Balance by code", "code amount", account=name)],
        "below": [
            visit.report("margin", "Margin by group", MARGIN, account=name),
            visit.report("cash", "Cash", CASH.replace("account ", ""), account=name),
            visit.report(
                "deliveries", "Deliveries", definition_of("deliveries").page.replace("account ", ""), account=name
            ),
        ],
    }


def codes(visit: Visit) -> dict[str, Any]:
    return {
        "title": "Codes",
        "tables": [visit.table(Table("codes", "Codes", CodeRow._fields, lambda: code_rows(visit.view)))],
    }


def code(visit: Visit, name: str) -> dict[str, Any]:
    name = checked("code", name)
    if not is_known_code(visit.view, name):
        raise HTTPException(404, f"No contract has the code {name} at this point in time.")
    about = [
        f"{row.role} {row.product}s on {row.underlying}, {row.status}"
        for row in code_rows(visit.view)
        if row.code == name
    ]
    return _holder(visit, name, "; ".join(about) or "not in use on this day", code=name) | {
        "left": [
            visit.report("series", "Series", definition_of("series").page, code=name),
            visit.report("positions", "Positions", definition_of("positions").page, code=name),
        ],
        "right": [visit.report("balances", "Balance by account", "account amount", code=name)],
        "below": [
            visit.report("margin", "Margin of the groups that hold it", f"account {MARGIN}", code=name),
            visit.report("adjustments", "Moves from and to it", definition_of("adjustments").page, code=name),
            visit.report("cash", "Cash", CASH, code=name),
        ],
    }


def report(visit: Visit, name: str) -> dict[str, Any]:
    title = "Journal" if name == "events" else name.capitalize()
    table = visit.report(name, title, definition_of(name).page, **as_query(name, visit.parameters))
    return {
        "title": title,
        "tables": [table],
        "filters": report_parameters(name),
        "report": name,
        "reports": REPORT_NAMES,
    }


def changes(visit: Visit) -> dict[str, Any]:
    parameters, after = visit.parameters, visit.view
    since_day = checked("since_as_of", parameters.get("since_as_of"), OPTIONS["as_of"].read)
    since_known = checked("since_known_at", parameters.get("since_known_at"), OPTIONS["known_at"].read)
    try:
        before = point_to_compare(after, since_day, since_known)
    except BadParameter as refused:
        raise BadParameter("since_known_at", refused.cause) from None
    picked = selection("changes", [], {name: parameters.get(name) for name in ("account", "code")})
    tables = [
        Table(
            "positions",
            "Positions that differ",
            PositionChange._fields,
            lambda: position_changes(before, after, picked),
        ),
        Table("added", "Cash added", CashRow._fields, lambda: cash_only_in(after, before, picked), f"{CASH} sequence"),
        Table(
            "absent", "Cash only at the first point", CashRow._fields, lambda: cash_only_in(before, after, picked), CASH
        ),
    ]
    return {"before": before, "tables": [visit.table(each) for each in tables]}


def _holder(visit: Visit, title: str, about: str, **query: str) -> dict[str, Any]:
    by_day = {row.date: row.amount for row in visit.rows("balances", by="date", **query)}
    days = [day for day in visit.view.closed_days() if day <= visit.view.as_of]
    balance = sum(by_day.values(), Decimal("0.00"))
    return {"title": title, "about": about, "balance": balance, "chart": balance_chart(days, by_day), "query": query}

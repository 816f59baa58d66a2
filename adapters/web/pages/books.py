"""Accounts, codes, any report with its filters, and what changed between two points."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from fastapi import HTTPException

from exdate.adapters.web.charts import balance_chart
from exdate.adapters.web.requests import as_query, report_parameters
from exdate.adapters.web.visit import Table, Visit
from exdate.application.queries.catalogue import REPORT_NAMES, definition_of
from exdate.application.queries.parameters import OPTIONS, checked, selection
from exdate.application.queries.rows import CashRow
from exdate.domain.inputs.kinds.accounts import Account
from exdate.domain.market.calendar import ONE_DAY
from exdate.domain.market.series import code_of
from exdate.domain.problems import BadParameter
from exdate.projections.books import inputs
from exdate.projections.books.changes import PositionChange, cash_only_in, position_changes
from exdate.projections.books.market import code_at, market_at
from exdate.projections.tables.view import View

CASH = definition_of("cash").page
MARGIN = "group codes margin initial=client_initial maintenance=client_maintenance basis? true_up_shares? missing?"


class AccountRow(NamedTuple):
    account: str
    type: str
    name: str | None
    amount: Decimal


class CodeRow(NamedTuple):
    code: str
    product: str
    underlying: str
    role: str
    status: str
    action: str | None


def accounts(visit: Visit) -> dict[str, Any]:
    def rows() -> Iterator[AccountRow]:
        declared = {row.account: row for row, _ in inputs.standing(visit.view, Account)}
        balances = {row.account: row.amount for row in visit.rows("balances", by="account")}
        for name in sorted({*declared, *balances}):
            row = declared.get(name, Account(name, "individual"))
            yield AccountRow(account=name, type=row.type, name=row.name, amount=balances.get(name, Decimal("0.00")))

    table = visit.table(Table("accounts", "Accounts", AccountRow._fields, rows, "account type name? balance=amount"))
    return {"title": "Accounts", "tables": [table], "find": "account"}


def account(visit: Visit) -> dict[str, Any]:
    name = checked("account", visit.parameters.get("account"))
    if name is None:
        raise BadParameter("account", "it is needed")
    declared = inputs.standing(visit.view, Account, keys=[name])
    row = declared[0].row if declared else None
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
        "tables": [visit.table(Table("codes", "Codes", CodeRow._fields, lambda: _codes(visit.view)))],
    }


def code(visit: Visit, name: str) -> dict[str, Any]:
    name = checked("code", name)
    if name not in map(code_of, inputs.reference(visit.view).known_contracts()):
        raise HTTPException(404, f"No contract has the code {name} at this point in time.")
    about = [
        f"{row.role} {row.product}s on {row.underlying}, {row.status}" for row in _codes(visit.view) if row.code == name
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
    if since_day is None:
        day_before = visit.neighbours()[0] or (visit.day and visit.day - ONE_DAY)
        since_day = after.as_of if since_known is not None else day_before
    try:
        before = View.at(after.connection, since_day, after.sequence if since_known is None else since_known)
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


def _codes(view: View) -> Iterator[CodeRow]:
    reference, market = inputs.reference(view), market_at(view, series=())
    for contract in sorted(reference.known_contracts()):
        if found := code_at(market, reference, contract):
            name, product = contract.split()
            yield CodeRow(name, product, found.underlying, found.role, found.status, found.action)

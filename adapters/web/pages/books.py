"""Accounts, codes, and any report with its filters."""

from decimal import Decimal

from fastapi import HTTPException

from exdate.adapters.web.charts import balance_chart
from exdate.adapters.web.requests import as_query, report_parameters
from exdate.adapters.web.visit import Context, Table, Visit
from exdate.application.queries.catalogue import REPORT_NAMES, definition_of, help_of
from exdate.application.queries.console.accounts import (
    AccountRow,
    StatementRow,
    account_rows,
    declared_account,
    is_unseen,
    statement,
)
from exdate.application.queries.console.codes import CodeRow, code_rows, is_known_code
from exdate.application.queries.parameters import checked
from exdate.domain.problems import BadParameter

MARGIN = "group codes margin initial=client_initial maintenance=client_maintenance basis? true_up_shares? missing?"
STATEMENT = "date series kind amount balance value_date change? by=actor? time_(UTC)=time? reason?"


def accounts(visit: Visit) -> Context:
    shown = "account type name? owner? balance=amount"
    table = Table(
        "accounts", "Accounts", AccountRow._fields, lambda: account_rows(visit.view), shown, summed=["amount"]
    )
    return {"title": "Accounts", "tables": [visit.table(table)], "filters": ()}


def account(visit: Visit) -> Context:
    name = checked("account", visit.parameters.get("account"))
    if name is None:
        raise BadParameter("account", "it is needed")
    if is_unseen(visit.view, account=name):
        raise HTTPException(404, f"The ledger has never seen the account {name}. Check its spelling, or search.")
    row = declared_account(visit.view, name)
    about = (row.name, row.type.replace("_", " "), row.owner and f"owned by {row.owner}") if row else ("not declared",)

    def own(report: str, title: str, shown: str = "") -> Table:
        return visit.report(report, title, shown or definition_of(report).page.replace("account ", ""), account=name)

    cash = Table(
        name="cash",
        title="Cash, with the running balance",
        columns=StatementRow._fields,
        rows=lambda: statement(visit.view, name),
        shown=STATEMENT,
        summed=["amount"],
        latest_first=True,
    )
    return _holder(visit, name, " · ".join(filter(None, about)), account=name) | {
        "call": next(visit.rows("calls", account=name), None),
        "left": [own("positions", "Positions"), own("balances", "Balance by code", "code amount")],
        "below": [own("margin", "Margin by group", MARGIN), visit.table(cash)],
        "if_any": [own("doubts", "Doubts"), own("deliveries", "Deliveries"), own("trades", "Trades")],
    }


def codes(visit: Visit) -> Context:
    table = Table("codes", "Codes", CodeRow._fields, lambda: code_rows(visit.view))
    return {"title": "Codes", "tables": [visit.table(table)], "filters": ()}


def code(visit: Visit, name: str) -> Context:
    name = checked("code", name)
    if not is_known_code(visit.view, name):
        if is_unseen(visit.view, code=name):
            raise HTTPException(404, f"The ledger has never seen the code {name}. Check its spelling, or search.")
        raise HTTPException(404, f"No contract has the code {name} at this point in time.")
    about = [
        f"{row.role} {row.product}s on {row.underlying}, {row.status}"
        for row in code_rows(visit.view)
        if row.code == name
    ]

    def own(report: str, title: str, shown: str = "") -> Table:
        return visit.report(report, title, shown or definition_of(report).page, code=name)

    return _holder(visit, name, "; ".join(about) or "not in use on this day", code=name) | {
        "left": [
            own("series", "Series"),
            own("positions", "Positions"),
            own("balances", "Balance by account", "account amount"),
        ],
        "below": [
            own("margin", "Margin of the groups that hold it", f"account {MARGIN}"),
            own("adjustments", "Moves from and to it"),
            own("cash", "Cash"),
        ],
        "if_any": [own("doubts", "Doubts")],
    }


def report(visit: Visit, name: str) -> Context:
    title = "Journal" if name == "events" else name.capitalize()
    table = visit.report(name, title, definition_of(name).page, **as_query(name, visit.parameters))
    return {
        "title": title,
        "about": help_of(name),
        "tables": [table],
        "filters": [each for each in report_parameters(name) if each != "live"],
        "report": name,
        "reports": REPORT_NAMES,
    }


def _holder(visit: Visit, title: str, about: str, **query: str) -> Context:
    by_day = {row.date: row.amount for row in visit.rows("balances", by="date", **query)}
    days = [day for day in visit.view.closed_days() if day <= visit.view.as_of]
    balance = sum(by_day.values(), Decimal("0.00"))
    return {"title": title, "about": about, "balance": balance, "chart": balance_chart(days, by_day), "query": query}

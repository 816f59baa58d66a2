"""What a table's cell says, and where it leads."""

import datetime as dt
import re
from decimal import Decimal
from typing import Any, NamedTuple

from exdate.adapters.output.table import read_column, shown, value_of
from exdate.adapters.web.visit import Table, Visit
from exdate.domain.market.series import code_of

FLAGGED = {"suspended": "warn", "breach": "bad", "reportable": "warn", "indicative": "warn", "unexplained": "bad"}
PROSE = ("summary", "reason", "source", "file", "how", "what", "evidence", "missing", "step", "codes", "name")


class Column(NamedTuple):
    label: str
    field: str
    figures: bool


class Cell(NamedTuple):
    text: str
    style: str
    link: str | None


def in_words(name: str) -> str:
    return re.sub(r"(?i)\b(true|spin|ex) (?=up|off|date)", r"\1-", name.replace("_", " "))


def typeset(formula: object) -> str:
    return str(formula).replace(" x ", " × ").replace(" - ", " − ")


def columns_of(table: Table, rows: list[Any]) -> list[Column]:
    found = []
    for each in table.shown.split() or table.columns:
        label, field, optional = read_column(each)
        values = [value_of(row, field) for row in rows]
        if any(values) or not optional:
            figures = any(type(value) in (int, Decimal) for value in values)
            found.append(Column(in_words(label[0].upper() + label[1:]), field, figures))
    return found


def cell(visit: Visit, table: Table, row: Any, column: Column) -> Cell:
    field, value = column.field, value_of(row, column.field)
    text = str(value) if field in ("sequence", "line") and value else shown(value)
    text = text[:19].replace("T", " ") if field == "time" else in_words(text) if field == "kind" else text
    styles = ["n" if column.figures else "prose" if field in PROSE else ""]
    styles.append("negative" if isinstance(value, Decimal) and value < 0 else "")
    styles.append(
        FLAGGED.get(text, "") if field in ("status", "basis", "cause") else "bad" if field == "missing" and text else ""
    )
    return Cell(text, " ".join(filter(None, styles)), _link(visit, table, row, field, value) if text else None)


def _link(visit: Visit, table: Table, row: Any, field: str, value: Any) -> str | None:
    values = row._asdict()
    account = values.get("account") or table.fixed.get("account")
    match field:
        case "account":
            return visit.link("account", account=value)
        case "code" | "from_code" | "to_code":
            return visit.link("codes", value)
        case "series" if account and "long" in values:
            return visit.link("lineage", account=account, code=code_of(value))
        case "series":
            return visit.link("codes", code_of(value))
        case "action":
            return visit.link("actions", value)
        case "sequence":
            return visit.link("events", value)
        case "amount" if "shares" in values:
            return visit.link("events", row.sequence)
        case "amount" if values.get("sequence"):
            day: dt.date = row.date
            return visit.link("explain", account=account, sequence=row.sequence, kind=row.kind, date=day)
        case "amount":  # a sum leads to the postings in it
            picked = {name: values.get(name) or table.fixed.get(name) for name in ("code", "kind")}
            days = {"from": values.get("date") or table.fixed.get("from")}
            days |= {"as_of": row.date} if values.get("date") else {}
            return visit.link("reports", "cash", account=account, **picked, **days)
        case "margin" if visit.path != "/reports/margin":
            return visit.link("reports", "margin", account=account)
    return None

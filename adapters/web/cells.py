"""What a table's cell says, and where it leads."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from exdate.adapters.output.table import value_of
from exdate.adapters.web.tables import Table
from exdate.adapters.web.visit import Visit
from exdate.adapters.web.words import cell_text, in_words
from exdate.domain.market.series import code_of

FLAGGED = {
    **dict.fromkeys(("suspended", "reportable", "indicative", "open"), "warn"),
    **dict.fromkeys(("breach", "unexplained"), "bad"),
}
PROSE = {
    *("summary", "reason", "source", "sources", "file", "how", "what", "evidence", "missing", "step", "codes"),
    *("name", "message", "old", "new", "subject", "input", "stands", "replaced"),
}
REPLACED = {"old", "replaced", *(f"replaced_{each}" for each in ("date", "code", "ratio", "price", "size"))}
SHORT_TEXT = 24  # characters; a longer one may wrap, and on a phone has a line to itself
ENDED = ("replaced", "cancelled")  # of a trade


class Column(NamedTuple):
    label: str
    field: str
    figures: bool


class Cell(NamedTuple):
    text: str
    style: str
    link: str | None
    badge: bool = False


def columns_of(table: Table, rows: Sequence[object]) -> list[Column]:
    found = []
    for label, field, optional in table.layout:
        values = [value_of(row, field) for row in rows]
        if any(values) or not optional:
            figures = any(type(value) in (int, Decimal) for value in values)
            found.append(Column(in_words(label[0].upper() + label[1:]), field, figures))
    return found


def row_style(row: object) -> str:
    """Marks a trade that no longer stands, and a posting that changes a closed day."""
    if getattr(row, "status", None) in ENDED:
        return "ended"
    return "changed" if getattr(row, "change", None) and not hasattr(row, "commit") else ""


def cell(visit: Visit, table: Table, row: Any, column: Column) -> Cell:
    field, value = column.field, value_of(row, column.field)
    text = in_words(value) if field == "name" and hasattr(row, "at_stake") else cell_text(field, value)
    styles = (
        "n" if column.figures else "prose" if field in PROSE and len(text) > SHORT_TEXT else "",
        "negative" if isinstance(value, Decimal) and value < 0 else "",
        FLAGGED.get(text, "") if field in ("status", "basis", "cause") else "",
        "bad" if field in ("missing", "call") and value else "",
        "was" if field in REPLACED else "",
        "long" if len(text) > SHORT_TEXT else "",
    )
    badge = bool(text) and (field == "change" or (field == "status" and text in ENDED))
    return Cell(text, " ".join(filter(None, styles)), _link(visit, table, row, field, value) if text else None, badge)


def _link(visit: Visit, table: Table, row: Any, field: str, value: Any) -> str | None:
    values, live = row._asdict(), visit.live or None
    account = values.get("account") or table.fixed.get("account")
    match field:
        case "account" if "limit" in values and row.owner != value:  # it may list several of one owner's
            return visit.link("search", q=row.owner)
        case "account" | "from_account" | "to_account":
            return visit.link("account", account=value, live=live)
        case "code" | "from_code" | "to_code":
            return visit.link("codes", value)
        case "series" if account and "long" in values:
            return visit.link("lineage", account=account, code=code_of(value))
        case "series":
            return visit.link("codes", code_of(value))
        case "action":
            return visit.link("actions", value.partition(" + ")[0])  # two of one eve share their lines
        case "sequence" | "event":
            return visit.link("events", row.sequence)
        case "commit":
            return visit.link("changes", value)
        case "change":
            return visit.link("changes", values.get("commit") or row.sequence)
        case "amount":
            return _amount_link(visit, table, values, account)
        case "margin":
            return visit.link("margin", account=account, group=values.get("group"), live=live)
        case "client_initial" if "call" in values and value:
            return visit.link("margin", account=account, live=live)
    return None


def _amount_link(visit: Visit, table: Table, row: dict[str, Any], account: str | None) -> str | None:
    if row.get("shares") is not None:
        return visit.link("events", row["sequence"]) if row.get("sequence") else None
    if row.get("sequence"):
        return visit.link("explain", account=account, sequence=row["sequence"], kind=row["kind"], date=row["date"])
    # A sum leads to the postings in it.
    picked = {name: row.get(name) or table.fixed.get(name) for name in ("code", "kind")}
    days = {"from": row.get("date") or table.fixed.get("from")} | ({"as_of": row["date"]} if row.get("date") else {})
    return visit.link("reports", "cash", account=account, **picked, **days)

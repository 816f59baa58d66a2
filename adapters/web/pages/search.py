"""What the search box finds."""

from exdate.adapters.web.visit import Context, Table, Visit
from exdate.application.queries.catalogue import definition_of
from exdate.application.queries.console import search as books
from exdate.application.queries.parameters import checked, text

ADVICE = "Search for an account, a name, a code, a stock, an action, a trade's id, an amount, a reason or a hash."
SHOWN = {"accounts": "account name? owner?"} | {name: definition_of(name).page for name in ("trades", "cash", "events")}


def search(visit: Visit) -> Context:
    if not (words := checked("q", visit.parameters.get("q", ""), text).strip()):
        return {"title": "Search", "tables": [], "empty": ADVICE}
    tables = []
    for name, rows in books.search(visit.view, words)._asdict().items():
        if rows:
            title = name.capitalize() + (f", the first {len(rows)}" if len(rows) == books.MOST_FOUND else "")
            tables.append(visit.table(Table(name, title, rows[0]._fields, rows.__iter__, SHOWN.get(name, ""))))
    return {"title": f"Search for “{words}”", "tables": tables, "empty": f"Nothing was found. {ADVICE}"}

"""From an amount to its explanation, and from there to its events."""

import json
from collections import namedtuple
from collections.abc import Callable
from typing import Any, TypeVar

from fastapi import HTTPException

from exdate.adapters.web.visit import Table, Visit
from exdate.application.queries import parameters
from exdate.application.queries.catalogue import definition_of
from exdate.application.queries.explain import Figure, Step, cash_explanations, position_lineages
from exdate.application.queries.journal import postings_of, record_at
from exdate.application.queries.parameters import checked, selection
from exdate.application.queries.rows import CashRow, EventRow
from exdate.domain.events.decision import SeriesDecision
from exdate.domain.events.event import Event
from exdate.domain.events.inputs import TradesBooked
from exdate.domain.events.option_reports import OptionClassesPriced
from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.trades import Trade
from exdate.domain.problems import Refused

T = TypeVar("T")

MOST_SHOWN = 20  # explanations on a page
LONGEST_VALUE = 2_000  # characters of an event's field


def explain(visit: Visit) -> dict[str, Any]:
    given = visit.parameters
    picked = selection("cash", ["kind"], {name: given.get(name) for name in ("account", "code", "kind")})
    date = checked("date", given.get("date"), parameters.day)
    sequence = checked("sequence", given.get("sequence"), parameters.count)
    found = _if_any(lambda: cash_explanations(visit.view, picked, date, sequence, MOST_SHOWN))
    parts = []
    for n, each in enumerate(found, 1):
        visit.table(figures := Table(f"figures-{n}", "Its figures", Figure._fields, each.figures.__iter__))
        events = Table(
            f"events-{n}", "The events behind it", EventRow._fields, each.events.__iter__, definition_of("events").page
        )
        parts.append((each, figures, visit.table(events)))
    return {"parts": parts}


def lineage(visit: Visit) -> dict[str, Any]:
    picked = selection("positions", [], {name: visit.parameters.get(name) for name in ("account", "code")})
    found = _if_any(lambda: position_lineages(visit.view, picked))

    def table(n: int, title: str, steps: list[Step]) -> Table:
        rows = [step._replace(sources="; ".join(map(_source, step.sources))) for step in steps]  # type: ignore[arg-type]
        shown = "date series what long short sequence source=sources?"
        return visit.table(Table(f"lineage-{n}", title, Step._fields, rows.__iter__, shown))

    tables = [table(n, f"{each.account}: {' → '.join(each.series)}", each.steps) for n, each in enumerate(found, 1)]
    return {"title": "Lineage", "tables": tables, "empty": "No such position had been held by this point in time."}


def event(visit: Visit, number: str) -> dict[str, Any]:
    sequence = checked("sequence", number, parameters.count)
    if (record := record_at(visit.view, sequence)) is None:
        raise HTTPException(404, f"There is no event {sequence} at this point in time.")
    table = _rows(record.event)
    fields = {} if table else record.event.model_dump(mode="json")
    if isinstance(record.event, SeriesDecision) and fields.pop("cash"):
        postings = postings_of(record)
        table = Table("postings", "Postings", CashRow._fields, postings.__iter__, definition_of("cash").page)
    if isinstance(record.event, RowsRecorded) and record.event.replaced:
        fields = record.event.model_dump(mode="json", include={"replaced"})
    return {
        "record": record,
        "fields": {name: _text(value) for name, value in fields.items()},
        "rows": table and visit.table(table),
    }


def _if_any(explained: Callable[[], list[T]]) -> list[T]:
    """No match is an empty page, since a link may lead to a point in time before the row."""
    try:
        return explained()
    except Refused as refused:
        if refused.problems[0].name != "nothing_to_explain":
            raise
        return []


def _rows(event: Event) -> Table | None:
    """An input's rows, each with its line in the source file."""
    rows: Any
    if isinstance(event, TradesBooked):
        trades = event.trades("", 0)
        fields, lines, rows = Trade._fields, event.lines, map(trades.trade, range(len(event.ids)))
    elif isinstance(event, RowsRecorded | OptionClassesPriced):
        fields, lines, rows = event.row_type._fields, event.lines, event.rows
    else:
        return None
    new_type: Any = namedtuple
    row = new_type("row", ("line", *fields))
    numbered = [row(line, *map(_flat, each)) for line, each in zip(lines, rows, strict=True)]
    return Table("rows", "Rows", row._fields, numbered.__iter__)


def _flat(value: object) -> object:
    return " ".join(map(str, value)) if isinstance(value, tuple) else str(value) if hasattr(value, "minute") else value


def _source(figure: Figure) -> str:
    where = f"{figure.file}, line {figure.line}" if figure.line else figure.file
    return f"{figure.name}: {figure.value} ({where})"


def _text(value: object) -> str:
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return text if len(text) <= LONGEST_VALUE else f"{text[:LONGEST_VALUE]} … (`exdate export` has all of it)"

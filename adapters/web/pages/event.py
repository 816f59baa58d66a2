"""One event in words and tables, with its JSON."""

import json
from collections import namedtuple
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from fastapi import HTTPException

from exdate.adapters.web.visit import Context, Table, Visit
from exdate.adapters.web.words import sentences
from exdate.application.queries import parameters
from exdate.application.queries.console.corrections import corrections
from exdate.application.queries.journal import Record, postings_of, record_at, stored_line
from exdate.application.queries.parameters import checked
from exdate.application.queries.rows import CashRow
from exdate.domain.events import inputs as told
from exdate.domain.events.clearing import Exercised, OptionsExercised
from exdate.domain.events.corporate import Adjustment, SeriesAdjusted
from exdate.domain.events.decision import SeriesDecision
from exdate.domain.events.event import Event
from exdate.domain.events.option_reports import OptionClassesPriced
from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.fields import as_text, fields_of
from exdate.domain.inputs.trades import Trade
from exdate.domain.numbers import dollars

LONGEST_VALUE = 500  # characters of a field
LONGEST_JSON = 50_000  # characters on the page
HELD = {"open": "position", "awaiting": "pending true-up", "cover": "cover"}
# These are shown as tables, or are columns that mean nothing apart.
NOT_LISTED = {
    *("cash", "accounts", "long", "short", "carried", "contracts", "traded", "settled", "exercised", "positions"),
    *("deliveries", "restated", "adjustments", "late_adjustments", "exercise", "cancelled", "trades"),
}


def event(visit: Visit, number: str) -> Context:
    view, sequence = visit.view, checked("sequence", number, parameters.count)
    if (record := record_at(view, sequence)) is None:
        raise HTTPException(404, f"There is no event {sequence} at this point in time.")
    line = stored_line(view, sequence) or b""
    return {
        "record": record,
        "words": sentences(record.event),
        "part_of": next(corrections(view, [sequence]), None),
        "later": visit.later.of(record),
        "fields": {name: _cut(text, LONGEST_VALUE) for name, text in _fields(record.event).items() if text},
        "tables": [visit.table(table) for table in _tables(record)],
        "json": _cut(json.dumps(json.loads(line), ensure_ascii=False, indent=2), LONGEST_JSON),
    }


def _fields(event: Event) -> dict[str, str]:
    if isinstance(event, told.ActionAnnounced):
        return fields_of(event.terms)
    if isinstance(event, RowsRecorded | OptionClassesPriced | told.TradesBooked):
        return {}
    return dict(_flattened("", event.model_dump(mode="json", exclude=NOT_LISTED)))


def _flattened(name: str, value: object) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict) and len(value) <= 12:
        for key, each in value.items():
            yield from _flattened(f"{name}: {key}" if name else key, each)
    else:
        yield name, f"{len(value):,} values" if isinstance(value, dict) else as_text(value)


def _tables(record: Record) -> Iterator[Table]:
    match event := record.event:
        case told.TradesBooked():
            trades = event.trades("", 0)
            yield _rows("rows", "Rows", Trade._fields, map(trades.trade, range(len(event.ids))), event.lines)
        case RowsRecorded() | OptionClassesPriced():
            yield _rows("rows", "Rows", event.row_type._fields, event.rows, event.lines)
            if event.replaced:
                yield _rows("replaced", "The rows that they replace", event.row_type._fields, event.replaced)
        case told.TradesCancelled():
            yield _rows("rows", "Taken back", Trade._fields, event.trades)
        case told.ExerciseCancelled():
            yield _rows("rows", "Taken back", event.exercise._fields, [event.exercise])
        case told.RowsCancelled():
            yield _rows("rows", "Taken back", event.cancelled.row_type._fields, event.cancelled.rows)
        case SeriesAdjusted():
            yield _rows("rows", "Old to new", Adjustment._fields, event.adjustments)
        case SeriesDecision():
            yield from _effects(record, event)


def _effects(record: Record, event: SeriesDecision) -> Iterator[Table]:
    if postings := postings_of(record):
        shown = "date account series kind amount value_date"
        yield Table("postings", "Postings", CashRow._fields, postings.__iter__, shown, summed=["amount"])
    if isinstance(event, OptionsExercised):
        yield _rows("exercised", "Contracts", Exercised._fields, event.contracts)
    if held := [
        (account, each.series, HELD.get(each.kind, each.kind), long, short)
        for each in event.changes()
        for account, long, short in zip(each.accounts, each.long, each.short, strict=True)
    ]:
        yield _rows("held", "Contracts added or taken away", ("account", "series", "of", "long", "short"), held)
    if shares := [(e.account, e.stock, e.cause, e.shares, dollars(e.cents), e.value_date) for e in event.delivered()]:
        yield _rows("deliveries", "Deliveries", ("account", "stock", "cause", "shares", "amount", "value_date"), shares)


def _rows(name: str, title: str, fields: Sequence[str], rows: Iterable[Any], lines: Sequence[int] = ()) -> Table:
    """With `lines`, each row has its line in the source file."""
    new_type: Any = namedtuple
    row = new_type("row", ("line", *fields) if lines else fields)
    flat = (tuple(map(_flat, each)) for each in rows)
    made = [row(line, *each) for line, each in zip(lines, flat, strict=True)] if lines else list(map(row._make, flat))
    return Table(name, title, row._fields, made.__iter__)


def _flat(value: object) -> object:
    return as_text(value) if isinstance(value, tuple | dict) else str(value) if hasattr(value, "minute") else value


def _cut(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[:longest]} …"

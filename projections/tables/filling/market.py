"""Fills `market_facts` and `adjustments`."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache

from pydantic_core import from_json

from exdate.domain.events.corporate import SeriesAdjusted
from exdate.domain.events.corrections import AdjustmentsRestated, MarketRestated
from exdate.domain.events.decision import Decision
from exdate.domain.market.series import code_of
from exdate.projections.tables import schema as t
from exdate.projections.tables.bulk import Rows

MONTH = len("2015-06")
ROWS_OF_SIZES = 16_000  # that are kept parsed; the whole market has some 6,000 in force


def fill(rows: Rows, event: Decision, sequence: int) -> None:
    _facts(rows, event, sequence)
    match event:
        case SeriesAdjusted():
            _adjustments(rows, [event], sequence)
        case MarketRestated():
            _adjustments(rows, event.late_adjustments, sequence)
        case AdjustmentsRestated():
            a = t.adjustments.c
            rows[t.adjustments].supersede(sequence, a.date == event.date, a.from_code.in_(event.codes))
            _adjustments(rows, event.adjustments, sequence)


@lru_cache(ROWS_OF_SIZES)
def stored_sizes(code: str, month: str, text: str) -> Mapping[str, Decimal | None]:
    """By the name of the series. None delists it."""
    sizes: dict[str, Decimal | None] = {}
    for size, endings in from_json(text).items():
        sizes |= dict.fromkeys(map(f"{code} {month}".__add__, endings.split(",")), Decimal(size) if size else None)
    return sizes


def _facts(rows: Rows, event: Decision, sequence: int) -> None:
    def add(part: str, key: str, text: str | None, month: str = "") -> None:
        date, code = t.day_number(event.date), code_of(key)
        rows[t.market_facts].add(part=part, month=month, date=date, key=key, sequence=sequence, code=code, value=text)

    sizes: defaultdict[str, defaultdict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for (part, key), value in {fact[:2]: fact.value for fact in event.facts()}.items():
        text = value if value is None else str(value) if isinstance(value, Decimal) else value.model_dump_json()
        if part == "sizes":
            cut = key.index(" ") + 1 + MONTH
            sizes[key[:cut]][text or ""].append(key[cut:])
        else:
            add(part, key, text)
    for beginning, endings in sizes.items():
        code, month = beginning.split(" ")
        add("sizes", code, json.dumps({size: ",".join(names) for size, names in endings.items()}), month)


def _adjustments(rows: Rows, events: Iterable[SeriesAdjusted], sequence: int) -> None:
    for n, (event, line) in enumerate((each, line) for each in events for line in each.adjustments):
        rows[t.adjustments].add(
            sequence=sequence,
            n=n,
            date=t.day_number(event.date),
            action=event.action,
            from_code=code_of(event.contract),
            to_code=code_of(event.to_contract),
            series=line.series,
            new_series=line.new_series,
            ratio=str(event.ratio),
            old_price=str(line.old_price),
            new_price=str(line.new_price),
            old_size=str(line.old_size),
            new_size=str(line.new_size),
            published=int(line.published),
            also="\n".join(event.also),
        )

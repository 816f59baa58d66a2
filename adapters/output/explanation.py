"""Explanations as text and as JSON."""

from collections.abc import Iterable, Iterator
from dataclasses import is_dataclass
from typing import Any

from exdate.adapters.output.formats import plain
from exdate.adapters.output.table import aligned
from exdate.adapters.output.text import wrapped
from exdate.application.queries.explain import CashExplanation, Figure, Lineage


def cash_lines(explained: CashExplanation) -> Iterator[str]:
    row = explained.row
    series = row.series
    yield f"{row.account} {'receives' if row.amount > 0 else 'pays'} {abs(row.amount):,} on {row.value_date}"
    yield f"{row.kind}{f' of {series}' if series else ''}, dated {row.date}"
    if row.change and row.time:
        yield wrapped(
            f"{row.change.capitalize()} by {row.actor} at {row.time[:16].replace('T', ' ')} UTC: {row.reason}"
        )
    yield ""
    yield wrapped(explained.formula, "  ")
    yield wrapped(f"= {explained.workings}", "  ")
    yield f"  = {row.amount:,}\n"
    yield from figure_lines(explained.figures, "  ")
    yield ""
    events = [
        (str(each.sequence), each.time[:16].replace("T", " "), f"{each.event} by {each.actor}")
        for each in explained.events
    ]
    yield from aligned(events, ("event", "time, UTC", ""), "  ")


def lineage_lines(lineage: Lineage) -> Iterator[str]:
    yield wrapped(f"{lineage.account}: {' > '.join(lineage.series)}")
    for step in lineage.steps:
        yield f"  {step.date}  {step.series}  long {step.long:,}, short {step.short:,}  [event {step.sequence}]"
        yield wrapped(step.what, " " * 6)
        yield from figure_lines(step.sources, " " * 6)


def as_json(value: Any) -> Any:
    if is_dataclass(value) or hasattr(value, "_asdict"):
        return {name: as_json(each) for name, each in (vars(value) if is_dataclass(value) else value._asdict()).items()}
    if isinstance(value, dict):
        return {name: as_json(each) for name, each in value.items()}
    return [as_json(each) for each in value] if isinstance(value, list | tuple) else plain(value)


def figure_lines(figures: Iterable[Figure], indent: str) -> Iterator[str]:
    for name, value, how, sequence, file, line, depth in figures:
        where = ", ".join(part for part in (file, line and f"line {line}", sequence and f"event {sequence}") if part)
        # A source stays on one line, to be found by eye and by grep.
        source = (
            f" [{where}]".replace(", ", ",\0").replace("line ", "line\0").replace("event ", "event\0") if where else ""
        )
        yield wrapped(f"{name}: {value}{f' ({how})' if how else ''}{source}", indent + "  " * depth, "    ").replace(
            "\0", " "
        )

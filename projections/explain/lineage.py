"""A position's whole life, through every code that it has been in."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, NamedTuple

from sqlalchemy import select

from exdate.domain.market.holdings import FLAT, Position
from exdate.domain.market.series import Series
from exdate.projections.books.holdings import changes
from exdate.projections.books.market import adjustment_rows
from exdate.projections.explain.figures import Figure, Sources
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

WORDS = {
    "PositionsOpened": "opened",
    "TradesCleared": "traded",
    "FinalSettled": "settled at expiry",
    "InterimSettled": "settled on the estimate",
    "TrueUpPosted": "trued up",
    "OptionsExercised": "exercised or assigned",
    "OptionsLapsed": "lapsed",
    "OptionsCashSettled": "settled in cash",
    "EntitlementDelivered": "entitlement delivered",
}
CORRECTION = "SeriesRestated"

Moves = dict[Series, Any]  # one day's rows of `adjustments`, by new series, in their order


class Step(NamedTuple):
    date: dt.date
    series: Series  # that the position is in afterwards
    what: str
    long: int  # held afterwards
    short: int
    sequence: int
    sources: tuple[Figure, ...]


@dataclass
class Lineage:
    account: str
    series: list[Series]  # oldest first
    steps: list[Step] = field(default_factory=list)


def lineages(view: View, account: str, code: str | None = None) -> list[Lineage]:
    """Found by any code that the position has had."""
    moves, by_day = _moves(view), _changes(view, account)
    found: list[tuple[Lineage, list[Any]]] = []
    current: dict[str, tuple[Lineage, list[Any]]] = {}
    for day in sorted(by_day.keys() | moves.keys()):
        for row in by_day.get(day, ()):
            origin = _names_that_day(row.series, moves[day])[-1]
            if origin not in current:
                current[origin] = (Lineage(account, [origin]), [])
                found.append(current[origin])
            current[origin][1].append(row)
        # The standard code starts again, so a later trade in it is another position.
        for new, move in moves[day].items():
            current.pop(new, None)
            moved = current.pop(move.series, None)
            if moved and sum(row.long + row.short for row in moved[1] if row.kind == "open"):
                moved[0].series.append(new)
                current[new] = moved
    wanted = [
        (lineage, rows) for lineage, rows in found if code is None or any(each.code == code for each in lineage.series)
    ]
    for lineage, rows in wanted:
        lineage.steps += _steps(Sources(view), account, rows, moves)
    return [lineage for lineage, _ in wanted]


def _changes(view: View, account: str) -> dict[dt.date, list[Any]]:
    p, e = t.position_changes.c, t.entries.c
    of_event = (
        select(t.events.c[name]).where(t.events.c.sequence == e.sequence).scalar_subquery().label(name)
        for name in ("name", "reason")
    )
    query = changes(view, e.day, e.sequence, e.series, e.kind, p.long, p.short, *of_event).where(p.account == account)
    rows = view.all(query.where(e.kind.in_(("open", "awaiting"))).order_by(e.day, p.entry))
    return {day: list(group) for day, group in groupby(rows, lambda row: row.day)}


def _moves(view: View) -> defaultdict[dt.date, Moves]:
    moves: defaultdict[dt.date, Moves] = defaultdict(dict)
    for move in adjustment_rows(view):
        moves[move.date][move.new_series] = move
    return moves


def _names_that_day(series: Series, moves: Moves) -> list[Series]:
    """Back to the one that it began the day under."""
    names = [series]
    while names[-1] in moves and moves[names[-1]].series not in names:
        names.append(moves[names[-1]].series)
    return names


def _steps(sources: Sources, account: str, rows: Sequence[Any], moves: dict[dt.date, Moves]) -> Iterator[Step]:
    held: dict[str, Position] = {}
    # A corrected transfer is an event in each of its two series, and makes one step.
    for _, group in groupby(rows, lambda row: (row.day, row.reason if row.name == CORRECTION else row.sequence)):
        together = list(group)
        for row in (row for row in together if row.kind == "open"):
            long, short = held.get(row.series, FLAT)
            held[row.series] = (long + row.long, short + row.short)
        last = together[-1]
        names = max((_names_that_day(row.series, moves[last.day]) for row in together), key=len)
        what, figures = _told(sources.as_known_at(last.sequence), account, last, names, moves[last.day])
        yield Step(last.day, names[0], what, *held.get(names[0], FLAT), last.sequence, tuple(figures))


def _told(sources: Sources, account: str, row: Any, names: list[Series], moves: Moves) -> tuple[str, list[Figure]]:
    """What happened, and the inputs behind it."""
    if row.name == "PositionsTransferred":
        move = moves[names[0]]
        terms = f" at {move.ratio}: price {move.old_price} to {move.new_price}, size {move.old_size} to {move.new_size}"
        place = sources.reference.actions[move.action].place
        what = f"moved from {move.series.code} in {move.action}{terms if move.old_price != move.new_price else ''}"
        return what, [Figure("terms", move.action, "", place.sequence, place.file)]
    figures: list[Figure] = []
    if row.name in ("PositionsOpened", CORRECTION):
        figures += (each.figure for each in sources.openings(account, names[-1], row.day))
    if row.name in ("TradesCleared", CORRECTION):
        figures += (each.figure for each in sources.trades(account, names[-1], row.day))
    if row.name in ("OptionsExercised", CORRECTION):
        figures += sources.instructions(account, names[-1], row.day)
    return WORDS.get(row.name) or f"corrected: {row.reason}", figures

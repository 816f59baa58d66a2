"""A position's whole life, through every code that it has been in."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, NamedTuple

from sqlalchemy import select

from exdate.domain.holdings import FLAT, Position
from exdate.domain.series import code_of
from exdate.projections import tables as t
from exdate.projections.explain.figures import Figure, Sources
from exdate.projections.holdings import changes
from exdate.projections.view import View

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


class Step(NamedTuple):
    date: dt.date
    series: str  # that the position is in afterwards
    what: str
    long: int  # held afterwards
    short: int
    sequence: int
    sources: tuple[Figure, ...]


@dataclass
class Lineage:
    account: str
    steps: list[Step] = field(default_factory=list)
    series: list[str] = field(default_factory=list)  # oldest first


def lineages(view: View, account: str, code: str | None = None) -> list[Lineage]:
    """Found by any code that the position has had."""
    p, e = t.position_changes.c, t.entries.c
    event = select(t.events.c.name).where(t.events.c.sequence == e.sequence).scalar_subquery().label("event")
    query = changes(view, e.day, e.sequence, e.series, e.kind, p.long, p.short, event).where(p.account == account)
    rows = view.all(query.where(e.kind.in_(("open", "awaiting"))).order_by(e.day, p.entry))
    moves = _moves(view)
    found: list[tuple[Lineage, list[Any]]] = []
    current: dict[str, tuple[Lineage, list[Any]]] = {}
    by_day = {day: list(group) for day, group in groupby(rows, lambda row: row.day)}
    for day in sorted(by_day.keys() | moves.keys()):
        came_from = {move.new_series: move.series for move in moves[day]}
        for row in by_day.get(day, ()):
            origin, seen = row.series, set()
            while origin in came_from and origin not in seen:
                seen.add(origin)
                origin = came_from[origin]
            if origin not in current:
                current[origin] = (Lineage(account, series=[origin]), [])
                found.append(current[origin])
            current[origin][1].append(row)
        # The standard code starts again, so a later trade in it is another position.
        for move in moves[day]:
            if (moved := current.pop(move.series, None)) and sum(
                row.long + row.short for row in moved[1] if row.kind == "open"
            ):
                moved[0].series.append(move.new_series)
                current[move.new_series] = moved
            elif moved:
                current.pop(move.new_series, None)
    wanted = [(lineage, own) for lineage, own in found if code is None or code in map(code_of, lineage.series)]
    for lineage, own in wanted:
        lineage.steps += _steps(Sources(view), account, own, moves)
    return [lineage for lineage, _ in wanted]


def _moves(view: View) -> defaultdict[dt.date, list[Any]]:
    a = t.adjustments.c
    query = select(t.adjustments).where(view.known(t.adjustments), a.date <= view.as_of).order_by(a.sequence, a.n)
    moves: defaultdict[dt.date, list[Any]] = defaultdict(list)
    for move in view.all(query):
        moves[move.date].append(move)
    return moves


def _steps(sources: Sources, account: str, rows: Sequence[Any], moves: dict[dt.date, list[Any]]) -> Iterator[Step]:
    held: dict[str, Position] = {}
    for sequence, group in groupby(rows, lambda row: row.sequence):
        of_event = list(group)
        for row in of_event:
            long, short = held.get(row.series, FLAT)
            held[row.series] = (long + row.long, short + row.short) if row.kind == "open" else (long, short)
        day, series, event, then = row.day, row.series, row.event, sources.as_known_at(sequence)
        figures: list[Figure] = []
        if event == "PositionsTransferred":
            move = next(each for each in moves[day] if each.new_series == series)
            what = f"moved from {code_of(move.series)} in {move.action}"
            if move.old_price != move.new_price:
                what += f" at {move.ratio}: price {move.old_price} to {move.new_price}"
                what += f", size {move.old_size} to {move.new_size}"
            place = then.reference.actions[move.action].place
            figures.append(Figure("terms", move.action, "", place.sequence, place.file))
        elif event == "SeriesRestated":
            reason = sources.view.connection.scalar(select(t.events.c.reason).where(t.events.c.sequence == sequence))
            what = f"corrected: {reason}"
            figures += (
                *(each.figure for each in then.dealings(account, series, day)),
                *then.instructions(account, series, day),
            )
        else:
            what = WORDS[event]
            dealt = then.openings if event == "PositionsOpened" else then.trades if event == "TradesCleared" else None
            figures += (each.figure for each in dealt(account, series, day)) if dealt else ()
            figures += then.instructions(account, series, day) if event == "OptionsExercised" else ()
        yield Step(day, series, what, *held[series], sequence, tuple(figures))

"""A position's whole life, through every code that it has been in."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, NamedTuple

from sqlalchemy import Row, select

from exdate.domain.market.holdings import FLAT, HoldingKind, Position
from exdate.domain.market.series import Series
from exdate.projections.books.holdings import changes
from exdate.projections.books.market import actions_of, adjustment_rows
from exdate.projections.explain.figures import Figure, Sources
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

WORDS = {
    "PositionsOpened": "opened",
    "TradesCleared": "traded",
    "TransfersCleared": "transferred",
    "PositionsNettedDown": "netted down",
    "TrueUpOpened": "opened, awaiting its true-up",
    "EntitlementPaid": "entitlement paid in cash",
    "FinalSettled": "settled at expiry",
    "InterimSettled": "settled on the estimate",
    "TrueUpPosted": "trued up",
    "OptionsExercised": "exercised or assigned",
    "OptionsLapsed": "lapsed",
    "OptionsCashSettled": "settled in cash",
    "EntitlementDelivered": "entitlement delivered",
}

Moves = dict[Series, Row[Any]]  # one day's rows of `adjustments`, by new series, in their order


class _Change(NamedTuple):
    day: dt.date
    sequence: int
    series: Series
    kind: HoldingKind
    long: int
    short: int
    change: str  # corrected, restated or reopened; blank for a close's own
    name: str  # of its event
    reason: str | None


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
    found: list[tuple[Lineage, list[_Change]]] = []
    current: dict[str, tuple[Lineage, list[_Change]]] = {}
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


def _changes(view: View, account: str) -> dict[dt.date, list[_Change]]:
    p, e = t.position_changes.c, t.entries.c
    of_event = (
        select(t.events.c[name]).where(t.events.c.sequence == e.sequence).scalar_subquery()
        for name in ("name", "reason")
    )
    query = changes(view, e.day, e.sequence, e.series, e.kind, p.long, p.short, e.change, *of_event)
    rows = view.all(query.where(p.account == account, e.kind.in_(("open", "awaiting"))).order_by(e.day, p.entry))
    return {day: _standing(list(group)) for day, group in groupby(map(_Change._make, rows), lambda row: row.day)}


def _standing(rows: list[_Change]) -> list[_Change]:
    """What a restatement or a reopening replaced may be in series that no longer exist, so it is summed into that."""
    cut = max((n + 1 for n, row in enumerate(rows) if row.change in ("restated", "reopened")), default=0)
    sums: dict[tuple[Series, HoldingKind], _Change] = {}
    for row in rows[:cut]:
        so_far = sums.get((row.series, row.kind)) or rows[cut - 1]._replace(
            series=row.series, kind=row.kind, long=0, short=0
        )
        sums[row.series, row.kind] = so_far._replace(long=so_far.long + row.long, short=so_far.short + row.short)
    return [*(row for row in sums.values() if row.long or row.short), *rows[cut:]]


def _steps(sources: Sources, account: str, rows: Sequence[_Change], moves: dict[dt.date, Moves]) -> Iterator[Step]:
    held: dict[Series, Position] = {}
    # A corrected transfer is an event in each of its two series, and makes one step.
    for _, group in groupby(rows, lambda row: (row.day, row.reason if row.change else row.sequence)):
        together = list(group)
        for row in (row for row in together if row.kind == "open"):
            long, short = held.get(row.series, FLAT)
            held[row.series] = (long + row.long, short + row.short)
        last = together[-1]
        names = max((_names_that_day(row.series, moves[last.day]) for row in together), key=len)
        move = moves[last.day].get(names[0]) if last.change or last.name == "PositionsTransferred" else None
        what = [f"{last.change}: {last.reason}"] if last.change else [] if move else [WORDS.get(last.name, "moved")]
        figures = list(_inputs(sources.as_known_at(last.sequence), account, last, names[-1]))
        if move:
            what.append(_moved(move))
            place = sources.reference.actions[move.action].place
            figures.append(Figure("terms", move.action, "", place.sequence, place.file))
        long, short = held.get(names[0], FLAT)
        yield Step(last.day, names[0], "; ".join(what), long, short, last.sequence, tuple(figures))


def _moved(move: Row[Any]) -> str:
    terms = f" at {move.ratio}: price {move.old_price} to {move.new_price}, size {move.old_size} to {move.new_size}"
    where = f"moved from {move.series.code} in {' and '.join(actions_of(move))}"
    return where + terms if move.old_price != move.new_price else where


def _inputs(sources: Sources, account: str, row: _Change, series: Series) -> Iterator[Figure]:
    if row.change or row.name in ("PositionsOpened", "TrueUpOpened"):
        yield from (each.figure for each in sources.openings(account, series, row.day))
    if row.change or row.name == "TransfersCleared":
        yield from (each.figure for each in sources.transfers(account, series, row.day))
    if row.change or row.name == "PositionsNettedDown":
        yield from sources.net_downs(account, series, row.day)
    if row.change or row.name == "TradesCleared":
        yield from (each.figure for each in sources.trades(account, series, row.day))
    if row.change or row.name == "OptionsExercised":
        yield from sources.instructions(account, series, row.day)

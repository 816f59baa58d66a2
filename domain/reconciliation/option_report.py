"""HKEX's daily option report against the series, prices and open interest of the ledger."""

import datetime as dt
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from itertools import compress
from typing import NamedTuple

from exdate.domain.inputs.contents import OptionReport
from exdate.domain.inputs.reported import ReportedClass
from exdate.domain.market.calendar import ONE_DAY
from exdate.domain.market.holdings import Position
from exdate.domain.market.series import Series, series_of
from exdate.domain.numbers import counted
from exdate.domain.problems import Place
from exdate.domain.reconciliation.breaks import RESTATE, UNEXPLAINED, Break, Cause, Finding
from exdate.domain.reconciliation.history import History, Moved, rounding
from exdate.domain.reconciliation.true_ratio import true_ratios

ONE_CENT = Decimal("0.01")


class OptionClass(NamedTuple):
    """One code as the ledger has it during the report's day, before that evening's adjustments."""

    standard: bool  # it lists new series freely, so one that the ledger has not met is no break
    held: Mapping[Series, Position]  # over all accounts, for every listed series
    prices: Mapping[Series, Decimal]  # may leave out those that were taken from a report with the same figures
    has_the_days_trades: bool


def code_breaks(
    history: History, classes: Mapping[str, OptionClass], report: OptionReport
) -> Iterator[tuple[Break, set[str]]]:
    """One for each action whose series HKEX lists under other codes, with the codes that it explains."""

    def fits(code: str, theirs: str) -> bool:
        listed = set(report.classes[theirs].names())
        return all(theirs + series.removeprefix(code) in listed for series in classes[code].held)

    adjusted = [code for code, ours in classes.items() if not ours.standard and ours.held and code in report.classes]
    astray = [code for code in adjusted if not fits(code, code)]
    found: dict[str, list[tuple[Moved, str]]] = {}
    for code in astray:
        moves = history.moves_into(next(iter(classes[code].held)), report.date - ONE_DAY)
        free = (each for each in report.adjusted if each in astray or each not in adjusted)
        siblings = [
            each for each in free if each in report.classes and report.stocks.get(each) == report.stocks.get(code)
        ]
        if moves and len(right := [each for each in siblings if fits(code, each)]) == 1:
            found.setdefault(moves[0].action, []).append((moves[0], right[0]))
    for action, pairs in found.items():
        ours, theirs = [move.line.new_series.code for move, _ in pairs], [code for _, code in pairs]
        shown = " and ".join(f"those from {move.line.series.code} under {code}" for move, code in pairs)
        advice = f"of the adjusted series, HKEX lists {shown}; correct the legs of {action}, with {RESTATE}"
        place = Place(report.file, report.classes[theirs[0]].first_line())
        key = (pairs[0][0].date, None, f"{action} codes")
        whole = Break.of(key, None, None, Finding(Cause.WRONG_CODE, advice), place)
        yield whole._replace(ledger=" and ".join(ours), statement=" and ".join(theirs)), set(ours)


def ratio_breaks(
    history: History, classes: Mapping[str, OptionClass], report: OptionReport
) -> Iterator[tuple[Break, set[str]]]:
    """One for each action whose strikes are all out by one ratio, with the codes that it explains."""
    found: dict[str, tuple[Moved, list[Decimal], dict[str, int]]] = {}
    for code, ours in classes.items():
        if ours.standard or code not in report.classes:
            continue
        listed = set(map(series_of, report.classes[code].names()))
        unlisted = [series for series in ours.held if series not in listed]
        moves = (
            [move for series in ours.held if (move := _last_adjustment(history, series, report.date))]
            if unlisted
            else []
        )
        if not listed or not moves or len({move.action for move in moves}) > 1:
            continue
        if len(unlisted) == 1 and _near_miss(unlisted[0], listed) != UNEXPLAINED:
            continue
        ratios = true_ratios([move.line.series for move in moves], listed, moves[0].ratio)
        if ratios and moves[0].ratio not in ratios:
            move, before, counts = found.get(moves[0].action, (moves[0], ratios, {}))
            if common := [ratio for ratio in ratios if ratio in before]:
                found[move.action] = move, common, {**counts, code: len(unlisted)}
    for move, ratios, counts in found.values():
        span = str(ratios[0]) if len(ratios) == 1 else f"{ratios[0]} to {ratios[-1]}"
        evidence = (
            f"{counted(sum(counts.values()), 'strike')} of {' and '.join(counts)} would be HKEX's "
            f"with a ratio of {span}; correct the terms of {move.action} or the price that its ratio took, "
            f"with {RESTATE}"
        )
        key, finding = (move.date, None, f"{move.action} ratio"), Finding(Cause.WRONG_RATIO, evidence)
        place = Place(report.file, report.classes[min(counts)].first_line())
        yield Break.of(key, move.ratio, ratios[len(ratios) // 2], finding, place), set(counts)


def _last_adjustment(history: History, series: Series, day: dt.date) -> Moved | None:
    """Before that day. A transfer to a temporary code changes no strike, so the one before it counts."""
    moves = history.moves_into(series, day - ONE_DAY)
    return next((move for move in moves if move.ratio != 1), moves[0] if moves else None)


def class_breaks(
    code: str, ours: OptionClass, report: OptionReport, tolerance: Decimal, whole_market: bool
) -> Iterator[Break]:
    day, file = report.date, Place(report.file)
    theirs = report.classes.get(code) or ReportedClass(code, ())
    listed, held_in = set(theirs.names()), list(compress(ours.held, map(any, ours.held.values())))
    only_ours = [name for name in (held_in if ours.standard else ours.held) if name not in listed]
    only_theirs = set() if ours.standard else set(map(series_of, listed - ours.held.keys()))
    if len(only_ours) > 1 and not theirs:
        finding = Finding(
            Cause.UNEXPLAINED, f"HKEX has no class {code} that day; check the code, and its action's dates"
        )
        yield Break.of((day, None, f"{code} listed"), len(only_ours), 0, finding, file)
        return
    for name in only_ours:
        yield Break.of((day, None, f"{name} listed"), 1, 0, _near_miss(name, only_theirs), file)
    for each in theirs.rows(None if whole_market else {*held_in, *only_theirs, *ours.prices}):
        name, place, price = each.series, Place(report.file, each.line), ours.prices.get(each.series)
        # An adjusted class has every series of the old one, and the ledger only those that it had met.
        if name in only_theirs and (finding := _near_miss(name, only_ours)) != UNEXPLAINED:
            yield Break.of((day, None, f"{name} listed"), 0, 1, finding, place)
            continue
        if price is not None and abs(price - each.settlement_price) > tolerance:
            finding = rounding(price, each.settlement_price)
            yield Break.of((day, None, f"{name} price"), price, each.settlement_price, finding, place)
        # One participant holds a part of the open interest, and never more than all of it.
        held, comparable = max(ours.held.get(name, (0, 0))), ours.has_the_days_trades or not each.volume
        if comparable and (held > each.open_interest or (whole_market and held < each.open_interest)):
            yield Break.of((day, None, f"{name} open interest"), held, each.open_interest, UNEXPLAINED, place)


def _near_miss(series: Series, others: Collection[Series]) -> Finding:
    for other in others:
        if (
            other.differs_in_strike_alone(series)
            and abs((other.strike or 0) - (series.strike or Decimal(0))) == ONE_CENT
        ):
            return Finding(Cause.ROUNDING, f"the other side has a strike of {other.strike}")
    return UNEXPLAINED

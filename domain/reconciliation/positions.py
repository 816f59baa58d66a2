"""The causes of the differences in one account's positions on one day."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

from exdate.domain.inputs.trades import Trade
from exdate.domain.market.holdings import FLAT, Position
from exdate.domain.market.series import Series
from exdate.domain.reconciliation.breaks import UNEXPLAINED, Cause, Finding
from exdate.domain.reconciliation.history import History

Positions = Mapping[Series, Position]  # by series, without flat ones


class PositionCauses:
    def __init__(self, history: History, day: dt.date, ours: Positions, theirs: Positions) -> None:
        self.history, self.day, self.ours, self.theirs = history, day, ours, theirs
        differing = sorted(name for name in {*ours, *theirs} if ours.get(name) != theirs.get(name))
        self.excess = {name: _less(theirs.get(name, FLAT), ours.get(name, FLAT)) for name in differing}
        self.found: dict[Series, Finding] = {}

    def find(
        self, trades: Callable[[], Sequence[Trade]], other_days: Mapping[Cause, Positions], whole_shift: Cause | None
    ) -> dict[Series, Finding]:
        """`other_days` holds the ledger's positions on the days either side, by the cause that they would prove."""
        self._old_codes()
        if not whole_shift:
            self._netted()
        for name in self._open():
            ours, theirs = self.ours.get(name, FLAT), self.theirs.get(name, FLAT)
            shifts = [cause for cause, held in other_days.items() if held.get(name, FLAT) == theirs]
            if whole_shift:
                self.found[name] = Finding(whole_shift, "the whole statement is that day's")
            elif theirs == ours[::-1]:
                self.found[name] = Finding(Cause.SIGN_REVERSED, "long and short are swapped")
            elif missing := self._missing_trade(name, trades()):
                self.found[name] = missing
            elif shifts and (theirs != FLAT or self.theirs == other_days[shifts[0]]):
                self.found[name] = Finding(shifts[0], "the ledger held this on that day")
        return {name: self.found.get(name, UNEXPLAINED) for name in self.excess}

    def _open(self) -> list[Series]:
        return [name for name in self.excess if name not in self.found]

    def _old_codes(self) -> None:
        heirs: defaultdict[Series, list[Series]] = defaultdict(list)
        for name in self.excess:
            for old in dict.fromkeys(self._old_names(name)):
                heirs[old].append(name)
        for old in self._open():
            new = [name for name in heirs[old] if name not in self.found]
            for moved in (*([name] for name in new), new):
                if moved and old not in self.found and _cancel(self.excess[name] for name in (old, *moved)):
                    finding = Finding(Cause.OLD_CODE, f"{old} has moved to {' and '.join(moved)}")
                    self.found |= dict.fromkeys((old, *moved), finding)

    def _old_names(self, name: Series) -> Iterable[Series]:
        for move in self.history.moves_into(name, self.day):
            yield move.line.series
            yield name.in_code(move.line.series.code)  # the new strike under the old code

    def _netted(self) -> None:
        alike: defaultdict[tuple[object, ...], list[Series]] = defaultdict(list)
        for name in self._open():
            moves = self.history.moves_into(name, self.day)
            for strike in {name.strike, *(move.line.series.strike for move in moves)}:
                alike[self.history.standard_code(name, self.day), name.expiry, name.right, strike].append(name)
        for names in alike.values():
            ours, theirs = ([side.get(name, FLAT) for name in names] for side in (self.ours, self.theirs))
            fewer = sum(map(sum, theirs)) < sum(map(sum, ours))
            if len(names) > 1 and fewer and _net(theirs) == _net(ours) and self.found.keys().isdisjoint(names):
                self.found |= dict.fromkeys(names, Finding(Cause.NETTED, f"{' and '.join(names)} never offset"))

    def _missing_trade(self, name: Series, trades: Sequence[Trade]) -> Finding | None:
        long, short = self.excess[name]
        ids = [each.id for each in trades_behind(self.history, name, self.day, trades) if each.quantity == short - long]
        return trade_finding(ids)


def trades_behind(history: History, series: Series, day: dt.date, trades: Iterable[Trade]) -> list[Trade]:
    """Those that made up a position at the end of a day, under this name or an earlier one."""
    last_days = {series: day, **{move.line.series: move.date for move in history.moves_into(series, day)}}
    # A standard code starts again when its positions move, so its earlier trades belong to another position.
    left = {
        move.line.series: move.date
        for move in history.moves
        if move.line.series in last_days and (move.date < last_days[move.line.series] or move.line.series == series)
        if move.date <= day
    }
    ours = (trade for trade in trades if trade.series in last_days)
    return [trade for trade in ours if left.get(trade.series, dt.date.min) < trade.date <= last_days[trade.series]]


def trade_finding(ids: Sequence[str]) -> Finding | None:
    others = f", or one of {len(ids) - 1} like it" if len(ids) > 1 else ""
    return Finding(Cause.TRADE_MISSING, f"trade {ids[-1]}{others}") if ids else None


def _less(a: Position, b: Position) -> Position:
    return a[0] - b[0], a[1] - b[1]


def _cancel(excesses: Iterable[Position]) -> bool:
    return not any(map(sum, zip(*excesses, strict=True)))


def _net(positions: Iterable[Position]) -> int:
    return sum(long - short for long, short in positions)

"""How series came by their codes and sizes: what most causes are proved from."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from exdate.domain.events.corporate import Adjustment
from exdate.domain.market.series import Series, contract_name
from exdate.domain.market.state import Code
from exdate.domain.numbers import rounded
from exdate.domain.reconciliation.breaks import UNEXPLAINED, Cause, Finding


class Moved(NamedTuple):
    date: dt.date
    action: str
    ratio: Decimal
    line: Adjustment


class History:
    def __init__(self, moves: Iterable[Moved], code_on: Callable[[str, dt.date], Code | None]) -> None:
        """`moves` are in the order in which they were made. `code_on` takes a contract's name."""
        self.moves, self.code_on = list(moves), code_on
        self._into: defaultdict[Series, list[Moved]] = defaultdict(list)
        for move in self.moves:
            self._into[move.line.new_series].append(move)

    def moves_into(self, series: Series, day: dt.date) -> list[Moved]:
        """By the end of that day, the latest first."""
        found: list[Moved] = []
        while earlier := [move for move in self._into.get(series, ()) if move.date <= day and move not in found]:
            found.append(earlier[-1])
            series, day = earlier[-1].line.series, earlier[-1].date
        return found

    def standard_code(self, series: Series, day: dt.date) -> str | None:
        code = self.code_on(series.contract, day)
        return code.standard_code if code else None

    def mistaken_sizes(self, series: Series, day: dt.date) -> Iterator[tuple[Cause, Fraction, str]]:
        """The sizes that a system could wrongly give an adjusted series, each with its cause and its working."""
        moves = self.moves_into(series, day)
        standard = self.code_on(contract_name(self.standard_code(series, day) or "", series.product), day)
        for size in dict.fromkeys((standard.size if standard else None, *(move.line.old_size for move in moves))):
            if size:
                yield Cause.STANDARD_SIZE, Fraction(size), f"a size of {size.normalize():f}"
        for move in [move for move in moves if move.ratio != 1][:1]:
            working = f"a size of {move.line.old_size.normalize():f} / {move.ratio}"
            yield Cause.SIZE_OVER_RATIO, Fraction(move.line.old_size) / Fraction(move.ratio), working

    def size_finding(self, series: Series, day: dt.date, ours: Decimal, theirs: Decimal) -> Finding:
        # A whole number that is both the standard size and ours rounded is far more likely the first.
        guesses = [each for each in self.mistaken_sizes(series, day) if rounded(each[1], places(theirs)) == theirs]
        if guesses and (guesses[0][0] == Cause.STANDARD_SIZE or rounded(ours, places(theirs)) != theirs):
            return Finding(guesses[0][0], guesses[0][2])
        return rounding(ours, theirs)


def places(value: Decimal) -> int:
    return len(f"{value:f}".partition(".")[2].rstrip("0"))


def rounding(ours: Decimal, theirs: Decimal) -> Finding:
    """Cut or rounded to fewer places, or one off in our last place."""
    gap, fewer = abs(theirs - ours), places(theirs) < places(ours)
    if gap <= Decimal(1).scaleb(-max(places(ours), 2)) or (fewer and gap < Decimal(1).scaleb(-places(theirs))):
        return Finding(Cause.ROUNDING)
    return UNEXPLAINED

"""Holds a total against the rows above it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.formats.grid import Grid
from exdate.adapters.tables.header import Header
from exdate.adapters.tables.meaning.checks import FIGURE

_WAYS = ("side", "long_short", "debit_credit")
_OUTWARD = ("sell", "short", "debit")
_PRICES = ("price", "strike")  # a total may hold their mean, or anything else
Sums = dict[int | None, Decimal]  # by column; None counts the rows


class Totals:
    def __init__(self, grid: Grid, header: Header, notation: cells.Notation) -> None:
        self._grid, self._header, self._notation = grid, header, notation
        parsers, self._indexes = header.kind.parsers, header.indexes
        self.figures = {c: i for c, i in self._indexes.items() if isinstance(parsers[c], cells.Number)}
        self.lines: set[int] = set()  # of all the totals

    def number(self, cell: str) -> Decimal | None:
        number: Decimal | None = cells.value_or_none(FIGURE, cell.strip(), self._notation)
        return number

    def not_borne_out(self, totals: dict[int, list[str]], selections: Sequence[Sequence[int]]) -> Iterator[int]:
        sums = [self._sums(set(lines)) for lines in selections] if totals else []
        for line, row in totals.items():
            if not any(self._adds_up(row, each) for by_line in sums for each in by_line[line]):
                yield line

    def _sums(self, lines: set[int]) -> dict[int, list[Sums]]:
        """At each total: the sums from the top and from the total before, each gross, as written and net."""
        way = next((column for column in _WAYS if column in self._indexes), None)
        summed = [index for column, index in self.figures.items() if column not in _PRICES] or self.figures.values()
        since: Counter[tuple[str, ...]] = Counter()
        found: dict[int, list[Sums]] = {}
        whole: list[Sums] = [defaultdict(Decimal) for _ in range(3)]
        for block in self._grid.below(self._header.line):
            columns = [block.column(index) for index in (self._indexes[way] if way else len(block.columns), *summed)]
            for line, row in zip(block.lines, zip(*columns, strict=True), strict=True):
                if line in lines:
                    since[row] += 1
                elif line in self.lines:
                    part: list[Sums] = [defaultdict(Decimal) for _ in range(3)]
                    for (said, *written), rows in since.items():
                        meant = cells.value_or_none(self._header.kind.parsers[way], said) if way else ""
                        sign = -1 if str(meant).startswith(_OUTWARD) else 1
                        for n, sums in enumerate((*part, *whole)):
                            sums[None] += rows
                            for index, cell in zip(summed, written, strict=True):
                                figure = (self.number(cell) or Decimal(0)) * rows
                                sums[index] += (abs(figure), figure, sign * abs(figure))[n % 3]
                    found[line] = [*part, *map(dict, whole)]
                    since.clear()
        return found

    def _adds_up(self, row: list[str], sums: Sums) -> bool:
        stated = {index: abs(number) for index, cell in enumerate(row) if (number := self.number(cell)) is not None}
        read = {index: column for column, index in self._indexes.items() if index in stated}
        # Under a column of text, a figure can only count the rows.
        tested = [index for index, column in read.items() if column not in _PRICES] or list(read)
        return all(stated[i] == abs(sums.get(i if read[i] in self.figures else None, Decimal(0))) for i in tested)

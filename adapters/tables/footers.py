"""The rows of a table that are not data: totals, record counts, remarks and repeats of the header."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.fitting import Header
from exdate.adapters.tables.formats.grid import Grid
from exdate.adapters.tables.vocabulary import is_remark, record_count, says_total, word
from exdate.domain.inputs.table import BadValue

_FIGURE = cells.Number(0, 12, negative=True, below=10**15)
_WAYS = ("side", "long_short", "debit_credit")
_OUTWARD = ("sell", "short", "debit")
_PRICES = ("price", "strike")  # a total may hold their mean, or anything else


class Footers:
    """A record count or a total with no label is believed only if the rows above bear it out."""

    def __init__(self, grid: Grid, header: Header, notation: cells.Notation) -> None:
        self._grid, self._header, self._notation = grid, header, notation
        self._header_words = list(map(word, header.cells))
        parsers, self._indexes = header.kind.parsers, header.indexes
        self._figures = {c: i for c, i in self._indexes.items() if isinstance(parsers[c], cells.Number)}
        self._counts: dict[int, int] = {}  # by line
        self._bare: dict[int, list[str]] = {}
        self._totals: list[int] = []

    def what_is(self, line: int, row: list[str]) -> str | None:
        """None for a row of data. `row` is trimmed, and not blank."""
        filled = list(filter(None, row))
        if list(map(word, row[: len(self._header_words)])) == self._header_words:
            return "a repeat of the header"
        if len(filled) <= 3 and (count := record_count(" ".join(filled))) is not None:
            self._counts[line] = count
            return f"a record count, {count:,}"
        if self._is_total(row):
            self._totals.append(line)
            return "a total row"
        if self._is_remark(filled):
            return f"a remark, {quoted(filled[0])}"
        keys = [row[i] for c, i in self._indexes.items() if c not in self._figures and i < len(row)]
        if (not any(keys) or len(filled) == 1) and all(self._number(cell) is not None for cell in filled):
            self._totals.append(line)
            self._bare[line] = row
            return "a total with no label"
        return None

    def _number(self, cell: str) -> Decimal | None:
        number: Decimal | None = cells.value_or_none(_FIGURE, cell.strip(), self._notation)
        return number

    def _is_remark(self, filled: list[str]) -> bool:
        if not "".join(filled).strip("-=_+ "):  # a ruled line
            return True
        return len(filled) <= min(2, len(self._header.kind.required) - 1) and is_remark(filled[0])

    def _is_total(self, row: list[str]) -> bool:
        """A total says so, and leaves out what tells one row from another. An account called Total does not."""
        kind, indexes = self._header.kind, self._indexes
        parsers = kind.parsers
        labels = {index for index, cell in enumerate(row) if cell and says_total(cell)} - {indexes.get("name")}
        if not labels:
            return False
        free_text = (cells.label, cells.account)
        if any(indexes[c] in labels and parsers[c] not in free_text for c in indexes):
            return True
        keys = [i for c, i in indexes.items() if kind.needs(c) and c not in self._figures]
        others = [row[index] if index < len(row) else "" for index in keys if index not in labels]
        return others.count("") * 2 >= len(others)

    def faults(self, read: Sequence[Sequence[int]], others: Sequence[int]) -> Iterator[tuple[int, BadValue]]:
        """`read` has the lines of the rows that were read, and `others` of those left out or refused."""
        if not (self._counts or self._bare):
            return
        kept = sorted(chain(*read))
        selections = (kept, sorted((*kept, *others)))
        previous = 0
        for line, count in self._counts.items():
            above = {bisect(lines, line) - bisect(lines, start) for lines in selections for start in (0, previous)}
            # A count may stand on each page for the whole file, or take in the header and itself.
            if count not in (*above, *map(len, selections), line):
                cause = f"the file says that it has {count:,} records, but it has {max(above):,}"
                advice = "export it again, or if no row is missing, remove this line"
                yield line, BadValue(f"{cause}; {advice}", name="wrong_count")
            previous = line
        if self._bare:
            sums = [self._sums(set(lines)) for lines in selections]
            for line, row in self._bare.items():
                if not any(self._adds_up(row, each) for by_line in sums for each in by_line[line]):
                    cause = "the row has only figures, and they are not the totals of the rows above"
                    advice = "fill in the row, or if it is a total, look for missing rows"
                    yield line, BadValue(f"{cause}; {advice}", name="wrong_total")

    def _sums(self, lines: set[int]) -> dict[int, list[dict[int | None, Decimal]]]:
        """At each total: by column, the sums from the top and from the total before, gross, as written and net."""
        ways = [(self._header.kind.parsers[c], i) for c, i in self._indexes.items() if c in _WAYS]
        running: list[dict[int | None, Decimal]] = [defaultdict(Decimal) for _ in range(6)]
        found, totals = {}, set(self._totals)
        for block in self._grid.below(self._header.line):
            for n, line in enumerate(block.lines):
                if line in totals:
                    found[line] = [dict(each) for each in running]
                    running[3:] = [defaultdict(Decimal) for _ in range(3)]
                elif line in lines:
                    said = (cells.value_or_none(parse, block.column(i)[n].strip()) for parse, i in ways)
                    sign = -1 if any(str(way).startswith(_OUTWARD) for way in said) else 1
                    figures = {i: self._number(block.column(i)[n]) or Decimal(0) for i in self._figures.values()}
                    for index, figure in (*figures.items(), (None, Decimal(1))):  # None counts the rows
                        for sums, part in zip(running, (abs(figure), figure, sign * abs(figure)) * 2, strict=True):
                            sums[index] += part if index is not None else 1
        return found

    def _adds_up(self, row: list[str], sums: dict[int | None, Decimal]) -> bool:
        stated = {index: abs(number) for index, cell in enumerate(row) if (number := self._number(cell)) is not None}
        read = {index: column for column, index in self._indexes.items() if index in stated}
        if len(stated) == 1 and sums.get(None) in stated.values() and read.keys().isdisjoint(self._figures.values()):
            return True
        tested = [index for index, column in read.items() if column not in _PRICES] or list(read)
        return all(index in sums and abs(sums[index]) == stated[index] for index in tested)

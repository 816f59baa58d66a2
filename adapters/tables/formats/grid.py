"""A table's cells as text, whatever file they came from."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress, zip_longest
from typing import NamedTuple

ROWS_A_BLOCK = 2_000  # few enough to stay in the processor's cache


class Block(NamedTuple):
    """Some rows, by the column."""

    lines: Sequence[int]
    columns: Sequence[Sequence[str]]

    @classmethod
    def of(cls, lines: Sequence[int], rows: Iterable[Sequence[str]]) -> "Block":
        return cls(lines, list(zip_longest(*rows, fillvalue="")))

    def row(self, n: int) -> list[str]:
        return [column[n] for column in self.columns]

    def all_but(self, dropped: Iterable[int]) -> list[bool]:
        kept = [True] * len(self.lines)
        for n in dropped:
            kept[n] = False
        return kept

    def just(self, rows: Iterable[int]) -> list[bool]:
        return [not kept for kept in self.all_but(rows)]

    def only(self, kept: Sequence[bool]) -> "Block":
        return Block(list(compress(self.lines, kept)), [list(compress(column, kept)) for column in self.columns])

    def column(self, index: int) -> Sequence[str]:
        return self.columns[index] if index < len(self.columns) else [""] * len(self.lines)


class Grid(NamedTuple):
    file: str
    blocks: Callable[[], Iterable[Block]]  # from the top, each time
    delimiter: str | None = None  # None where numbers are known to have the mapping's decimal mark, or a point
    open_end: tuple[int, int] | None = None  # the number and the cell count of a last line that has no line end
    spreadsheet: bool = False
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()  # by line
    struck_rows: frozenset[int] = frozenset()

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Those that are not blank, with their line numbers."""
        for block in self.blocks():
            for n, line in enumerate(block.lines):
                row = [cell.strip() for cell in block.row(n)]
                if any(row):
                    yield line, row

    def below(self, line: int) -> Iterator[Block]:
        for block in self.blocks():
            if block.lines[0] > line:
                yield block
            elif block.lines[-1] > line:
                start = sum(number <= line for number in block.lines)
                yield Block(block.lines[start:], [column[start:] for column in block.columns])

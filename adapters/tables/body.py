"""Reads the body of a table: good rows become values, and every other row a problem or a note."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, takewhile
from typing import Any

from exdate.adapters.files.findings import Findings, quoted
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells.notation import unproven_order
from exdate.adapters.tables.columns import Columns
from exdate.adapters.tables.formats.grid import Block, Grid
from exdate.adapters.tables.headers import Header, header_problems
from exdate.adapters.tables.kinds import CASH_STATEMENT
from exdate.adapters.tables.mapping import Mapping
from exdate.adapters.tables.vocabulary import is_remark, says_total, word
from exdate.domain.inputs.kinds.share_trades import ShareTrade
from exdate.domain.inputs.table import BadValue, Skipped
from exdate.domain.problems import Place, Problem, Refused


class Body:
    def __init__(self, grid: Grid, header: Header, mapping: Mapping, findings: Findings) -> None:
        if problems := list(header_problems(grid.file, header, mapping)):
            raise Refused(problems)
        self.file, self.kind = grid.file, header.kind
        self._grid, self._header, self._findings = grid, header, findings
        self._columns = Columns(grid, header, mapping)
        self._order_given = mapping.date_order is not None
        self._header_words = list(map(word, header.cells))
        for line, row in takewhile(lambda numbered: numbered[0] < header.line, grid.rows()):
            self._skip(line, f"a title, {quoted(' '.join(filter(None, row)))}")
        ignored = set(map(word, mapping.ignore))
        if unread := [
            quoted(cell) if cell else "one with no name" for cell in header.unread if word(cell) not in ignored
        ]:
            findings.note(Place(self.file), f"columns not read as {self.kind.name}: {', '.join(unread[:20])}")

    def blocks(self) -> Iterator[tuple[Sequence[int], dict[str, Sequence[Any]]]]:
        """The lines and values of the good rows, by the column."""
        empty = True
        for block in self._grid.below(self._header.line):
            empty = False
            values, faulty = self._columns.parse(block)
            misshapen = self._misshapen(block)
            lines = block.lines
            # Blank rows, totals and repeated headers never parse, so only the rows that failed need a second look.
            if dropped := faulty | misshapen.keys():
                for n in sorted(dropped):
                    faults = [column[n] for column in values.values() if isinstance(column[n], BadValue)]
                    self._drop(lines[n], block.row(n), [misshapen[n]] if n in misshapen else faults)
                kept = [n not in dropped for n in range(len(lines))]
                lines = list(compress(lines, kept))
                values = {name: list(compress(column, kept)) for name, column in values.items()}
            if lines:
                yield lines, values
        if not self._order_given and (date := unproven_order(self._columns.written_dates)):
            doubt = f"{date} is read day first; if the month comes first, give date_order in a mapping file"
            self._findings.note(Place(self.file), doubt)
        if empty:
            self._findings.note(Place(self.file), f"a header of {self.kind.name}, and no rows")

    def rows(self) -> tuple[list[Any], list[int]]:
        """The rows, and the line of each."""
        rows: list[Any] = []
        row_lines: list[int] = []
        for lines, values in self.blocks():
            for line, row in zip(lines, zip(*values.values(), strict=True), strict=True):
                try:
                    built = self._build(dict(zip(values, row, strict=True)))
                except BadValue as fault:
                    self.refuse(line, [fault])
                except Skipped as skipped:
                    self._skip(line, str(skipped))
                else:
                    rows += built if isinstance(built, list) else [built]
                    row_lines += [line] * (len(rows) - len(row_lines))
        return _numbered(rows) if rows and isinstance(rows[0], ShareTrade) else rows, row_lines

    def refuse(self, line: int, faults: Iterable[BadValue]) -> None:
        problems = [Problem(f.name, str(f), Place(self.file, line, self._header.title(f.column))) for f in faults]
        # The dates above this one parsed, but as the wrong days.
        if misread := [problem for problem in problems if problem.name == "date_order"]:
            raise Refused(misread[:1])
        self._findings.refuse(dict.fromkeys(problems), breaks=self.kind.foundation)

    def _build(self, values: dict[str, Any]) -> Any:
        assert self.kind.build
        if self.kind is CASH_STATEMENT and says_total(values["account"]):
            # A day's total has all that a cash row must have, but not the details that the other rows give.
            details = self._header.found.keys() & {"code", "kind"}
            if details and not any(values[column] for column in details):
                raise Skipped("a total row")
        return self.kind.build(**values)

    def _skip(self, line: int, what: str) -> None:
        self._findings.note(Place(self.file, line), f"skipped {what}")

    def _misshapen(self, block: Block) -> dict[int, BadValue]:
        width = len(self._header.cells)
        faults: dict[int, BadValue] = {}
        for index, column in enumerate(block.columns[width:], width + 1):
            if any(column):
                cause = (
                    f"the row has more cells than the header's {width}; name the column, or quote a cell with a comma"
                )
                fault = BadValue(cause, str(index), "extra_cells")
                faults |= {n: fault for n, cell in enumerate(column) if cell.strip()}
        line, count = self._grid.open_end or (0, 0)
        if line == block.lines[-1] and count < width:
            cause = "the file ends in the middle of this row; export it again, or if the row is whole, end the line"
            faults[len(block.lines) - 1] = BadValue(cause, name="cut_off")
        return faults

    def _drop(self, line: int, row: list[str], faults: list[BadValue]) -> None:
        row = [cell.strip() for cell in row]
        filled = list(filter(None, row))
        if not filled:
            return
        if list(map(word, row[: len(self._header_words)])) == self._header_words:
            self._skip(line, "a repeat of the header")
        elif self._is_total(row):
            self._skip(line, "a total row")
        elif self._is_remark(filled):
            self._skip(line, f"a remark, {quoted(filled[0])}")
        else:
            self.refuse(line, faults)

    def _is_remark(self, filled: list[str]) -> bool:
        if not "".join(filled).strip("-=_+ "):  # a ruled line
            return True
        return len(filled) <= min(2, len(self.kind.required) - 1) and is_remark(filled[0])

    def _is_total(self, row: list[str]) -> bool:
        """A total says so, and leaves out what tells one row from another. An account called Total does not."""
        parsers, indexes = self.kind.parsers, self._header.indexes
        labels = {index for index, cell in enumerate(row) if cell and says_total(cell)} - {indexes.get("name")}
        if not labels:
            return False
        free_text = (cells.label, cells.account)
        if any(indexes[c] in labels and parsers[c] not in free_text for c in indexes):
            return True
        keys = [i for c, i in indexes.items() if self.kind.needs(c) and not isinstance(parsers[c], cells.Number)]
        others = [row[index] if index < len(row) else "" for index in keys if index not in labels]
        return others.count("") * 2 >= len(others)


def _numbered(trades: list[ShareTrade]) -> list[ShareTrade]:
    seen: Counter[object] = Counter()
    for n, trade in enumerate(trades):
        moment = trade.date, trade.time, trade.stock
        seen[moment] += 1
        trades[n] = trade._replace(ordinal=seen[moment])
    return trades

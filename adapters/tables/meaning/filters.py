"""Which rows count: by a mapping's filters, a status, a flag, or a word such as Cancelled in any column."""

import re
from collections import defaultdict
from collections.abc import Sequence
from enum import Enum, auto

from exdate.adapters.files.findings import Findings, lines_text, listed, quoted
from exdate.adapters.tables.cells.memo import Values
from exdate.adapters.tables.fitting import Header, Rank
from exdate.adapters.tables.formats.grid import Block, Grid
from exdate.adapters.tables.mapping import Mapping, to_ignore, to_list
from exdate.adapters.tables.meaning import titles, words
from exdate.adapters.tables.meaning.statuses import Verdict, judge_of
from exdate.adapters.tables.meaning.titles import Title
from exdate.adapters.tables.vocabulary import word
from exdate.domain.inputs.rows import Sourced
from exdate.domain.inputs.table import BadValue
from exdate.domain.numbers import counted
from exdate.domain.problems import Place, Problem

_ZERO = re.compile(r"0([.,]0*)?|-?")


class _Why(Enum):
    MAPPING = auto()
    STATUS = auto()
    UNFILLED = auto()
    HIDDEN = auto()


class Filters:
    def __init__(self, grid: Grid, header: Header, mapping: Mapping, findings: Findings) -> None:
        self._file, self._header, self._findings = grid.file, header, findings
        self._hidden, self._skips_hidden = grid.hidden_rows, mapping.hidden_rows == "leave_out"
        self._hidden_choice_made = mapping.hidden_rows is not None
        self._hidden_read: list[int] = []
        at = {word(name): index for name, index in header.indexes.items()}
        at |= {word(cell): index for index, cell in enumerate(header.cells)}
        self._rules = [
            (at[word(title)], keeps, {_plain(cell) for cell in cells})
            for keeps, rules in ((True, mapping.keep), (False, mapping.leave_out))
            for title, cells in rules.items()
            if word(title) in at
        ]
        # An order's quantity beside the fill's shows a list of orders, in which some were never filled.
        orders = any(Title(cell).has(titles.QUANTITY) for cell in header.unread.values())
        self._filled = header.indexes["quantity"] if orders and _reads_fills(header) else None
        settled = set(map(word, (*mapping.ignore, *mapping.keep)))
        self._judges = {
            index: judge_of(header, index, lenient=word(cell) in map(word, mapping.leave_out))
            for index, cell in header.unread.items()
            if word(cell) not in settled
        }
        self._left_out: dict[tuple[_Why, int], list[int]] = defaultdict(list)  # lines, by cause and column
        self._said: dict[tuple[_Why, int], dict[str, None]] = defaultdict(dict)
        self._dead_ids: dict[str, tuple[int, int, str]] = {}  # each one's line, column and word
        self._live_ids: list[tuple[Sequence[str], Sequence[int]]] = []
        self._any_kept = False
        self.lines: list[int] = []  # of the rows that were left out or refused

    @property
    def cancelled(self) -> list[Sourced[str]]:
        """The ids of the rows that the file itself marks as dead."""
        return [Sourced(key, Place(self._file, line)) for key, (line, _, _) in self._dead_ids.items()]

    def apply(self, block: Block) -> Block:
        """Before the cells are parsed, since a dead row often has no price."""
        gone: set[int] = set()
        if self._hidden and self._skips_hidden:
            self._leave_out(block, gone, _Why.HIDDEN, 0, [n for n, at in enumerate(block.lines) if at in self._hidden])
        for index, keeps, cells in self._rules:
            column = block.column(index)
            out = {cell for cell in set(column) if (_plain(cell) in cells) != keeps}
            self._leave_out(block, gone, _Why.MAPPING, index, [n for n, cell in enumerate(column) if cell in out])
        if self._filled is not None:
            unfilled = [n for n, cell in enumerate(block.column(self._filled)) if _is_unfilled(cell.strip())]
            self._leave_out(block, gone, _Why.UNFILLED, self._filled, unfilled)
        found = {index: judge.verdicts(block.column(index)) for index, judge in self._judges.items()}
        for verdict in (Verdict.DEAD, Verdict.UNCLEAR):
            for index, verdicts in found.items():
                if verdict in verdicts.values():
                    column = block.column(index)
                    rows = [n for n, cell in enumerate(column) if verdicts.get(cell) is verdict and n not in gone]
                    (self._dead if verdict is Verdict.DEAD else self._unclear)(block, gone, index, rows)
        return block.only(block.all_but(gone)) if gone else block

    def _is_data(self, block: Block, n: int) -> bool:
        """As opposed to a blank row, a footer or a repeat of the header, which are told apart later."""
        row = [block.column(index)[n].strip() for index in self._header.indexes.values()]
        names = [self._header.cells[index] for index in self._header.indexes.values()]
        needed = sum(map(self._header.kind.needs, self._header.found))
        return sum(map(bool, row)) * 2 > needed and row != names

    def _leave_out(self, block: Block, gone: set[int], why: _Why, index: int, rows: list[int]) -> list[int]:
        rows = [n for n in rows if n not in gone and (why is _Why.HIDDEN or self._is_data(block, n))]
        for n in rows:
            self._left_out[why, index].append(block.lines[n])
            self._said[why, index][block.column(index)[n].strip()] = None
            self.lines.append(block.lines[n])
        gone.update(rows)
        return rows

    def _dead(self, block: Block, gone: set[int], index: int, rows: list[int]) -> None:
        if self._filled is not None:  # part of the order was filled, or the whole fill was undone
            self._unclear(block, gone, index, rows, " although it has a filled quantity")
            return
        for n in self._leave_out(block, gone, _Why.STATUS, index, rows):
            said = block.column(index)[n].strip()
            if "id" in self._header.found and word(said) not in words.SUPERSEDED:
                self._dead_ids[block.column(self._header.indexes["id"])[n].strip()] = block.lines[n], index, said

    def _unclear(self, block: Block, gone: set[int], index: int, rows: list[int], although: str = "") -> None:
        rows = [n for n in rows if self._is_data(block, n)]
        said = [block.column(index)[n].strip() for n in rows]
        self._refuse(index, [block.lines[n] for n in rows], said, although)
        self.lines += (block.lines[n] for n in rows)
        gone.update(rows)

    def _refuse(self, index: int, lines: Sequence[int], said: Sequence[str], although: str = "") -> None:
        title = self._header.cells[index]
        for line, cell in zip(lines, said, strict=True):
            cause = f"the row is marked {quoted(cell)}{although}, so it is not clear whether it counts"
            rule = to_list("leave_out", title, [cell])
            advice = f"in a mapping file, leave such rows out with {rule}, or read them with {to_ignore(title)}"
            if self._judges[index].has_dead or self._filled is not None:  # ignoring the column would read those too
                advice = f"in a mapping file, list the values of the rows that count, as in {self._keeping(index)}"
            fault = BadValue(f"{cause}; {advice}", name="unclear_rows", cell=cell)
            fault.remedy = although
            self._findings.refuse_row(fault, Place(self._file, line, self._header.title_at(index)), breaks=True)

    def _keeping(self, index: int) -> str:
        cells = dict.fromkeys(row[index] for row in self._header.sample)
        live = [cell for cell in cells if word(cell) in words.LIVE | words.PARTLY_FILLED or not cell]
        return to_list("keep", self._header.cells[index], live or ["..."])

    def see(self, block: Block, values: Values) -> None:
        """The rows that were kept, and have parsed."""
        self._any_kept = True
        for index, judge in self._judges.items():
            judge.see(block.lines, block.column(index))
        if self._judges and "id" in self._header.found:
            self._live_ids.append((values["id"], block.lines))
        if self._hidden:
            self._hidden_read += (line for line in block.lines if line in self._hidden)

    def finish(self) -> None:
        for index, judge in self._judges.items():
            for cell, lines in judge.unknown().items():
                self._refuse(index, lines, [cell] * len(lines))
        for ids, live_lines in self._live_ids if self._dead_ids else ():
            for key, line in zip(ids, live_lines, strict=True):
                if key in self._dead_ids:
                    self._refuse_both(key, line)
        for (why, index), lines in self._left_out.items():
            said, title = listed(list(map(quoted, self._said[why, index]))), quoted(self._header.cells[index])
            cause = "that the sheet hides" if why is _Why.HIDDEN else f"where {title} is {said}"
            text = f"left out {counted(len(lines), 'row')} {cause}: {lines_text(lines)}"
            self._findings.tell(Place(self._file), text)
            if why is _Why.MAPPING and not self._any_kept and not self._findings.problems:
                message = f"the mapping leaves out every row, since {title} is {said}; check the values that it lists"
                self._findings.refuse([Problem("bad_mapping", message, Place(self._file))], breaks=True)
        if self._hidden_read and not self._hidden_choice_made:
            rows = f"{counted(len(self._hidden_read), 'hidden row')} with the others: {lines_text(self._hidden_read)}"
            advice = 'to leave hidden rows out, put hidden_rows = "leave_out" in a mapping file'
            self._findings.tell(Place(self._file), f"read {rows}; {advice}")

    def _refuse_both(self, key: str, line: int) -> None:
        dead_line, index, said = self._dead_ids[key]
        cause = f"{key} is marked {quoted(said)} here but not in line {line}, so it is not clear whether it counts"
        rule = to_list("leave_out", self._header.cells[index], [said])
        advice = f"remove both rows if it was undone, or if the other row counts, put {rule} in a mapping file"
        place = Place(self._file, dead_line, self._header.title_at(index))
        self._findings.refuse_row(BadValue(f"{cause}; {advice}", name="unclear_rows"), place, breaks=True)


def _reads_fills(header: Header) -> bool:
    rank = header.ranks.get("quantity")
    return rank is Rank.FILL or (rank is not None and Title(header.title("quantity") or "").has(titles.FILL))


def _plain(cell: str) -> str:
    return cell.strip().casefold()


def _is_unfilled(cell: str) -> bool:
    return bool(_ZERO.fullmatch(cell))

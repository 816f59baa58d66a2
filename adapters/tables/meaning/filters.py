"""Which rows count: by a mapping's filters, a status, a flag, or a word such as Cancelled in any column."""

import re
from collections import defaultdict
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from exdate.adapters.files.findings import Findings, lines_text, listed, quoted
from exdate.adapters.tables.formats.grid import Block, Grid
from exdate.adapters.tables.header import Header, Rank
from exdate.adapters.tables.mapping import Mapping, to_ignore, to_list
from exdate.adapters.tables.meaning import titles, words
from exdate.adapters.tables.meaning.flags import judge_of
from exdate.adapters.tables.meaning.headings import names_dead_rows
from exdate.adapters.tables.meaning.statuses import Verdict
from exdate.adapters.tables.meaning.titles import Title
from exdate.adapters.tables.vocabulary import word
from exdate.domain.inputs.table import BadValue
from exdate.domain.numbers import counted
from exdate.domain.problems import Place, Problem

_ZERO = re.compile(r"0([.,]0*)?|-?")


class _Why(Enum):
    MAPPING = auto()
    STATUS = auto()
    UNFILLED = auto()
    HIDDEN = auto()
    STRUCK = auto()


_BY_THE_SHEET = {_Why.HIDDEN: "hidden in the sheet", _Why.STRUCK: "struck through"}


class DeadRows(NamedTuple):
    block: Block
    at: int  # the column that says so
    by_mapping: bool = False


class Filters:
    def __init__(self, grid: Grid, header: Header, mapping: Mapping, findings: Findings) -> None:
        self._file, self._header, self._findings = grid.file, header, findings
        self._hidden, self._skips_hidden = grid.hidden_rows, mapping.hidden_rows == "leave_out"
        self._hidden_choice_made = mapping.hidden_rows is not None
        self._hidden_read: list[int] = []
        self._struck = frozenset() if mapping.struck_rows == "read" else grid.struck_rows
        self._skips_struck = mapping.struck_rows == "leave_out"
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
        self.dead: list[DeadRows] = []
        self._any_kept = False
        self.lines: list[int] = []  # of the rows that were left out or refused

    def apply(self, block: Block) -> Block:
        """Before the cells are parsed, since a dead row often has no price."""
        gone: set[int] = set()
        if self._hidden and self._skips_hidden:
            self._leave_out(block, gone, _Why.HIDDEN, 0, [n for n, at in enumerate(block.lines) if at in self._hidden])
        if self._struck and self._skips_struck:
            self._leave_out(block, gone, _Why.STRUCK, 0, [n for n, at in enumerate(block.lines) if at in self._struck])
        for index, keeps, cells in self._rules:
            column = block.column(index)
            out = {cell for cell in set(column) if (_plain(cell) in cells) != keeps}
            rows = self._leave_out(
                block, gone, _Why.MAPPING, index, [n for n, cell in enumerate(column) if cell in out]
            )
            if rows and Title(self._header.cells[index]).has(titles.STATUS | titles.DEAD):
                self.dead.append(DeadRows(block.only(block.just(rows)), index, by_mapping=True))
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
        column = block.column(index)
        rows = self._leave_out(block, gone, _Why.STATUS, index, rows)
        if ended := {n for n in rows if word(column[n]) not in words.SUPERSEDED}:
            self.dead.append(DeadRows(block.only(block.just(ended)), index))

    def _unclear(self, block: Block, gone: set[int], index: int, rows: list[int], although: str = "") -> None:
        rows = [n for n in rows if self._is_data(block, n)]
        said = [block.column(index)[n].strip() for n in rows]
        self._refuse(index, [block.lines[n] for n in rows], said, although)
        self.lines += (block.lines[n] for n in rows)
        gone.update(rows)

    def _refuse(
        self, index: int, lines: Sequence[int], said: Sequence[str], although: str = "", several: bool = False
    ) -> None:
        title, keeping = self._header.cells[index], self._keeping(index)
        for line, cell in zip(lines, said, strict=True):
            cause = f"the row is marked {quoted(cell)}{although}, so it is not clear whether it counts"
            rule = to_list("leave_out", title, [cell])
            advice = f"in a mapping file, leave such rows out with {rule}, or read them with {to_ignore(title)}"
            # Ignoring the column would read the dead rows too, and of several unknown words any may be the dead one.
            if self._judges[index].has_dead or although or several:
                advice = f"in a mapping file, list each value of the rows that count, as in {keeping}"
            fault = BadValue(f"{cause}; {advice}", name="unclear_rows", cell=cell)
            fault.remedy = although
            self._findings.refuse_row(fault, Place(self._file, line, self._header.title_at(index)), breaks=True)

    def _keeping(self, index: int) -> str:
        cells = dict.fromkeys(row[index] for row in self._header.sample)
        live = [cell for cell in cells if word(cell) in words.LIVE | words.PARTLY_FILLED or not cell]
        return to_list("keep", self._header.cells[index], live or ["..."])

    def see(self, block: Block) -> None:
        """The rows that were kept, and have parsed."""
        self._any_kept = True
        for index, judge in self._judges.items():
            judge.see(block.lines, block.column(index))
        for line in sorted(self._struck.intersection(block.lines)) if self._struck else ():
            advice = 'remove such rows, or put struck_rows = "leave_out" or "read" in a mapping file'
            fault = BadValue(f"the row is struck through, so it may not count; {advice}", name="unclear_rows")
            self._findings.refuse_row(fault, Place(self._file, line), breaks=True)
        if self._hidden:
            self._hidden_read += (line for line in block.lines if line in self._hidden)

    def _has_statuses(self) -> bool:
        return bool(self.lines or self._rules) or any(judge.is_status for judge in self._judges.values())

    def finish(self) -> None:
        if self._any_kept and not self._has_statuses() and names_dead_rows(self._file):
            message = "the file's name says that its rows do not count; leave it out, or if they count, rename it"
            self._findings.refuse([Problem("unclear_rows", message, Place(self._file))], breaks=True)
        for index, judge in self._judges.items():
            unknown = judge.unknown()
            for cell in sorted(
                unknown, key=lambda cell: len(unknown[cell])
            ):  # the rarest is the likeliest not to count
                self._refuse(index, unknown[cell], [cell] * len(unknown[cell]), several=len(unknown) > 1)
        for (why, index), lines in self._left_out.items():
            said, title = listed(list(map(quoted, self._said[why, index]))), quoted(self._header.cells[index])
            cause = _BY_THE_SHEET.get(why) or f"where {title} is {said}"
            text = f"left out {counted(len(lines), 'row')} {cause}: {lines_text(lines)}"
            self._findings.tell(Place(self._file), text)
            if why is _Why.MAPPING and not self._any_kept and not self._findings.problems:
                message = f"the mapping leaves out every row, since {title} is {said}; check the values that it lists"
                self._findings.refuse([Problem("bad_mapping", message, Place(self._file))], breaks=True)
        if self._hidden_read and not self._hidden_choice_made:
            rows = f"{counted(len(self._hidden_read), 'hidden row')} with the others: {lines_text(self._hidden_read)}"
            advice = 'to leave hidden rows out, put hidden_rows = "leave_out" in a mapping file'
            self._findings.tell(Place(self._file), f"read {rows}; {advice}")


def _reads_fills(header: Header) -> bool:
    rank = header.ranks.get("quantity")
    return rank is Rank.FILL or (rank is not None and Title(header.title("quantity") or "").has(titles.FILL))


def _plain(cell: str) -> str:
    return cell.strip().casefold()


def _is_unfilled(cell: str) -> bool:
    return bool(_ZERO.fullmatch(cell))

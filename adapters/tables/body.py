"""Reads the body of a table: good rows become values, and every other row a problem or a note."""

import datetime as dt
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress, takewhile

from exdate.adapters.files.findings import Findings, quoted
from exdate.adapters.tables import mapping as mappings
from exdate.adapters.tables import shapes, whole_rows
from exdate.adapters.tables.cells.memo import Parsed, Values
from exdate.adapters.tables.columns import Columns
from exdate.adapters.tables.find_header import header_problems, incomplete
from exdate.adapters.tables.footer_words import says_total
from exdate.adapters.tables.footers import Footers
from exdate.adapters.tables.formats.grid import Block, Grid
from exdate.adapters.tables.header import Header, Rank
from exdate.adapters.tables.ids import Ids, UnkeptCells, dead_and_live
from exdate.adapters.tables.meaning.balances import balances
from exdate.adapters.tables.meaning.credit_marks import CreditMarks
from exdate.adapters.tables.meaning.filters import Filters
from exdate.adapters.tables.meaning.unread import UnreadColumns
from exdate.adapters.tables.notations import date_notes, is_signed, notation_of
from exdate.adapters.tables.vocabulary import word
from exdate.domain.inputs import statements
from exdate.domain.inputs.contents import DeadRow
from exdate.domain.inputs.kinds.share_trades import ShareTrade
from exdate.domain.inputs.table import BadValue, Skipped
from exdate.domain.problems import Place, Refused

LISTED_COLUMNS = 20
Faults = Mapping[int, BadValue]  # by a row's place in its block


class Body:
    def __init__(
        self, grid: Grid, header: Header, mapping: mappings.Mapping, findings: Findings, unkept: list[UnkeptCells]
    ) -> None:
        if problems := list(header_problems(grid.file, header, mapping)):
            raise Refused(problems)
        self.file, self.kind, self.table = grid.file, header.kind, header.kind.table
        self._grid, self._header, self._mapping, self._findings = grid, header, mapping, findings
        self._notation = notation = notation_of(grid, header, mapping)
        self._columns = Columns(header, mapping, notation)
        given = frozenset((*header.found, *header.constants))
        self._setting = shapes.Setting(self.table, given, notation, is_signed(header, mapping))
        self._shape = self.kind.shape(self._setting)
        self._footers = Footers(grid, header, notation)
        self._credit_marks = CreditMarks(header, reversed_sign=notation.reversed_sign)
        self._filters = Filters(grid, header, mapping, findings)
        self.unread = UnreadColumns(grid.file, header, mapping, notation, findings)
        self.ids = Ids(grid.file, header, mapping, unkept) if "id" in self.table.required else None
        self._read: list[Sequence[int]] = []  # the lines of the good rows
        self._refused: list[int] = []
        self._live_ids: list[tuple[Sequence[str], Sequence[int]]] = []
        self.dead: list[DeadRow] = []  # once the rows are read
        for line, row in takewhile(lambda numbered: numbered[0] < header.line, grid.rows()):
            self._skip(line, f"a title, {quoted(' '.join(filter(None, row)))}")
            self._footers.headings[line] = " ".join(filter(None, row))
        self._tell_of_columns()

    def _tell_of_columns(self) -> None:
        header, place = self._header, Place(self.file)
        spoken_for = {"remarks", *self._mapping.headers}
        if unread := [
            quoted(c) if c else "one with no name" for c in header.unread.values() if word(c) not in spoken_for
        ]:
            more = f" and {len(unread) - LISTED_COLUMNS:,} more" if unread[LISTED_COLUMNS:] else ""
            listed = ", ".join(unread[:LISTED_COLUMNS])
            self._findings.tell(place, f"columns not read as {self.kind.name}: {listed}{more}")
        for column, rank in header.ranks.items():
            if rank is Rank.VALUES:
                self._findings.tell(place, f"column {header.title(column)} is read as {column}, from what it holds")
            elif rank is Rank.FILL and (
                plain := [c for c in header.unread.values() if word(c) in self.kind.names(column).firm]
            ):
                self._findings.tell(
                    place, f"column {header.title(column)} is read as {column}, and {quoted(plain[0])} is not"
                )

    def blocks(self) -> Iterator[tuple[Sequence[int], Values]]:
        """The lines and values of the good rows, by the column."""
        empty = True
        for whole in self._grid.below(self._header.line):
            empty = False
            block = self._filters.apply(whole)
            if block.lines:
                block, values = self._parsed(block)
            for step in (self._converted, self._checked):
                if block.lines and (faults := step(block, values)):
                    for n in sorted(faults):
                        self.refuse(block.lines[n], [faults[n]])
                    block, values = _without(block, values, faults)
            if block.lines:
                self._read.append(block.lines)
                yield block.lines, values
        if empty:
            self._findings.tell(Place(self.file), f"a header of {self.kind.name}, and no rows")
        self._finish()

    def _parsed(self, block: Block) -> tuple[Block, Values]:
        values, faulty = self._columns.parse(block)
        misshapen = self._misshapen(block)
        balance_rows = dict(balances(self._header, self._mapping, block))
        # Blank rows, totals and repeated headers never parse, so only the rows that failed need a second look.
        dropped = faulty | misshapen.keys() | balance_rows.keys()
        for n in sorted(dropped):
            line, row = block.lines[n], [cell.strip() for cell in block.row(n)]
            if not any(row):
                continue
            if fault := balance_rows.get(n):
                self.refuse(line, [fault])
            elif what := "a balance" if n in balance_rows else self._footers.what_is(line, row):
                self._skip(line, what)
            else:
                faults = [column[n] for column in values.values() if isinstance(column[n], BadValue)]
                self.refuse(line, [misshapen[n]] if n in misshapen else faults)
        return _without(block, values, dropped) if dropped else (block, values)

    def _converted(self, block: Block, values: Values) -> Faults:
        return self._shape.convert(block.lines, values)

    def _checked(self, block: Block, values: Values) -> Faults:
        faults = self.ids.assign(block, values) if self.ids else {}
        self._filters.see(block)
        self._credit_marks.see(block, values)
        if self.ids and not self.ids.made and self._header.unread:
            self._live_ids.append((values["id"], block.lines))
        self.unread.check(block, values)
        return faults

    def _finish(self) -> None:
        place = Place(self.file)
        if isinstance(self._shape, shapes.SignedQuantities) and self._shape.lacks_side:
            remedy = 'if every row is a purchase, give --set side=buy or put quantities = "signed" in a mapping file'
            raise incomplete(self.file, self._header._replace(missing=["side"]), remedy)
        others = [*self._refused, *self._filters.lines]
        for line, fault in (
            *self._shape.last_faults(),
            *self._credit_marks.faults(),
            *self._footers.faults(self._read, others),
        ):
            self.refuse(line, [fault])
        for line, note in self._footers.notes(self._read, others):
            self._findings.tell(Place(self.file, line), note)
        self._filters.finish()
        for note in date_notes(self._columns.written_dates, self._notation) if not self._mapping.date_order else ():
            self._findings.tell(place, note)
        if self.ids and self._filters.dead:
            self.dead = list(self._dead_rows(self.ids))
        if self.ids and self.ids.made and self._read:
            self._findings.tell(place, f"the {self.kind.name} have no ids, so each is given one from what its row says")

    def _dead_rows(self, ids: Ids) -> Iterator[DeadRow]:
        """Those that the ledger may have booked from an earlier export. One with a live row's id is refused."""
        live = {key: line for keys, lines in self._live_ids for key, line in zip(keys, lines, strict=True)}
        for block, index, by_mapping in self._filters.dead:
            values, faulty = self._columns.parse(block)
            if ids.made:  # from the whole row
                block, values = _without(block, values, faulty)
                if not block.lines:
                    continue
                self.kind.shape(self._setting).convert(block.lines, values)
            keys, title = ids.of_dead(block, values), self._header.cells[index]
            for line, key, date, said in zip(block.lines, keys, values["date"], block.column(index), strict=True):
                place = Place(self.file, line, self._header.title_at(index))
                if key in live and not by_mapping:
                    self._findings.refuse_row(dead_and_live(key, live[key], title, said.strip()), place, breaks=True)
                elif key not in live and isinstance(key, str) and isinstance(date, dt.date):
                    yield DeadRow(self.table.name, key, date, quoted(said.strip()), place)

    def rows(self) -> tuple[list[Parsed], list[int]]:
        """The rows, and the line of each."""
        rows: list[Parsed] = []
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
        if isinstance(self._shape, shapes.Positions):
            return whole_rows.paired(rows, row_lines)
        return whole_rows.numbered(rows) if rows and isinstance(rows[0], ShareTrade) else rows, row_lines

    def refuse(self, line: int, faults: Iterable[BadValue]) -> None:
        if self._refused[-1:] != [line]:
            self._refused.append(line)
        for fault in _as_one(list(faults)):
            place = Place(self.file, line, self._header.title(fault.column))
            if fault.name == "date_order":  # the dates above this one parsed, but as the wrong days
                raise Refused.because(fault.name, str(fault), place)
            if fault.column in self._mapping.supplied.keys() & self._header.constants.keys():
                raise Refused.because("bad_set", f"the {fault.column} that is set cannot be used: {fault}")
            if (fault.column, fault.name) == ("id", "missing_value") and self._header.ranks.get("id") is Rank.LOOSE:
                line_to_add = mappings.to_ignore(self._header.cells[self._header.indexes["id"]])
                advice = f"or if the column holds no ids, put {line_to_add} in a mapping file"
                fault = BadValue(f"{fault}, {advice}", fault.column, fault.name)
            self._findings.refuse_row(fault, place, breaks=self.table.foundation)

    def _build(self, values: dict[str, Parsed]) -> object:
        assert self.table.build
        if self.table is statements.CASH and says_total(values["account"]):
            # A day's total has all that a cash row must have, but not the details that the other rows give.
            details = self._header.found.keys() & {"code", "kind"}
            if details and not any(values[column] for column in details):
                raise Skipped("a total row")
        return self.table.build(**values)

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


def _without(block: Block, values: Values, dropped: Iterable[int]) -> tuple[Block, Values]:
    kept = block.all_but(dropped)
    return block.only(kept), {name: list(compress(column, kept)) for name, column in values.items()}


def _as_one(faults: list[BadValue]) -> list[BadValue]:
    """A row that is mostly blank has one fault, not one for each cell."""
    blank = [fault.column or "" for fault in faults if fault.name == "missing_value"]
    if len(blank) < 3:
        return faults
    return [BadValue(f"the row has no {', '.join(blank)}; fill it in, or remove it", name="missing_value")]

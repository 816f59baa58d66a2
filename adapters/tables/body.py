"""Reads the body of a table: good rows become values, and every other row a problem or a note."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress, takewhile

from exdate.adapters.files.findings import Findings, quoted
from exdate.adapters.tables import mapping as mappings
from exdate.adapters.tables import shapes
from exdate.adapters.tables.cells.memo import Parsed, Values
from exdate.adapters.tables.cells.notation import six_digit_day, unproven_order
from exdate.adapters.tables.columns import Columns
from exdate.adapters.tables.fitting import Header, Rank
from exdate.adapters.tables.footers import Footers
from exdate.adapters.tables.formats.grid import Block, Grid
from exdate.adapters.tables.headers import header_problems, incomplete
from exdate.adapters.tables.ids import Ids, Witnessed
from exdate.adapters.tables.meaning import titles
from exdate.adapters.tables.meaning.filters import Filters
from exdate.adapters.tables.meaning.unread import UnreadColumns
from exdate.adapters.tables.notations import notation_of
from exdate.adapters.tables.vocabulary import says_total, word
from exdate.domain.inputs import statements
from exdate.domain.inputs.kinds.share_trades import ShareTrade
from exdate.domain.inputs.table import BadValue, Skipped
from exdate.domain.problems import Place, Refused

Faults = Mapping[int, BadValue]  # by a row's place in its block


class Body:
    def __init__(
        self, grid: Grid, header: Header, mapping: mappings.Mapping, findings: Findings, witnessed: list[Witnessed]
    ) -> None:
        if problems := list(header_problems(grid.file, header, mapping)):
            raise Refused(problems)
        self.file, self.kind, self.table = grid.file, header.kind, header.kind.table
        self._grid, self._header, self._mapping, self._findings = grid, header, mapping, findings
        self._notation = notation = notation_of(grid, header, mapping)
        self._columns = Columns(header, mapping, notation)
        given = frozenset((*header.found, *header.constants))
        self._shape = self.kind.shape(shapes.Setting(self.table, given, notation, _is_signed(header, mapping)))
        self._footers = Footers(grid, header, notation)
        self.filters = Filters(grid, header, mapping, findings)
        self.unread = UnreadColumns(grid.file, header, mapping, notation, findings)
        self.ids = Ids(grid.file, header, mapping, witnessed) if "id" in self.table.required else None
        self._read: list[Sequence[int]] = []  # the lines of the good rows
        self._refused: list[int] = []
        for line, row in takewhile(lambda numbered: numbered[0] < header.line, grid.rows()):
            self._skip(line, f"a title, {quoted(' '.join(filter(None, row)))}")
            self.unread.check_title(line, row)
        self._tell_of_columns()

    def _tell_of_columns(self) -> None:
        header, place = self._header, Place(self.file)
        spoken_for = self._mapping.headers
        if unread := [
            quoted(c) if c else "one with no name" for c in header.unread.values() if word(c) not in spoken_for
        ]:
            self._findings.tell(place, f"columns not read as {self.kind.name}: {', '.join(unread[:20])}")
        for column, rank in header.ranks.items():
            if rank is Rank.VALUES:
                self._findings.tell(place, f"column {header.title(column)} is read as {column}, from what it holds")

    def blocks(self) -> Iterator[tuple[Sequence[int], Values]]:
        """The lines and values of the good rows, by the column."""
        empty = True
        for whole in self._grid.below(self._header.line):
            empty = False
            block = self.filters.apply(whole)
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
        # Blank rows, totals and repeated headers never parse, so only the rows that failed need a second look.
        dropped = faulty | misshapen.keys()
        for n in sorted(dropped):
            line, row = block.lines[n], [cell.strip() for cell in block.row(n)]
            if not any(row):
                continue
            if what := self._footers.what_is(line, row):
                self._skip(line, what)
            else:
                faults = [column[n] for column in values.values() if isinstance(column[n], BadValue)]
                self.refuse(line, [misshapen[n]] if n in misshapen else faults)
        return _without(block, values, dropped) if dropped else (block, values)

    def _converted(self, block: Block, values: Values) -> Faults:
        return self._shape.convert(block.lines, values)

    def _checked(self, block: Block, values: Values) -> Faults:
        faults = self.ids.assign(block, values) if self.ids else {}
        self.filters.see(block, values)
        self.unread.check(block, values)
        return faults

    def _finish(self) -> None:
        place = Place(self.file)
        if isinstance(self._shape, shapes.SignedQuantities) and self._shape.lacks_side:
            remedy = 'if every row is a purchase, give --set side=buy or put quantities = "signed" in a mapping file'
            raise incomplete(self.file, self._header._replace(missing=["side"]), remedy)
        others = [*self._refused, *self.filters.lines]
        for line, fault in (*self._shape.last_faults(), *self._footers.faults(self._read, others)):
            self.refuse(line, [fault])
        self.filters.finish()
        dates, order = self._columns.written_dates, self._notation.six_digits
        if self._mapping.date_order is None:
            if date := unproven_order(dates):
                doubt = f"{date} is read day first; if the month comes first, give date_order in a mapping file"
                self._findings.tell(place, doubt)
            if order and (date := next((cell for cell in dates if six_digit_day(cell, order)), None)):
                self._findings.tell(place, f"{date} is read as {six_digit_day(date, order)}, the one reading that fits")
        if self.ids and self.ids.made and self._read:
            self._findings.tell(place, f"the {self.kind.name} have no ids, so each is given one from what its row says")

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
            return _paired(rows, row_lines)
        return _numbered(rows) if rows and isinstance(rows[0], ShareTrade) else rows, row_lines

    def refuse(self, line: int, faults: Iterable[BadValue]) -> None:
        if self._refused[-1:] != [line]:
            self._refused.append(line)
        for fault in faults:
            place = Place(self.file, line, self._header.title(fault.column))
            if fault.name == "date_order":  # the dates above this one parsed, but as the wrong days
                raise Refused.because(fault.name, str(fault), place)
            if fault.column in self._mapping.supplied.keys() & self._header.constants.keys():
                raise Refused.because("bad_set", f"the {fault.column} that is set cannot be used: {fault}")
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


def _is_signed(header: Header, mapping: mappings.Mapping) -> bool:
    if mapping.quantities == "signed" or "quantity" not in header.found:
        return mapping.quantities == "signed"
    index = header.indexes["quantity"]
    return titles.Title(header.cells[index]).has(titles.SIGNED) or any(row[index][:1] == "+" for row in header.sample)


def _paired(positions: list[Parsed], lines: list[int]) -> tuple[list[Parsed], list[int]]:
    """A gross account's longs and shorts come on two lines, and make one row."""
    rows: list[Parsed] = []
    kept: list[int] = []
    places: dict[object, int] = {}
    for row, line in zip(positions, lines, strict=True):
        n = places.setdefault(row._replace(long=0, short=0), len(rows))
        if n < len(rows) and not (rows[n].long and row.long) and not (rows[n].short and row.short):
            rows[n] = row._replace(long=rows[n].long + row.long, short=rows[n].short + row.short)
        else:
            rows.append(row)
            kept.append(line)
    return rows, kept


def _numbered(trades: list[ShareTrade]) -> list[ShareTrade]:
    seen: Counter[object] = Counter()
    for n, trade in enumerate(trades):
        moment = trade.date, trade.time, trade.stock
        seen[moment] += 1
        trades[n] = trade._replace(ordinal=seen[moment])
    return trades

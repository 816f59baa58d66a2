"""Holds each unread column against the rows as they were read."""

from decimal import Decimal

from exdate.adapters.files.findings import Findings
from exdate.adapters.tables.cells.memo import Values
from exdate.adapters.tables.cells.parsers import Notation
from exdate.adapters.tables.formats.grid import Block
from exdate.adapters.tables.header import Header
from exdate.adapters.tables.mapping import Mapping, to_ignore
from exdate.adapters.tables.meaning import amendments, directions, rivals, series, units, words
from exdate.adapters.tables.meaning.checks import Check, Column
from exdate.adapters.tables.vocabulary import folded, word
from exdate.domain.inputs.contents import StatedSize
from exdate.domain.inputs.table import BadValue
from exdate.domain.market.series import Series
from exdate.domain.problems import Place

FEW_CODES = 8
# The first to claim a column has it.
RULES = (
    rivals.repeat,
    amendments.corrected_figure,
    amendments.allocation,
    amendments.replacement,
    units.currency,
    units.exchange_rate,
    units.scale,
    units.delivered_shares,
    units.time_zone,
    series.strike,
    series.expiry,
    directions.side,
    directions.position_side,
    directions.open_close,
    directions.direction,
    series.product,
    rivals.rival,
    series.description,
)


class UnreadColumns:
    def __init__(self, file: str, header: Header, mapping: Mapping, notation: Notation, findings: Findings) -> None:
        self._file, self._header, self._notation, self._findings = file, header, notation, findings
        ignored = set(map(word, mapping.ignore))
        # With the cells seen so far. A column of a few codes is judged again when a new one turns up.
        self._unjudged = {index: {""} for index, cell in header.unread.items() if word(cell) not in ignored}
        self._checks: dict[int, Check] = {}
        self._multipliers: list[Column] = []
        self.sizes: dict[tuple[Series, Decimal], StatedSize] = {}  # which only the ledger can check

    def check(self, block: Block, values: Values) -> None:
        for index, seen in list(self._unjudged.items()):
            if not seen.issuperset(block.column(index)):
                seen.update(block.column(index))
                written = [cell.strip() for cell in block.column(index)]
                column = Column(self._header, index, self._notation, written, values)
                if column.written and (self._judge(column) or len(seen) > FEW_CODES):
                    del self._unjudged[index]
        refused: set[int] = set()  # several columns may show one cause
        for index, check in self._checks.items():
            columns = (block.column(index), *(values[ours] for ours in check.against))
            filled = (row for row in set(zip(*columns, strict=True)) if folded(row[0]) not in words.NOTHING)
            if causes := {row: cause for row in filled if (cause := check.cause(row[0].strip(), *row[1:]))}:
                for line, row in zip(block.lines, zip(*columns, strict=True), strict=True):
                    if row in causes and line not in refused:
                        refused.add(line)
                        fault = BadValue(f"{causes[row]}; {check.advice}", name=check.name, cell=row[0].strip())
                        self._findings.refuse_row(fault, self._place(line, index), breaks=True)
        for column in self._multipliers:
            self._note_sizes(column, block, values)

    def _judge(self, column: Column) -> bool:
        """Whether some rule claims it."""
        if units.is_multiplier(column):
            self._multipliers.append(column)
            return True
        if check := next(filter(None, (rule(column) for rule in RULES)), None):
            self._checks[column.at] = check
        return check is not None

    def _note_sizes(self, column: Column, block: Block, values: Values) -> None:
        keys = zip(values["series"], block.column(column.at), strict=True)
        first = dict(reversed(list(zip(keys, block.lines, strict=True))))
        advice = f"if the column is something else, put {to_ignore(column.name)} in a mapping file"
        for (name, cell), line in first.items():
            if size := column.number(cell.strip()):
                self.sizes.setdefault((name, size), StatedSize(name, size, self._place(line, column.at), advice))

    def _place(self, line: int, index: int) -> Place:
        return Place(self._file, line, self._header.title_at(index))

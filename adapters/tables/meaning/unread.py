"""Holds each unread column against the rows as they were read."""

import re
from collections.abc import Sequence
from decimal import Decimal

from exdate.adapters.files.findings import Findings, quoted
from exdate.adapters.tables.cells.memo import Values
from exdate.adapters.tables.cells.parsers import Notation
from exdate.adapters.tables.fitting import Header
from exdate.adapters.tables.formats.grid import Block
from exdate.adapters.tables.mapping import Mapping, to_ignore
from exdate.adapters.tables.meaning import checks, titles, words
from exdate.adapters.tables.meaning.checks import Check, Column
from exdate.adapters.tables.meaning.rivals import rival
from exdate.adapters.tables.vocabulary import folded, word
from exdate.domain.inputs.contents import StatedSize
from exdate.domain.inputs.table import BadValue
from exdate.domain.market.series import Series
from exdate.domain.problems import Place, Problem

# The first to claim a column has it.
RULES = (
    checks.repeat,
    checks.currency,
    checks.scale,
    checks.strike,
    checks.expiry,
    checks.side,
    checks.open_close,
    checks.direction,
    checks.product,
    rival,
    checks.series_name,
)
_TITLE_CURRENCY = re.compile(r"(?:currency|ccy|(?:amounts?|prices?|figures) in|貨幣|幣種|幣別)[\s:]*([a-z$]+|\w+)")


class UnreadColumns:
    def __init__(self, file: str, header: Header, mapping: Mapping, notation: Notation, findings: Findings) -> None:
        self._file, self._header, self._notation, self._findings = file, header, notation, findings
        ignored = set(map(word, mapping.ignore))
        self._unjudged = [index for index, cell in header.unread.items() if word(cell) not in ignored]
        self._checks: dict[int, Check] = {}
        self._multipliers: list[Column] = []
        self.sizes: dict[tuple[Series, Decimal], StatedSize] = {}  # which only the ledger can check

    def check_title(self, line: int, row: Sequence[str]) -> None:
        """A currency above the header is that of every row, unless a column gives each row's."""
        found = _TITLE_CURRENCY.search(text := folded(" ".join(row)))
        by_row = any(titles.Title(cell).has(titles.CURRENCY) for cell in self._header.cells)
        if found and found[1] in words.OTHER_CURRENCIES and not by_row and not re.search(r"base|reporting", text):
            cause = f"the table is in {quoted(found[1].upper())}, and the ledger keeps Hong Kong dollars alone"
            advice = "if its figures are in Hong Kong dollars, remove this line"
            self._findings.refuse(
                [Problem("other_currency", f"{cause}; {advice}", Place(self._file, line))], breaks=True
            )

    def check(self, block: Block, values: Values) -> None:
        for index in list(self._unjudged):
            column = Column(self._header, index, self._notation, [cell.strip() for cell in block.column(index)], values)
            if column.written:
                self._unjudged.remove(index)
                if _is_multiplier(column):
                    self._multipliers.append(column)
                elif check := next(filter(None, (rule(column) for rule in RULES)), None):
                    self._checks[index] = check
        for index, check in self._checks.items():
            rows = list(zip(block.column(index), *(values[ours] for ours in check.against), strict=True))
            filled = (row for row in set(rows) if folded(row[0]) not in words.NOTHING)
            if causes := {row: cause for row in filled if (cause := check.cause(row[0].strip(), *row[1:]))}:
                for line, row in zip(block.lines, rows, strict=True):
                    if row in causes:
                        fault = BadValue(f"{causes[row]}; {check.advice}", name=check.name, cell=row[0].strip())
                        self._findings.refuse_row(fault, self._place(line, index), breaks=True)
        for column in self._multipliers:
            self._note_sizes(column, block, values)

    def _note_sizes(self, column: Column, block: Block, values: Values) -> None:
        keys = zip(values["series"], block.column(column.index), strict=True)
        first = dict(reversed(list(zip(keys, block.lines, strict=True))))
        advice = f"if the column is not the shares of one contract, put {to_ignore(column.name)} in a mapping file"
        for (series, cell), line in first.items():
            if size := column.number(cell.strip()):
                self.sizes.setdefault((series, size), StatedSize(series, size, self._place(line, column.index), advice))

    def _place(self, line: int, index: int) -> Place:
        return Place(self._file, line, self._header.title_at(index))


def _is_multiplier(column: Column) -> bool:
    title, values = column.title, column.values
    # A price does not depend on the size, and a table that reads a size has a rival in a second one.
    if "series" not in values or "size" in column.header.found or not any("account" in ours for ours in values):
        return False
    if title.words == {"size"}:  # some call the quantity so
        quantities = values.get("quantity", ())
        return any(abs(column.number(cell) or 0) != read for cell, read in zip(column.cells, quantities, strict=False))
    per_contract = (
        title.has(titles.SIZE)
        and title.has(titles.PER_CONTRACT)
        and ("value" not in title.words or "point" in title.words)
    )
    return (
        (title.has(titles.MULTIPLIER) or per_contract)
        and not title.has(titles.CHARGE | titles.BOARD)
        and column.holds(checks.FIGURE)
    )

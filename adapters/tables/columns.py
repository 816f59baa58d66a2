"""Parses a table by the column. Each different cell is parsed once, and equal cells share their value."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any

from exdate.adapters.files import limits
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells import series_names
from exdate.adapters.tables.cells.notation import narrow, proven_mark
from exdate.adapters.tables.formats.grid import Block, Grid
from exdate.adapters.tables.headers import Header
from exdate.adapters.tables.kinds import SERIES_PARTS, TRADES
from exdate.adapters.tables.mapping import Mapping
from exdate.domain.inputs.table import BadValue

_PLAIN_PRICE = re.compile(r"(?:0|[1-9][0-9]{0,8})\.[0-9]{2}(?:[0-9]{0,3}[1-9])?")

REMEMBERED = 250_000  # different cells of one column
PLACEHOLDERS = ("-", "--", "n/a", "null", "none")  # where a figure may be left out


class Memo(dict[Any, Any]):
    """A cell that cannot be parsed has its BadValue as its value."""

    def __init__(self, parse: Callable[[Any], Any], column: str) -> None:
        self.parse, self.column, self.faulty = parse, column, False

    def __missing__(self, cell: Hashable) -> Any:
        try:
            value = self.parse(cell)
        except BadValue as fault:
            value, self.faulty = BadValue(str(fault), fault.column or self.column, fault.name), True
        except ValueError as error:
            value, self.faulty = BadValue(str(error), self.column), True
        if len(self) >= REMEMBERED:
            self.clear()
        self[cell] = value
        return value

    def each(self, column: Sequence[str]) -> list[Any]:
        if column[0] == column[-1] and column.count(column[0]) == len(column):
            return [self[column[0]]] * len(column)
        return list(map(self.__getitem__, column))


class Columns:
    def __init__(self, grid: Grid, header: Header, mapping: Mapping) -> None:
        self._kind, self._indexes, self._constants = header.kind, header.indexes, header.constants
        self._translations = mapping.values
        self._notation = _notation(grid, header, mapping)
        parsers = self._kind.parsers
        self._memos = {column: Memo(partial(self._value, column, parse), column) for column, parse in parsers.items()}
        if self._kind is TRADES and self._notation.decimal_mark == "." and "price" not in self._translations:
            # A day has very many different prices, and nearly all are in their final form already.
            parse, is_plain = self._memos["price"].parse, _PLAIN_PRICE.fullmatch
            self._memos["price"] = Memo(lambda cell: cell if is_plain(cell) else parse(cell), "price")
        self._series = Memo(self._series_name, "series")
        given = self._indexes.keys() | self._constants.keys()
        sources = ("date", "series") if "series" in given else ("date", *SERIES_PARTS, "old_price")
        self._series_sources = [column for column in sources if column in given]

    def parse(self, block: Block) -> tuple[dict[str, Sequence[Any]], set[int]]:
        """The values of each of the kind's columns, and the rows that have a BadValue among them."""
        values: dict[str, Sequence[Any]] = {}
        faulty: set[int] = set()
        for column in (*self._kind.required, *self._kind.optional):
            if column == "series":
                sources = (self._cells(block, source) for source in self._series_sources)
                memo, parsed = self._series, list(map(self._series.__getitem__, zip(*sources, strict=True)))
            else:
                memo, written = self._memos[column], self._cells(block, column)
                if column == "id" and "id" not in self._translations and _are_plain_ids(written):
                    values[column] = written
                    continue
                parsed = memo.each(written)
            values[column] = parsed
            if memo.faulty and BadValue in map(type, parsed):
                faulty.update(n for n, value in enumerate(parsed) if type(value) is BadValue)
        return values, faulty

    @property
    def written_dates(self) -> list[str]:
        return [cell for column in ("date", "value_date") for cell in self._memos.get(column, ())]

    def _cells(self, block: Block, column: str) -> Sequence[str]:
        if column in self._indexes:
            return block.column(self._indexes[column])
        return [self._constants.get(column, "")] * len(block.lines)

    def _value(self, column: str, parse: cells.Parser, cell: str) -> Any:
        cell = cells.trimmed(cell)
        if column in self._translations:
            cell = self._translations[column].get(cell, cell)
        if self._kind.needs(column):
            if not cell:
                raise BadValue(f"{column} is blank; fill it in", name="missing_value")
        elif not cell or (parse is not cells.text and narrow(cell).lower() in PLACEHOLDERS):
            return None
        # A constant is written our way, not the table's.
        return parse(cell, cells.Notation() if column in self._constants else self._notation)

    def _series_name(self, key: tuple[str, ...]) -> Any:
        parts = {column: self._memos[column][cell] for column, cell in zip(self._series_sources, key, strict=True)}
        on = parts.pop("date", None)
        for value in parts.values():
            if isinstance(value, BadValue):
                raise BadValue(str(value), value.column, value.name)
        try:
            return self._named(parts, None if isinstance(on, BadValue) else on)
        except BadValue:
            if isinstance(on, BadValue):  # the name may rest on the date, whose fault is told already
                return None
            raise

    def _named(self, parts: dict[str, Any], on: Any) -> str:
        if "series" in parts:
            return series_names.from_name(parts["series"], on)
        right, strike = parts.get("right"), parts.get("strike")
        if strike is None and right in ("C", "P"):
            strike = parts.get("old_price")  # as in an old-to-new table
        return series_names.from_parts(parts["code"], parts["expiry"], right, strike, on, self._notation)


def _are_plain_ids(ids: Sequence[str]) -> bool:
    """Ids are all different, so a block's are checked in one go, and one by one only if that fails."""
    joined = "".join(ids)
    plain = joined.isascii() and joined.isprintable() and not any(mark in joined for mark in " '#+=")
    return plain and all(ids) and max(map(len, ids)) <= limits.CELL_CHARACTERS


def _notation(grid: Grid, header: Header, mapping: Mapping) -> cells.Notation:
    """The decimal mark is the one that the figures prove. Failing that a point, unless semicolons hint at a comma."""
    notation = cells.Notation(
        mapping.decimal_mark or ".", mapping.date_order or "dmy", grid.delimiter is None, mapping.sign == "reversed"
    )
    if mapping.decimal_mark or grid.delimiter in (",", None):
        return notation
    parsers = header.kind.parsers
    indexes = [index for column, index in header.indexes.items() if isinstance(parsers[column], cells.Number)]
    for block in grid.below(header.line):
        figures = {cell for index in indexes for cell in block.column(index) if "." in cell or "," in cell}
        proofs = {cell: proven_mark(cell[: limits.CELL_CHARACTERS].rstrip("% ")) for cell in sorted(figures)}
        for mark, _ in Counter(filter(None, proofs.values())).most_common(1):
            grouped = any("." in cell for cell, proven in proofs.items() if proven == ",")
            return notation._replace(decimal_mark=mark, doubts_points=mark == "," and not grouped)
    return notation._replace(decimal_mark=None) if grid.delimiter == ";" else notation

"""Parses a table by the column."""

import datetime as dt
import re
from collections.abc import Sequence
from functools import partial

from exdate.adapters.files import limits
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells import series_names
from exdate.adapters.tables.cells.memo import Memo, Parsed, Values
from exdate.adapters.tables.cells.notation import narrow
from exdate.adapters.tables.formats.grid import Block
from exdate.adapters.tables.header import Header
from exdate.adapters.tables.kinds import SERIES_PARTS
from exdate.adapters.tables.mapping import Mapping
from exdate.adapters.tables.shapes import debit_credit
from exdate.domain.inputs.table import BadValue

_PLAIN_PRICE = re.compile(r"(?:0|[1-9][0-9]{0,8})\.[0-9]{2}(?:[0-9]{0,3}[1-9])?")

PLACEHOLDERS = ("-", "--", "n/a", "null", "none")  # where a figure may be left out


class Columns:
    def __init__(self, header: Header, mapping: Mapping, notation: cells.Notation) -> None:
        self._kind, self._indexes = header.kind, header.indexes
        self._constants = {c: cell for c, cell in mapping.defaults.items() if c not in header.found} | header.constants
        self._translations, self._notation = mapping.values, notation
        parsers = self._kind.parsers
        self._memos = {column: Memo(partial(self._value, column, parse), column) for column, parse in parsers.items()}
        if parsers.get("price") is cells.price_text and notation.decimal_mark == "." and "price" not in mapping.values:
            # A day has very many different prices, and nearly all are in their final form already.
            parse, is_plain = self._memos["price"].parse, _PLAIN_PRICE.fullmatch
            self._memos["price"] = Memo(lambda cell: cell if is_plain(cell) else parse(cell), "price")
        self._series = Memo(self._series_name, "series")
        given = self._indexes.keys() | self._constants.keys()
        sources = ("date", "series") if "series" in given else ("date", *SERIES_PARTS, "old_price")
        self._series_sources = [column for column in sources if column in given]
        self._columns = [c for c in (*self._kind.required, *self._kind.optional) if c != "id" or c in given]

    def parse(self, block: Block) -> tuple[Values, set[int]]:
        """The values of each of the kind's columns, and the rows that have a BadValue among them."""
        values: Values = {}
        faulty: set[int] = set()
        for column in self._columns:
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
        return [str(cell) for column in ("date", "value_date") for cell in self._memos.get(column, ())]

    def _cells(self, block: Block, column: str) -> Sequence[str]:
        if column in self._indexes:
            return block.column(self._indexes[column])
        return [self._constants.get(column, "")] * len(block.lines)

    def _value(self, column: str, parse: cells.Parser, cell: str) -> Parsed:
        cell = cells.trimmed(cell)
        if column in self._translations:
            cell = self._translations[column].get(cell, cell)
        if self._kind.needs(column):
            if not cell:
                raise BadValue(f"{column} is blank; fill it in", name="missing_value")
        elif not cell or (parse not in (cells.text, debit_credit) and narrow(cell).lower() in PLACEHOLDERS):
            return None
        try:
            # A constant is written our way, not the table's.
            return parse(cell, cells.Notation() if column in self._constants else self._notation)
        except BadValue as fault:
            if str(fault).endswith(cells.TRANSLATE):
                raise BadValue(f'{fault}, with "theirs" = "ours" under [values.{column}]') from None
            raise

    def _series_name(self, key: tuple[str, ...]) -> str | None:
        parts = {column: self._memos[column][cell] for column, cell in zip(self._series_sources, key, strict=True)}
        on = parts.pop("date", None)
        for value in parts.values():
            if isinstance(value, BadValue):
                raise BadValue(str(value), value.column, value.name, value.cell)
        try:
            return self._named(parts, None if isinstance(on, BadValue) else on)
        except BadValue:
            if isinstance(on, BadValue):  # the name may rest on the date, whose fault is told already
                return None
            raise

    def _named(self, parts: dict[str, Parsed], on: dt.date | None) -> str:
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

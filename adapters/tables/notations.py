"""Works out how one table writes its numbers and dates, from the table as a whole."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Callable
from typing import get_args

from exdate.adapters.files import limits
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells.expiries import MOST_MONTHS_AHEAD, months_between, parse_expiry
from exdate.adapters.tables.cells.notation import DateOrder, narrow, proven_mark, six_digit_day
from exdate.adapters.tables.cells.series_names import from_name
from exdate.adapters.tables.fitting import Header
from exdate.adapters.tables.formats.grid import Grid
from exdate.adapters.tables.mapping import Mapping

_SIX_DIGITS = re.compile(r"[0-9]{6}")
_A_YEAR = dt.timedelta(days=366)


def notation_of(grid: Grid, header: Header, mapping: Mapping) -> cells.Notation:
    notation = cells.Notation(
        decimal_mark=mapping.decimal_mark or ".",
        date_order=mapping.date_order or "dmy",
        spreadsheet=grid.spreadsheet,
        reversed_sign=mapping.sign == "reversed",
        six_digits=mapping.date_order or _six_digit_order(grid, header),
    )
    return notation if mapping.decimal_mark or grid.delimiter in (",", None) else _with_mark(grid, header, notation)


def _with_mark(grid: Grid, header: Header, notation: cells.Notation) -> cells.Notation:
    """The decimal mark is the one that the figures prove. Failing that a point, unless semicolons hint at a comma."""
    parsers = header.kind.parsers
    indexes = [index for column, index in header.indexes.items() if isinstance(parsers[column], cells.Number)]
    for block in grid.below(header.line):
        figures = {cell for index in indexes for cell in block.column(index) if "." in cell or "," in cell}
        proofs = {cell: proven_mark(cell[: limits.CELL_CHARACTERS].rstrip("% ")) for cell in sorted(figures)}
        for mark, _ in Counter(filter(None, proofs.values())).most_common(1):
            grouped = any("." in cell for cell, proven in proofs.items() if proven == ",")
            return notation._replace(decimal_mark=mark, doubts_points=mark == "," and not grouped)
    return notation._replace(decimal_mark=None) if grid.delimiter == ";" else notation


def _six_digit_order(grid: Grid, header: Header) -> DateOrder | None:
    """The order of dates such as 250318, if only one makes sense of them all."""
    indexes = header.indexes
    index = indexes.get("date", indexes.get("value_date"))
    if index is None or not any(_SIX_DIGITS.fullmatch(narrow(row[index])) for row in header.sample):
        return None
    beside = indexes.get("expiry", indexes.get("series", index))
    rows = {pair for b in grid.below(header.line) for pair in zip(b.column(index), b.column(beside), strict=True)}
    rows = {(narrow(cell), other.strip()) for cell, other in rows if _SIX_DIGITS.fullmatch(narrow(cell))}

    def is_listed(day: dt.date, cell: str) -> bool:
        try:
            expiry = parse_expiry(cell, option=False, on=day) if "expiry" in indexes else from_name(cell, day).expiry
        except ValueError:
            return False
        return 0 <= months_between(day, dt.date.fromisoformat(f"{expiry[:7]}-01")) <= MOST_MONTHS_AHEAD

    tests: list[Callable[[dt.date, str], bool]] = [is_listed] if beside != index else []
    tests.append(lambda day, _: day <= dt.date.today() + _A_YEAR)
    if not indexes.keys().isdisjoint(("series", "expiry", "stock", "value_date")):  # rates may start on any day
        tests.append(lambda day, _: day.weekday() < 5)
    readings: dict[DateOrder, list[tuple[dt.date, str]]] = {}
    for order in get_args(DateOrder):
        days = [(day, other) for cell, other in sorted(rows) if (day := six_digit_day(cell, order))]
        if len(days) == len(rows) and days not in readings.values():
            readings[order] = days
    for test in tests:
        readings = {order: days for order, days in readings.items() if all(test(*day) for day in days)} or readings
    return next(iter(readings)) if len(readings) == 1 else None

"""Works out how one table writes its numbers and dates, from the table as a whole."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import get_args

from exdate.adapters.files import limits
from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells.dates import DateOrder, six_digit_day, unproven_order
from exdate.adapters.tables.cells.expiries import MOST_MONTHS_AHEAD, months_between, parse_expiry
from exdate.adapters.tables.cells.notation import narrow, proven_mark
from exdate.adapters.tables.cells.series_names import from_name
from exdate.adapters.tables.formats.grid import Grid
from exdate.adapters.tables.header import Header
from exdate.adapters.tables.mapping import Mapping
from exdate.adapters.tables.meaning import titles
from exdate.domain.problems import Place, Refused

_SIX_DIGITS = re.compile(r"([0-9]{6})")
_THREE_PAIRS = re.compile(r"([0-9]{2})[-/.]([0-9]{2})[-/.]([0-9]{2})")
_A_YEAR = dt.timedelta(days=366)


def notation_of(grid: Grid, header: Header, mapping: Mapping) -> cells.Notation:
    if not mapping.date_order:
        _check_day_first(grid, header)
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


def date_notes(written: Sequence[str], notation: cells.Notation) -> Iterator[str]:
    """Of an order of day and month that no mapping gave."""
    if date := unproven_order(written):
        yield f"{date} is read day first; if the month comes first, give date_order in a mapping file"
    order = notation.six_digits
    if order and (date := next((cell for cell in written if six_digit_day(cell, order)), None)):
        yield f"{date} is read as {six_digit_day(date, order)}, the one reading that fits"


def _check_day_first(grid: Grid, header: Header) -> None:
    """25/03/18 is read day first, unless the expiries beside it show that the year comes first."""
    if (
        not header.indexes.keys().isdisjoint(("expiry", "series"))
        and _six_digit_order(grid, header, _THREE_PAIRS) == "ymd"
    ):
        example = header.sample[0][header.indexes.get("date", 0)]
        cause = f"{quoted(example)} would be read day first, but the table makes sense only with the year first"
        advice = 'write dates as 2015-05-26, or put date_order = "ymd" or "dmy" in a mapping file'
        raise Refused.because(
            "ambiguous_date", f"{cause}; {advice}", Place(grid.file, header.line, header.title("date"))
        )


def _six_digit_order(grid: Grid, header: Header, form: re.Pattern[str] = _SIX_DIGITS) -> DateOrder | None:
    """The order of dates such as 250318, if only one makes sense of them all."""
    indexes = header.indexes
    index = indexes.get("date", indexes.get("value_date"))
    if index is None or not any(form.fullmatch(narrow(row[index])) for row in header.sample):
        return None
    beside = indexes.get("expiry", indexes.get("series", index))
    rows = {pair for b in grid.below(header.line) for pair in zip(b.column(index), b.column(beside), strict=True)}
    rows = {("".join(found.groups()), other.strip()) for cell, other in rows if (found := form.fullmatch(narrow(cell)))}

    def is_listed(day: dt.date, cell: str) -> bool:
        try:
            expiry = parse_expiry(cell, option=False, on=day) if "expiry" in indexes else from_name(cell, day).expiry
        except ValueError:
            return False
        return 0 <= months_between(day, dt.date.fromisoformat(f"{expiry[:7]}-01")) <= MOST_MONTHS_AHEAD

    tests: list[Callable[[dt.date, str], bool]] = [is_listed] if beside != index else []
    if form is _SIX_DIGITS:
        tests.append(lambda day, _: day <= dt.date.today() + _A_YEAR)
    if form is _SIX_DIGITS and not indexes.keys().isdisjoint(
        ("series", "expiry", "stock", "value_date")
    ):  # rates may start on any day
        tests.append(lambda day, _: day.weekday() < 5)
    readings: dict[DateOrder, list[tuple[dt.date, str]]] = {}
    for order in get_args(DateOrder):
        days = [(day, other) for cell, other in sorted(rows) if (day := six_digit_day(cell, order))]
        if len(days) == len(rows) and days not in readings.values():
            readings[order] = days
    for test in tests:
        readings = {order: days for order, days in readings.items() if all(test(*day) for day in days)} or readings
    return next(iter(readings)) if len(readings) == 1 else None


def is_signed(header: Header, mapping: Mapping) -> bool:
    if mapping.quantities == "signed" or "quantity" not in header.found:
        return mapping.quantities == "signed"
    index = header.indexes["quantity"]
    return titles.Title(header.cells[index]).has(titles.SIGNED) or any(row[index][:1] == "+" for row in header.sample)

"""HKEX's Stock Options Daily Market Report."""

import csv
import datetime as dt
import io
import re
from collections.abc import Iterator
from functools import partial

from exdate.adapters.files import limits
from exdate.adapters.files.findings import Findings, quoted
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells.dates import parse_date
from exdate.adapters.tables.cells.expiries import month_of, months_between, parse_expiry
from exdate.adapters.tables.cells.memo import Memo
from exdate.adapters.tables.formats.delimited import quoted_rows
from exdate.domain.inputs.contents import OptionReport
from exdate.domain.inputs.reported import ReportedClass, ReportedStrikes, Strikes
from exdate.domain.inputs.table import BadValue
from exdate.domain.problems import Place, Problem, Refused

WEEKLIES_MONTHS_AHEAD = 2
SERIES_CELLS = 12

_TITLE = re.compile(rb'(?m)^"?STOCK OPTIONS DAILY MARKET REPORT AS AT ([^",;|\t\r\n]{0,40})')
_SEPARATOR = re.compile(rb'SETTLEMENT PRICE"?([,;|\t])')
_CLASS = re.compile(r"CLASS ([A-Z][A-Z0-9]{1,5}) ?-(.*)")
_STOCK = re.compile(r"\((\d{5})\)")
_ADJUSTED = re.compile(r" *(.*?) *\(ADJ\b.*")
_END = b"***End of Report***"
_HEADER = {6: "SETTLEMENT PRICE", 8: "IV%", 9: "VOLUME", 10: "OPEN INTEREST"}

# Consecutive series of one expiry and right, written as HKEX writes them. Any other line is read cell by cell.
_WHOLE, _ANY = r"(?:0|[1-9][0-9]{0,7}+)", r'[^,"\n]*+'
_DECIMAL = rf"{_WHOLE}\.[0-9][0-9][0-9]?+"
_STRIKE = rf"(?!0\.00){_DECIMAL}"
_FIGURES = rf"{_ANY},{_ANY},{_ANY},{_DECIMAL},{_ANY},{_WHOLE},{_WHOLE},{_WHOLE},{_ANY}(?=\n)"
_RUN = re.compile(rf"\n([A-Z0-9]{{5,7}}),{_STRIKE},([CP]),{_FIGURES}(?:\n\1,{_STRIKE},\2,{_FIGURES})*+".encode())
_LAST_ZERO = re.compile(r"(\.[0-9][0-9])0")


def is_option_report(text: bytes) -> bool:
    return bool(_TITLE.search(text, 0, limits.LINE_BYTES))


def read_option_report(file: str, text: bytes, findings: Findings) -> OptionReport:
    """All or nothing: a report with a bad row is not as HKEX published it."""
    text = _with_commas(file, text)
    title = _TITLE.search(text)
    assert title
    if _END not in text:
        cause = "the report is cut off before ***End of Report***; download it again"
        raise Refused.because("cut_off", cause, Place(file, text.rstrip().count(b"\n") + 1))
    if text.count(_END) > 1:
        raise Refused.because("bad_report", "the file holds several reports; give each in its own file", Place(file))
    line = text.count(b"\n", 0, title.start()) + 1
    try:
        blocks = _Blocks(parse_date(title[1].decode(errors="replace")))
        for line, row in _rows_and_runs(file, text):
            if isinstance(row, str):
                blocks.take_run(line, row)
            else:
                blocks.take(line, row)
        if not blocks.classes:
            raise BadValue("the report lists no class")
    except BadValue as fault:
        cause = f"{str(fault).partition(';')[0]}; download the report again, and load it unchanged"
        raise Refused([Problem("bad_report", cause, Place(file, line, fault.column))]) from None
    for line, doubt in blocks.doubts:
        findings.note(Place(file, line), doubt)
    return OptionReport(
        file,
        blocks.date,
        {code: ReportedClass(code, _joined(parts)) for code, parts in blocks.classes.items()},
        blocks.stocks(),
        frozenset(blocks.adjusted),
        frozenset(blocks.classes.keys() - blocks.seen_before),
    )


def _with_commas(file: str, text: bytes) -> bytes:
    """A spreadsheet may have saved the report with another separator. Each row stays on its line."""
    other = _SEPARATOR.search(text)
    if other is None or other[1] == b",":
        return text
    written, last = io.StringIO(), 0
    writer = csv.writer(written, lineterminator="\n")
    for line, row in quoted_rows(file, text, other[1].decode()):
        written.write("\n" * (line - last - 1))
        writer.writerow(row)
        last = line
    return written.getvalue().encode()


def _rows_and_runs(file: str, text: bytes) -> Iterator[tuple[int, list[str] | str]]:
    """Each with its first line. A run stays text."""
    start, line = 0, 1
    for run in (*_RUN.finditer(text), None):
        between = text[start : run.start() + 1] if run else text[start:]
        try:
            yield from ((line + n - 1, row) for n, row in (quoted_rows(file, between, ",") if between.strip() else ()))
        except Refused as refused:
            lower = (each._replace(place=Place(file, line + (each.place.line or 1) - 1)) for each in refused.problems)
            raise Refused(lower) from None
        if run:
            line += between.count(b"\n")
            yield line, run[0][1:].decode()
            start, line = run.end() + 1, line + run[0].count(b"\n")


def _joined(parts: list[ReportedStrikes]) -> list[ReportedStrikes]:
    """So that a class is the same whether its lines were read in runs or one by one."""
    runs: list[list[ReportedStrikes]] = []
    for part in parts:
        last, this = runs[-1][-1].priced if runs else None, part.priced
        if last and (last.expiry, last.right, last.lines.stop) == (this.expiry, this.right, this.line):
            runs[-1].append(part)
        else:
            runs.append([part])
    return [_as_one(run) if run[1:] else run[0] for run in runs]


def _as_one(run: list[ReportedStrikes]) -> ReportedStrikes:
    priced = run[0].priced._replace(
        strikes=" ".join(part.priced.strikes for part in run),
        prices=" ".join(part.priced.prices for part in run),
        volatilities=" ".join(part.priced.volatilities for part in run),
    )
    volumes, open_interest = " ".join(part.volumes for part in run), " ".join(part.open_interest for part in run)
    return ReportedStrikes(priced=priced, volumes=volumes, open_interest=open_interest)


def _decimals(cells: list[str]) -> str:
    """With no zero in a third place, as any other price is recorded."""
    return _LAST_ZERO.sub(lambda found: found[1], " ".join(cells))


class _Blocks:
    """A class's series follow its `CLASS` row. The summary gives its stock, and the strategies are passed over."""

    def __init__(self, date: dt.date) -> None:
        self.date = date
        self.classes: dict[str, list[ReportedStrikes]] = {}
        self.doubts: list[tuple[int, str]] = []
        self.adjusted: dict[str, str] = {}  # each with the code or the name that it is adjusted from
        self.seen_before: set[str] = set()  # classes with a change since the day before
        self._stocks: dict[str, str] = {}  # by code, and by name
        self._code: str | None = None
        self._in_class = False  # where any other row is a damaged series
        self._open_interest = 0  # since the last total
        notation = cells.Notation()
        # No memo may refer to `self`: a command seldom collects cycles, and each would keep a report in memory.
        self._memos = {
            0: Memo(partial(_expiry, date), "CONTRACT"),
            1: Memo(lambda cell: cells.positive_price(cell, notation), "STRIKE"),
            6: Memo(lambda cell: cells.price(cell, notation), _HEADER[6]),
            8: Memo(lambda cell: cells.percent(cell.strip("- ").replace("N/A", "") or "0", notation), _HEADER[8]),
            9: Memo(lambda cell: cells.count(cell, notation), _HEADER[9]),
            10: Memo(lambda cell: cells.count(cell, notation), _HEADER[10]),
        }

    def stocks(self) -> dict[str, str]:
        """A suspended class shows no stock, so it takes that of the class that it is adjusted from."""
        found = {code: self._stocks.get(code) or self._stocks.get(self.adjusted.get(code, "")) for code in self.classes}
        return {code: stock for code, stock in found.items() if stock}

    def take(self, line: int, row: list[str]) -> None:
        first = row[0].strip()
        if len(row) >= SERIES_CELLS and first and row[2].strip() in ("C", "P"):
            self._series(line, row)
        elif found := _CLASS.fullmatch(first):
            self._code, self._in_class, self._open_interest = found[1], True, 0
            self.classes.setdefault(found[1], [])
            if origin := _ADJUSTED.fullmatch(found[2]):
                self.adjusted[found[1]] = origin[1]
        elif not self.classes and len(row) > 2 and (found := _STOCK.fullmatch(row[2].strip())):
            self._stocks[first] = self._stocks[row[1].strip()] = found[1]
        elif first == "CONTRACT":
            if any(row[index : index + 1] != [name] for index, name in _HEADER.items()):
                raise BadValue("the report's columns are not the known ones")
        elif not first and row[7:8] in (["TOTAL CALL"], ["TOTAL PUT"]):
            self._total(line, row)
        elif first == "CLASS" or _END.decode() in row:  # the strategies, and the end
            self._code, self._in_class = None, False
        elif self._in_class and "".join(row).strip() and "ALL CONTRACTS TOTAL" not in row:
            raise BadValue(f"{quoted(','.join(row))} is not a series of {self._code}")

    def take_run(self, line: int, run: str) -> None:
        cells = run.replace("\n", ",").split(",")
        if isinstance(expiry := self._memos[0][cells[0]], BadValue):
            raise expiry
        column = {index: cells[index::SERIES_CELLS] for index in (1, 6, 7, 8, 9, 10)}
        priced = Strikes(expiry, cells[2], line, _decimals(column[1]), _decimals(column[6]), " ".join(column[8]))
        part = ReportedStrikes(priced, volumes=" ".join(column[9]), open_interest=" ".join(column[10]))
        self._add(part, sum(map(int, column[10])), has_changed=column[7].count("-") < len(column[7]))

    def _series(self, line: int, row: list[str]) -> None:
        values = [memo[row[index]] for index, memo in self._memos.items()]
        if BadValue in map(type, values):
            raise next(value for value in values if isinstance(value, BadValue))
        expiry, strike, price, volatility, volume, open_interest = values
        priced = Strikes(expiry, row[2].strip(), line, f"{strike:f}", f"{price:f}", f"{volatility:f}")
        self._add(ReportedStrikes(priced, str(volume), str(open_interest)), open_interest, has_changed=row[7] != "-")

    def _add(self, part: ReportedStrikes, open_interest: int, has_changed: bool) -> None:
        if self._code is None:
            raise BadValue("the series stands outside any class")
        self.classes[self._code].append(part)
        if has_changed:
            self.seen_before.add(self._code)
        self._in_class = True
        self._open_interest += open_interest

    def _total(self, line: int, row: list[str]) -> None:
        """HKEX's own total shows whether rows are missing."""
        if row[10:11] != [str(self._open_interest)]:
            doubt = f"the open interest of the series above adds up to {self._open_interest:,}, not to this total"
            self.doubts.append((line, doubt))
        self._open_interest, self._in_class = 0, row[7] == "TOTAL CALL"


def _expiry(date: dt.date, cell: str) -> str:
    if cell.strip()[:1].isdigit():
        day = parse_date(cell)
        # A far date is a month's, even if HKEX knows of a holiday that the calendar does not.
        if months_between(date, day) > WEEKLIES_MONTHS_AHEAD:
            return month_of(day)
    return parse_expiry(cell, option=True, on=None)

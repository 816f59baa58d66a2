"""HKEX's Stock Options Daily Market Report."""

import datetime as dt
import re
from functools import cache

from exdate.adapters.files import cells, limits
from exdate.adapters.files.columns import Memo
from exdate.adapters.files.delimited import quoted_rows
from exdate.adapters.files.expiries import month_of, months_between, parse_expiry
from exdate.adapters.files.findings import Fault, quoted
from exdate.adapters.files.values import parse_date
from exdate.domain.inputs import OptionReport, ReportedSeries
from exdate.domain.problems import Place, Problem, Refused
from exdate.domain.series import Series

WEEKLIES_MONTHS_AHEAD = 2
SERIES_CELLS = 12

_TITLE = re.compile(rb'(?m)^"?STOCK OPTIONS DAILY MARKET REPORT AS AT ([^",\r\n]{0,40})')
_CLASS = re.compile(r"CLASS ([A-Z][A-Z0-9]{1,5}) ?-.*")
_END = b"***End of Report***"
_HEADER = {6: "SETTLEMENT PRICE", 8: "IV%", 9: "VOLUME", 10: "OPEN INTEREST"}


def is_option_report(text: bytes) -> bool:
    return bool(_TITLE.search(text, 0, limits.LINE_BYTES))


def read_option_report(file: str, text: bytes) -> OptionReport:
    """All or nothing: a report with a bad row is not as HKEX published it."""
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
        for line, row in quoted_rows(file, text, ","):
            blocks.take(line, row)
        blocks.end_class()
        if not blocks.classes:
            raise Fault("the report lists no class")
    except Fault as fault:
        cause = f"{str(fault).partition(';')[0]}; download the report again, and load it unchanged"
        raise Refused([Problem("bad_report", cause, Place(file, line, fault.column))]) from None
    return OptionReport(file, blocks.date, blocks.classes)


class _Blocks:
    """A class runs from its `CLASS` row to its `TOTAL PUT`. The summary and the strategies lie outside."""

    def __init__(self, date: dt.date) -> None:
        self.date = date
        self.classes: dict[str, list[ReportedSeries]] = {}
        self._code: str | None = None
        self._open_interest = 0  # since the last total
        notation = cells.Notation()
        self._memos = {
            0: Memo(self._expiry, "CONTRACT"),
            1: Memo(lambda cell: cells.positive_price(cell, notation), "STRIKE"),
            6: Memo(lambda cell: cells.price(cell, notation), _HEADER[6]),
            8: Memo(lambda cell: cells.percent(cell.strip("- ").replace("N/A", "") or "0", notation), _HEADER[8]),
            9: Memo(lambda cell: cells.count(cell, notation), _HEADER[9]),
            10: Memo(lambda cell: cells.count(cell, notation), _HEADER[10]),
        }
        self._name = cache(lambda *parts: Series("", *parts).name)

    def take(self, line: int, row: list[str]) -> None:
        first = row[0].strip()
        if len(row) >= SERIES_CELLS and first and row[2].strip() in ("C", "P"):
            self._series(line, row)
        elif found := _CLASS.fullmatch(first):
            self.end_class()
            self._code = found[1]
            self.classes.setdefault(found[1], [])
        elif first == "CONTRACT":
            if any(row[index : index + 1] != [name] for index, name in _HEADER.items()):
                raise Fault("the report's columns are not the known ones")
        elif not first and row[7:8] in (["TOTAL CALL"], ["TOTAL PUT"]):
            self._total(row)
        elif self._code and "".join(row).strip():
            raise Fault(f"{quoted(','.join(row))} is not a series of {self._code}")

    def end_class(self) -> None:
        if self._code:
            raise Fault(f"class {self._code} ends without its totals")

    def _series(self, line: int, row: list[str]) -> None:
        if self._code is None:
            raise Fault("the series stands outside any class")
        values = [memo[row[index]] for index, memo in self._memos.items()]
        if Fault in map(type, values):
            raise next(value for value in values if isinstance(value, Fault))
        expiry, strike, price, volatility, volume, open_interest = values
        name = self._code + self._name(expiry, row[2].strip(), strike)
        self.classes[self._code].append(ReportedSeries(name, price, volatility, volume, open_interest, line))
        self._open_interest += open_interest

    def _total(self, row: list[str]) -> None:
        """HKEX's own total shows whether rows are missing."""
        if row[10:11] != [str(self._open_interest)]:
            raise Fault(f"the series above have an open interest of {self._open_interest}, not this", _HEADER[10])
        self._open_interest = 0
        if row[7] == "TOTAL PUT":
            self._code = None

    def _expiry(self, cell: str) -> str:
        if cell.strip()[:1].isdigit():
            day = parse_date(cell)
            # A far date is a month's, even if HKEX knows of a holiday that the calendar does not.
            if months_between(self.date, day) > WEEKLIES_MONTHS_AHEAD:
                return month_of(day)
        return parse_expiry(cell, option=True, on=None)

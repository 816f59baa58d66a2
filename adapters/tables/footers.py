"""The rows of a table that are not data: totals, record counts, remarks and repeats of the header."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import chain

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.footer_words import is_remark, page_of, record_count, says_total
from exdate.adapters.tables.formats.grid import Grid
from exdate.adapters.tables.header import Header
from exdate.adapters.tables.meaning.headings import heading_fault, heads_dead_rows
from exdate.adapters.tables.totals import Totals
from exdate.adapters.tables.vocabulary import word, words_of
from exdate.domain.inputs.table import BadValue

_SUMMED = ("quantity", "bought", "sold", "long", "short", "position", "amount", "debit", "credit", "cash_entry")
_GRAND_TOTAL = words_of("total totals grand_total 合計 總計")
_LOOSE_TOTAL = words_of("sum net 淨額 共")  # which may as well be an id


class Footers:
    """A record count or a total with no label is believed only if the rows above bear it out."""

    def __init__(self, grid: Grid, header: Header, notation: cells.Notation) -> None:
        self._header, self._indexes, self._totals = header, header.indexes, Totals(grid, header, notation)
        self._figures, self._number = self._totals.figures, self._totals.number
        self._header_words = list(map(word, header.cells))
        self._column_at = {index: column for column, index in self._indexes.items()}
        self._counts: dict[int, int] = {}  # by line
        self._bare: dict[int, list[str]] = {}
        self._grand: dict[int, list[str]] = {}  # the totals whose label says no more than that
        self._sentences: set[int] = set()
        self.headings: dict[int, str] = {}  # titles and remarks

    def what_is(self, line: int, row: list[str]) -> str | None:
        """None for a row of data. `row` is trimmed, and not blank."""
        filled = list(filter(None, row))
        if list(map(word, row[: len(self._header_words)])) == self._header_words:
            return "a repeat of the header"
        if len(filled) <= 3 and (count := record_count(" ".join(filled))) is not None:
            self._counts[line] = count
            return f"a record count, {count:,}"
        if self._is_total(row):
            self._totals.lines.add(line)
            if [word(cell) in _GRAND_TOTAL for cell in filled if self._number(cell) is None] == [True]:
                self._grand[line] = [cell if self._column_at.get(n) in _SUMMED else "" for n, cell in enumerate(row)]
            return "a total row"
        if self._is_remark(filled) or (len(filled) == 1 and heads_dead_rows(filled[0])):
            self.headings[line] = " ".join(filled)
            return f"a remark, {quoted(filled[0])}"
        keys = [row[i] for c, i in self._indexes.items() if c not in self._figures and 0 < i < len(row)]
        count = record_count(filled[0])
        figures = filled[1:] if count is not None or word(filled[0]) in _LOOSE_TOTAL else filled
        if figures and (not any(keys) or len(filled) == 1) and all(self._number(cell) is not None for cell in figures):
            if count is not None:
                self._counts[line] = count
            self._totals.lines.add(line)
            self._bare[line] = row
            return "a total with no label"
        if self._is_sentence(filled):
            self._sentences.add(line)
            self.headings[line] = " ".join(filled)
            return f"a remark, {quoted(filled[0])}"
        return None

    def _is_sentence(self, filled: list[str]) -> bool:
        """Small print at the foot. A row with other separators has too many figures to pass for it."""
        text = " ".join(filled)
        if self._header.kind.table.foundation or len(re.findall(r"[0-9]+", text)) > 3 or re.search(r"[|\t]", text):
            return False
        return (
            len(filled) <= 3
            and all(" " in cell or (len(cell) > 3 and not cell.isascii()) for cell in filled[:1])
            and not any(self._number(cell) is not None or cells.value_or_none(cells.date, cell) for cell in filled)
        )

    def _is_remark(self, filled: list[str]) -> bool:
        if not "".join(filled).strip("-=_+ "):  # a ruled line
            return True
        return len(filled) <= min(2, len(self._header.kind.required) - 1) and is_remark(filled[0])

    def _is_total(self, row: list[str]) -> bool:
        """A total says so, and leaves out what tells one row from another. An account called Total does not."""
        kind, indexes = self._header.kind, self._indexes
        parsers = kind.parsers
        labels = {index for index, cell in enumerate(row) if cell and says_total(cell)} - {indexes.get("name")}
        if not labels:
            return False
        free_text = (cells.label, cells.account)
        if any(indexes[c] in labels and parsers[c] not in free_text for c in indexes):
            return True
        keys = [i for c, i in indexes.items() if kind.needs(c) and c not in self._figures]
        others = [row[index] if index < len(row) else "" for index in keys if index not in labels]
        return others.count("") * 2 >= len(others)

    def faults(self, read: Sequence[Sequence[int]], others: Sequence[int]) -> Iterator[tuple[int, BadValue]]:
        """`read` has the lines of the rows that were read, and `others` of those left out or refused."""
        last = read[-1][-1] if read else 0
        for line, text in self.headings.items():
            if fault := heading_fault(text, self._header, above_rows=line < last):
                yield line, fault
            elif line in self._sentences and line < last:
                cause = f"{quoted(text)} stands among the rows, and may be a heading that changes those below it"
                yield line, BadValue(f"{cause}; give what it says a column, or remove the line", name="unclear_rows")
        if not (self._counts or self._bare):
            return
        kept = sorted(chain(*read))
        selections = (kept, sorted((*kept, *others))) if others else (kept,)
        previous = 0
        for line, count in self._counts.items():
            above = {bisect(lines, line) - bisect(lines, start) for lines in selections for start in (0, previous)}
            # A count may stand on each page for the whole file, or take in the header and itself.
            if count not in (*above, *map(len, selections), line):
                cause = f"the file says that it has {count:,} records, but it has {max(above):,}"
                advice = "export it again, or if no row is missing, remove this line"
                yield line, BadValue(f"{cause}; {advice}", name="wrong_count")
            previous = line
        for line in self._totals.not_borne_out(self._bare, selections):
            cause = "the row has only figures, and they are not the totals of the rows above"
            advice = "fill in the row, or if it is a total, look for missing rows"
            yield line, BadValue(f"{cause}; {advice}", name="wrong_total")

    def notes(self, read: Sequence[Sequence[int]], others: Sequence[int]) -> Iterator[tuple[int, str]]:
        """A total with a label may be of anything, so one that the rows do not add up to is only mentioned."""
        pages = {page: line for line, text in self.headings.items() if (page := page_of(text))}
        if pages and (last := max(pages))[0] < last[1]:
            yield pages[last], f"the file ends at page {last[0]} of {last[1]}; check that the other pages are loaded"
        if self._grand and (kept := list(chain(*read))):
            for line in self._totals.not_borne_out(self._grand, (kept, (*kept, *others)) if others else (kept,)):
                yield line, "the total is not that of the rows above it; check that none is missing"

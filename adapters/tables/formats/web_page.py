"""A web page's tables, which many systems save under the name .xls. As in a spreadsheet, they make one sheet."""

import re
from collections.abc import Iterator
from functools import partial
from html.parser import HTMLParser

from exdate.adapters.files import limits
from exdate.adapters.tables.formats.grid import ROWS_A_BLOCK, Block, Grid
from exdate.adapters.tables.formats.page_styles import PLAIN, Attributes, Look, Styles
from exdate.domain.batches import batches
from exdate.domain.problems import Place, Refused

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")  # so that a footnote's mark is no digit of the figure
_UNSEEN = ("script", "style", "title")
# These have no end tag, or need none, so they do not count as nesting.
_FLAT_TAGS = "area base br col colgroup dd dt embed hr img input li link meta option p tbody td tfoot th thead tr wbr"
_FLAT = frozenset(_FLAT_TAGS.split())


def web_page_grid(file: str, text: bytes, enough_rows: int | None = None) -> Grid:
    """`text` is UTF-8. A row's line is its number among the page's rows, as a spreadsheet shows it."""
    page, source = _Page(Place(file)), text.decode()
    if text.count(b"<") > limits.WEB_PAGE_TAGS:
        raise limits.too_large(f"the page has over {limits.WEB_PAGE_TAGS:,} tags; save the table as CSV", Place(file))
    if _nests_too_deep(text):
        raise page.too_deep()
    tags = 0  # since a piece last gave a row
    try:
        for start in range(0, len(source), limits.LINE_BYTES):
            piece, rows = source[start : start + limits.LINE_BYTES], len(page.rows)
            page.feed(piece)
            if enough_rows and len(page.rows) >= enough_rows:
                return Grid(file, partial(_blocks, page.rows), ",")
            tags = tags + piece.count("<") if len(page.rows) == rows else 0
            if tags > limits.WEB_PAGE_TAGS_A_ROW:
                raise limits.too_large("the page has very many tags and no rows; save the table as CSV", Place(file))
            # The parser goes over an unfinished tag or comment again with each piece.
            if len(page.rawdata) > limits.WEB_PAGE_TAG_BYTES:
                raise limits.too_large("a tag or a comment of the page never ends; save the table as CSV", Place(file))
    except AssertionError:  # how the parser meets a malformed declaration
        raise Refused.because("damaged_file", "the web page is damaged; save the table as CSV", Place(file)) from None
    if page.tables:
        raise Refused.because("cut_off", "the page ends in the middle of a table; export it again", Place(file))
    return Grid(
        file, partial(_blocks, page.rows), ",", hidden_rows=frozenset(page.hidden), struck_rows=frozenset(page.struck)
    )


def _nests_too_deep(text: bytes) -> bool:
    """Tables alone, which is quick enough to come before the parsing."""
    depth = 0
    for tag in re.finditer(rb"(?i)<(/?)table\b", text):
        depth = max(depth - 1, 0) if tag[1] else depth + 1
        if depth > limits.WEB_PAGE_DEPTH:
            return True
    return False


def _blocks(rows: list[tuple[int, list[str]]]) -> Iterator[Block]:
    for part in batches(rows, ROWS_A_BLOCK):
        yield Block.of([line for line, _ in part], [cells for _, cells in part])


class _Page(HTMLParser):
    def __init__(self, place: Place) -> None:
        super().__init__()
        self.rows: list[tuple[int, list[str]]] = []
        self.hidden: list[int] = []
        self.struck: list[int] = []
        self.tables: list[bool] = []  # those that are open, and whether each is hidden
        self._place, self._line, self._cells = place, 0, 0
        self._open: list[str] = []
        self._looks: list[Look] = []  # of the open elements, with those around them in their cell
        self._styles, self._sheet = Styles(), list[str]()
        self._row_look = self._cell_look = PLAIN
        self._struck_text: list[str] = []  # of the open cell
        self._struck_cells = 0  # of the open row
        self._row: list[str] | None = None
        self._text: list[str] | None = None
        self._spans = 1, 1  # of the open cell: columns and rows
        self._from_above: dict[int, tuple[int, str]] = {}  # by column, a tall cell's last line and its text

    def too_deep(self) -> Refused:
        cause = f"the page is nested over {limits.WEB_PAGE_DEPTH} deep; save the table as CSV"
        return limits.too_large(cause, self._place)

    def handle_starttag(self, tag: str, attrs: Attributes) -> None:
        look = self._styles.of(tag, attrs)
        if tag in ("td", "th") and self.tables:
            self._end_cell()
            if self._row is None:
                self._start_row(PLAIN)
            # A hidden cell is read, as a sheet's hidden column is.
            self._cell_look = Look.STRUCK if look is not PLAIN and Look.STRUCK in look else self._row_look
            self._text, self._spans = [], (_span(attrs, "colspan"), _span(attrs, "rowspan")) if attrs else (1, 1)
        elif tag == "tr" and self.tables:
            self._end_row()
            self._start_row(look)
        elif tag in ("br", "p", "div") and self._text is not None:
            self._text.append(" ")
        elif tag == "table":
            self._end_row()
            self._from_above.clear()
            self.tables.append(Look.HIDDEN in look)
        if tag not in _FLAT:
            around = self._looks[-1] if self._looks else PLAIN
            self._looks.append(PLAIN if self._text is None else around if look is PLAIN else look | around)
            self._open.append(tag)
            if len(self._open) > limits.WEB_PAGE_DEPTH:
                raise self.too_deep()

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._end_cell()
        elif tag in ("tr", "table"):
            self._end_row()
            if tag == "table" and self.tables:
                self.tables.pop()
                self._from_above.clear()
        elif tag == "style":
            self._styles.learn("".join(self._sheet))
            self._sheet.clear()
        if tag not in _FLAT and tag in self._open:
            while self._open.pop() != tag:
                pass
            del self._looks[len(self._open) :]

    def handle_data(self, data: str) -> None:
        inside, look = (self._open[-1], self._looks[-1]) if self._open else ("", PLAIN)
        if inside == "style":
            self._sheet.append(data)
        elif self._text is not None and inside not in _UNSEEN:
            if look is PLAIN and self._cell_look is PLAIN:
                self._text.append(data)
            elif Look.HIDDEN not in look:
                text = self._struck_text if Look.STRUCK in look | self._cell_look else self._text
                text.append(data.translate(_RAISED) if Look.RAISED in look else data)

    def _start_row(self, look: Look) -> None:
        self._row, self._line, self._row_look, self._struck_cells = [], self._line + 1, look & Look.STRUCK, 0
        if Look.HIDDEN in look or any(self.tables):
            self.hidden.append(self._line)

    def _fill_from_above(self, row: list[str]) -> None:
        while (above := self._from_above.get(len(row))) and above[0] >= self._line:
            row.append(above[1])

    def _end_cell(self) -> None:
        if self._text is None or self._row is None:
            return
        # A cell that a page leaves open in a font or a span is closed with it.
        while self._open and self._open[-1] != "table":
            self._open.pop()
            self._looks.pop()
        text, (columns, rows), self._text = " ".join("".join(self._text).split()), self._spans, None
        if self._struck_text:  # which counts only where nothing was written in its place
            if not text and (text := " ".join("".join(self._struck_text).split())):
                self._struck_cells += 1
            self._struck_text.clear()
        self._fill_from_above(self._row)
        for cell in (text, *[""] * (columns - 1)):
            if rows > 1:
                self._from_above[len(self._row)] = self._line + rows - 1, cell
            self._row.append(cell)
        if len(self._row) > limits.COLUMNS:
            cause = f"the row has over {limits.COLUMNS:,} cells; remove some"
            raise limits.too_large(cause, self._place._replace(line=self._line))

    def _end_row(self) -> None:
        self._end_cell()
        if self._row is not None:
            self._fill_from_above(self._row)
            self._cells += len(self._row)
            if self._cells > limits.WEB_PAGE_CELLS:
                raise limits.too_large(
                    f"the page has over {limits.WEB_PAGE_CELLS:,} cells; save it as CSV", self._place
                )
            if any(self._row):
                self.rows.append((self._line, self._row))
            if self._struck_cells and self._struck_cells * 2 > sum(map(bool, self._row)):
                self.struck.append(self._line)
        self._row = None


def _span(attrs: Attributes, name: str) -> int:
    text = (dict(attrs).get(name) or "").strip()
    return min(max(int(text[:9]), 1), limits.COLUMNS + 1) if text.isascii() and text.isdigit() else 1

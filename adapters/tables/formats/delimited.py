"""CSV and TSV."""

import csv
import io
import re
from collections.abc import Iterator, Set
from functools import partial

from exdate.adapters.files import limits
from exdate.adapters.tables.formats.grid import ROWS_A_BLOCK, Block, Grid
from exdate.adapters.tables.vocabulary import readings
from exdate.domain.problems import Place, Refused

DELIMITERS = ",\t;|"


def delimited_grid(file: str, text: bytes, known_words: Set[str]) -> Grid:
    """`text` is UTF-8."""
    head = text[: limits.LINE_BYTES].decode(errors="ignore").splitlines()[: limits.TITLE_ROWS + 1]
    delimiter = max(DELIMITERS, key=lambda delimiter: _fit(head, delimiter, known_words))
    lines = text.count(b"\n") + 1
    if lines > limits.LINES:
        raise limits.too_large(f"the file has over {limits.LINES:,} lines; split it", Place(file))
    last_line = text[-limits.LINE_BYTES :].rpartition(b"\n")[2]
    open_end = (lines, last_line.count(delimiter.encode()) + 1) if last_line else None
    read = _quoted_blocks if b'"' in text else _plain_blocks
    return Grid(file, partial(read, file, text, delimiter), delimiter, open_end)


def _fit(head: list[str], delimiter: str, known_words: Set[str]) -> tuple[int, int]:
    """The right delimiter parts a header into known words or, failing that, the most lines."""
    rows = [line.split(delimiter)[: limits.COLUMNS] for line in head if delimiter in line]
    known = (sum(not known_words.isdisjoint(readings(cell)) for cell in row) for row in rows)
    return max(known, default=0), len(rows)


def _pieces(file: str, text: bytes) -> Iterator[tuple[int, str]]:
    """Whole lines, each ended by a line feed, with the number of the first."""
    start, line = 0, 1
    while start < len(text):
        end = start + limits.LINE_BYTES
        if end < len(text):
            end = text.rfind(b"\n", start, end) + 1
        if not end:
            cause = f"the line is over {limits.LINE_BYTES:,} bytes long; check that this is a table"
            raise limits.too_large(cause, Place(file, line))
        piece = text[start:end].decode()
        if "\r" in piece:
            piece = piece.replace("\r\r\n", "\n").replace("\r\n", "\n")
        yield line, piece if piece.endswith("\n") else piece + "\n"
        start, line = end, line + piece.count("\n")


def _plain_blocks(file: str, text: bytes, delimiter: str) -> Iterator[Block]:
    for line, piece in _pieces(file, text):
        # One split for the whole piece. Where the rows are equally wide, the line ends fall into a column of their own.
        count = piece.count("\n")
        cells = piece.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)
        width = cells.index("\n")
        step = width + 1
        if 1 < width <= limits.COLUMNS and len(cells) == count * step + 1 and cells[width::step].count("\n") == count:
            yield Block(range(line, line + count), [cells[index:-1:step] for index in range(width)])
        else:
            rows = enumerate(piece.split("\n"), line)
            yield from _blocks(file, ((number, row.split(delimiter)) for number, row in rows if row))


def _quoted_blocks(file: str, text: bytes, delimiter: str) -> Iterator[Block]:
    return _blocks(file, quoted_rows(file, text, delimiter))


def quoted_rows(file: str, text: bytes, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, with the line that it starts on."""
    padding = re.compile(rf'" +(?=[{delimiter}\n])')
    line = 1

    def lines() -> Iterator[str]:
        previous = 0
        for first, piece in _pieces(file, text):
            if line < previous:
                raise csv.Error("the row runs on and on")
            previous = first
            yield from io.StringIO(padding.sub('"', piece) if '" ' in piece else piece, newline="\n")

    # Strict, because a quotation mark that is never closed would swallow the rows below it.
    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            if row:
                yield line, row
            line = reader.line_num + 1
    except csv.Error:
        cause = "the row has a stray quotation mark or line end; close the quotation, and double a mark inside it"
        raise Refused.because("bad_quoting", cause, Place(file, line)) from None


def _blocks(file: str, numbered: Iterator[tuple[int, list[str]]]) -> Iterator[Block]:
    lines: list[int] = []
    rows: list[list[str]] = []
    for line, row in numbered:
        if len(row) > limits.COLUMNS:
            raise limits.too_large(f"the row has over {limits.COLUMNS:,} cells; remove some", Place(file, line))
        lines.append(line)
        rows.append(row)
        if len(rows) == ROWS_A_BLOCK:
            yield Block.of(lines, rows)
            lines, rows = [], []
    if rows:
        yield Block.of(lines, rows)

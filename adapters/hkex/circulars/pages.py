"""The text of a circular's file, page by page."""

import re
import threading
from collections import Counter
from contextlib import closing
from typing import TYPE_CHECKING

from exdate.adapters.files import limits
from exdate.adapters.hkex.circulars import PDF_START
from exdate.domain.inputs.table import Skipped
from exdate.domain.problems import Place, Refused

if TYPE_CHECKING:
    from pypdfium2 import PdfPage

# HKEX's run to a few pages and some thousands of characters.
MOST_BYTES = 20 * limits.MB
MOST_PAGES = 60
MOST_CHARACTERS = 100_000
FEWEST_CHARACTERS = 40
MARGIN_LINES = 4  # at the head and the foot of a page

_pdfium = threading.Lock()  # the library is not safe in threads, and the web console has several


def check_size(file: str, size: int) -> None:
    if size > MOST_BYTES:
        raise _too_large(file, f"over {MOST_BYTES // limits.MB} MB")


def pages_of(file: str, data: bytes) -> list[str]:
    """`data` is a PDF, or UTF-8 text in which form feeds may part the pages."""
    check_size(file, len(data))
    pages = _pdf_pages(file, data) if data.startswith(PDF_START) else data.decode(errors="replace").split("\f")
    if sum(map(len, pages)) > MOST_CHARACTERS:
        raise _too_large(file, f"over {MOST_CHARACTERS:,} characters long")
    return _without_margins([page.replace("\r\n", "\n").split("\n") for page in pages])


def _too_large(file: str, how: str) -> Refused:
    return limits.too_large(f"the file is {how}, which no circular is; give the circular alone", Place(file))


def _pdf_pages(file: str, data: bytes) -> list[str]:
    import pypdfium2

    pages: list[str] = []
    try:
        with _pdfium, closing(pypdfium2.PdfDocument(data)) as document:
            if len(document) > MOST_PAGES:
                raise _too_large(file, f"over {MOST_PAGES} pages long")
            for page in document:
                pages.append(_page_text(file, page, MOST_CHARACTERS - sum(map(len, pages))))
    except pypdfium2.PdfiumError as error:
        if getattr(error, "err_code", None) in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY):
            cause = "the PDF is locked with a password; save a copy without one, or save its text"
            raise Refused.because("locked_pdf", cause, Place(file)) from None
        raise Refused.because("unreadable_file", "the PDF is damaged; download it again", Place(file)) from None
    if len("".join("".join(pages).split())) < FEWEST_CHARACTERS:
        raise Skipped("a PDF with no text, such as a scan")
    return pages


def _page_text(file: str, page: "PdfPage", room: int) -> str:
    from pypdfium2.raw import FPDFText_GetUnicode

    with closing(page), closing(page.get_textpage()) as text:
        count = text.count_chars()
        if count > room:
            raise _too_large(file, f"over {MOST_CHARACTERS:,} characters long")
        characters = [chr(min(FPDFText_GetUnicode(text.raw, n), 0x10FFFF)) for n in range(count)]

        def height(n: int) -> float:
            _, bottom, _, top = text.get_charbox(n, loose=True)
            return float(top - bottom)

        # A footnote's mark is a small digit, which would otherwise lengthen the figure or the code before it.
        for found in re.finditer(r"[0-9A-Z][0-9]+(?![0-9])", "".join(characters)):
            full = height(found.start())
            for n in range(found.start() + 1, found.end()):
                if height(n) < 0.8 * full:
                    characters[n] = ""
    return re.sub("[\ud800-\udfff]", "", re.sub("[\x02\ufffe]", "-\n", "".join(characters)))


def _without_margins(pages: list[list[str]]) -> list[str]:
    """Page numbers and running heads may fall in the middle of a sentence. Their lines stay, empty."""

    def margins(lines: list[str]) -> list[int]:
        filled = [n for n, line in enumerate(lines) if line.strip()]
        return sorted({*filled[:MARGIN_LINES], *filled[-MARGIN_LINES:]})

    if len(pages) > 1:
        repeats = Counter(line for lines in pages for line in {lines[n].strip() for n in margins(lines)})
        for number, lines in enumerate(pages, 1):
            folio = re.compile(rf"(?i)[-–— ]*(?:page|第)? ?{number} ?(?:[頁页]|(?:of|/) ?\d+)?[-–— ]*")
            edges = margins(lines)
            for n in edges:
                line = lines[n].strip()
                running = len(pages) > 2 and repeats[line] >= len(pages) - 1 and len(line) > 12
                if running or (n in (edges[0], edges[-1]) and folio.fullmatch(line)):
                    lines[n] = ""
    return ["\n".join(lines) for lines in pages]

"""Drafting a circular, against a report on the demo."""

import io
import shutil
import sys
from pathlib import Path
from typing import Protocol

from benchmarks import measure
from benchmarks.measure import EXDATE, ROOT, compare, exdate, heading, median

REPEATS = 5
DEMO = ROOT / "examples" / "ck-hutchison-2015"
CIRCULAR = ROOT / "examples" / "walkthrough" / "circular.txt"
PAGES = 5  # HKEX's own run to about as many


class Bench(Protocol):
    folder: Path


def run(bench: Bench) -> None:
    heading("Drafting a circular, against `positions` on the demo")
    folder = bench.folder / "circulars"
    folder.mkdir()
    db, pdf = folder / "demo.db", folder / "circular.pdf"
    pdf.write_bytes(_as_pdf(CIRCULAR.read_text()))
    exdate(db, "load", DEMO / "input")
    exdate(db, "close", "--through", (DEMO / "through").read_text().strip())

    def draft(circular: Path) -> measure.Run:
        shutil.rmtree(folder / "drafts", ignore_errors=True)
        return measure.run(EXDATE, "draft", circular, "--output", folder / "drafts")

    rounds = [(exdate(db, "positions"), draft(CIRCULAR), draft(pdf)) for _ in range(REPEATS)]
    report, text, from_pdf = (median(each).seconds for each in zip(*rounds, strict=True))
    compare("draft from text / report", text, report, reach=2)
    compare(f"draft from a PDF of {PAGES} pages / report", from_pdf, report, reach=2)

    # The same report where the PDF library cannot be imported at all. It would fail if it tried.
    def start(setup: str) -> measure.Run:
        script = f"import sys; {setup}; from exdate.adapters.cli.main import main; main()"
        return measure.run(sys.executable, "-c", script, "positions", "--db", db)

    starts = [(start("pass"), start("sys.modules['pypdfium2'] = None")) for _ in range(REPEATS)]
    with_it, without = (median(each).seconds for each in zip(*starts, strict=True))
    compare("report with the PDF library / without", with_it, without)


def _as_pdf(text: str) -> bytes:
    from reportlab.pdfgen.canvas import Canvas

    file = io.BytesIO()
    canvas = Canvas(file)
    for page in range(PAGES):
        filler = (f"Clause {page}.{n} asks participants to tell their staff and clients." for n in range(40))
        for n, line in enumerate(filler if page else text.splitlines()):
            canvas.drawString(20, 800 - 16 * n, line)
        canvas.showPage()
    canvas.save()
    return file.getvalue()

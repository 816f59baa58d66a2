"""Drafting a circular, against a report on the demo."""

import io
import shutil
import sys
import textwrap

from benchmarks.bench import Bench
from benchmarks.measure import EXDATE, ROOT, Run, compare, exdate, heading, median, run

DEMO = ROOT / "examples" / "ck-hutchison-2015"
LINES_A_PAGE = 45
MORE_LINES = 200  # to fill five pages
ENGLISH = (ROOT / "examples" / "walkthrough" / "circular.txt").read_text() + "".join(
    f"Clause {n} asks participants to tell their staff and clients.\n" for n in range(MORE_LINES)
)
# Made up, with a merger and a spin-off, as CK Hutchison's has.
CHINESE = """通告：股票期貨合約的資本調整
股票期貨合約的正股名稱（股票編號） 九鳶有限公司「九鳶」（09997）
HKATS 代號 NKT（合約乘數：1,000 股）
公司行動事宜 每三股九鳶股份可換取兩股燈船股份
最後交易日 二零二五年三月十八日
生效日 二零二五年三月二十六日
交易安排：交易代碼 NKT 的持倉會轉移至交易代碼 XYF。
股票期貨合約的正股名稱（股票編號） 燈船有限公司「燈船」（09999）
HKATS 代號 XYZ（合約乘數：500 股）
公司行動事宜 分拆海燈（股份代號：09998）並獨立上市
權益比例 0.25（每持有四股燈船股份獲派一股海燈股份）
除淨日 二零二五年三月十九日
海燈上市日 二零二五年三月二十六日
交易安排：交易代碼 XYZ 的持倉先轉移至臨時交易代碼 XYT。
上市後，交易代碼 XYT 及 XYF 的持倉分別轉移至交易代碼 XYA 及 XYB。
權益以除淨日的收市價與前一日收市價之差估算。
""" + "".join(f"第 {n} 段請參與者把上述安排告知員工及客戶，並預先準備後勤系統。\n" for n in range(MORE_LINES))


def drafting(bench: Bench) -> None:
    folder = bench.subfolder("circulars")
    heading("Drafting a circular of five pages, against `positions` on the demo")
    db = folder / "circulars-demo.db"
    exdate(db, "load", DEMO / "input")
    exdate(db, "close", "--through", (DEMO / "through").read_text().strip())
    circulars = {
        "English text": ENGLISH.encode(),
        "English PDF": _as_pdf(ENGLISH, "Helvetica"),
        "Chinese text": CHINESE.encode(),
        "Chinese PDF": _as_pdf(CHINESE, "STSong-Light"),
    }

    def draft(data: bytes) -> Run:
        (folder / "circular").write_bytes(data)
        shutil.rmtree(folder / "drafts", ignore_errors=True)
        return run(EXDATE, "draft", folder / "circular", "--output", folder / "drafts")

    rounds = [(exdate(db, "positions"), *map(draft, circulars.values())) for _ in range(bench.repeats)]
    report, *drafts = (median(each).seconds for each in zip(*rounds, strict=True))
    for form, seconds in zip(circulars, drafts, strict=True):
        compare(f"draft from {form} / report", seconds, report, 2)

    # The same report where the PDF library cannot be imported at all. It would fail if it tried.
    def start(setup: str) -> Run:
        script = f"import sys; {setup}; from exdate.adapters.cli.main import main; main()"
        return run(sys.executable, "-c", script, "positions", "--db", db)

    starts = [(start("pass"), start("sys.modules['pypdfium2'] = None")) for _ in range(bench.repeats)]
    with_it, without = (median(each).seconds for each in zip(*starts, strict=True))
    compare("report with the PDF library / without", with_it, without)


def _as_pdf(text: str, font: str) -> bytes:
    from reportlab.pdfbase import cidfonts, pdfmetrics
    from reportlab.pdfgen.canvas import Canvas

    pdfmetrics.registerFont(cidfonts.UnicodeCIDFont("STSong-Light"))
    file, lines = io.BytesIO(), [part for line in text.splitlines() for part in textwrap.wrap(line, 110)]
    canvas = Canvas(file)
    for first in range(0, len(lines), LINES_A_PAGE):
        canvas.setFont(font, 9)
        for n, line in enumerate(lines[first : first + LINES_A_PAGE]):
            canvas.drawString(20, 800 - 16 * n, line)
        canvas.showPage()
    canvas.save()
    return file.getvalue()

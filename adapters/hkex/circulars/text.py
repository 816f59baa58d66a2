"""A circular as one line of plain text, in which each character still knows its page and line."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from exdate.adapters.hkex.circulars import currencies, numerals
from exdate.domain.actions.drafts import Stated, Value

# Text and phrases are both compared in Simplified characters. Only those that a phrase may use are needed.
_PAIRS = (
    "並并佈布併并倉仓個个們们債债價价償偿優优兩两別别劃划動动務务匯汇協协參参單单實实將将幣币張张強强後后從从"
    "應应捨舍換换損损擇择據据數数於于時时暫暂會会東东條条業业構构標标機机權权淨净減减準准灣湾為为爲为獲获現现"
    "產产當当發发盤盘碼码祇只稱称約约紅红級级細细終终結结經经編编總总臨临臺台與与萬万號号虧亏製制計计記记設设"
    "註注詢询該该詳详認认調调論论證证議议變变貨货貳贰買买費费資资賣卖購购贖赎轉转這这選选還还銷销錄录開开關关"
    "歐欧陸陆頁页項项須须額额類类餘余點点龍龙週周過过遲迟訂订來来連连稅税擱搁廢废決决備备兌兑順顺間间則则"
    "冊册繳缴納纳請请測测沒没無无"
)
SIMPLIFIED = str.maketrans(_PAIRS[::2], _PAIRS[1::2])
_PLAIN = str.maketrans("‐‑‒–—−“”‘’『』【】⁄÷", "------\"\"''「」()//")

DOUBT = "¦"  # stands between digits that a line break parts, where they may be one number or two
LONGEST_QUOTE = 160

_CHINESE = r"[\u3001-\u9fff]"
_LABELS = ("正股名称", "公司行动事宜", "Underlying Stock", "Corporate Action", "Entitlement Ratio")
_WHOLE_WORDS = {"HKATS", "DCASS", "VWAP", "HKEX"}
_BREAK = re.compile(r"(?<![A-Z0-9])([A-Z0-9]*)([.,]?)[ \t]*\n(\s*)(?=([.,]?)([A-Z0-9]*)(.{0,12}))")
_MARKUP = re.compile(
    r"<sup>.{0,12}?</sup>|\^\{.{0,12}?\}|\[?https?://[!-'*-Z^-~\\]*\]?"
    r"|\(?(?:附?注[一二三四五]|附?注\d(?![\d.,])|\bNote \d\b)\)?"
    r"|\\text ?\{|\*+|[{}\\]"
)
_PAR_VALUE = (
    r"\(?(?:每股)?面值為?(?:每股)?(?:港幣|人民幣)?[\d.]+(?:[港美]?[元仙])[的之]?\)?"
    r"|(?:(?<=share)|(?<=shares)) (?:of|with)(?: a)? (?:(?:par|nominal) value (?:of )?)?(?:HK\$|US\$|RMB) ?[\d.]+"
    r"(?: each|(?= (?:into|will|be|is|are)\b))"
)
# At the start of a clause, the 每股 before a par value is also the count of old shares.
_EACH_OF_PAR_VALUE = r"(?<=[宜將:])每股面值[\d.]+[港美]?[元仙][的之]?(?=\D{0,16}?拆[細分])"


class Span(NamedTuple):
    start: int
    end: int


@cache
def phrase(pattern: str, ignore_case: bool = True) -> re.Pattern[str]:
    """ASCII, so that a Chinese character is no part of a word and no digit."""
    return re.compile(pattern.translate(SIMPLIFIED), re.ASCII | (re.IGNORECASE if ignore_case else 0))


class Text:
    def __init__(self, pages: Sequence[str]) -> None:
        self._source = self.flat = "\n".join(pages)
        self._origins = list(range(len(self.flat) + 1))
        self._page_starts = [0, *accumulate(len(page) + 1 for page in pages[:-1])]
        self._replace(r"[¹²³⁰⁴-⁹\u200b-\u200f\ufeff\xad\r]", "")  # NFKC would make digits of the marks of footnotes
        self._replace(r"[^\x00-\x7f\u4e00-\u9fff]", lambda found: unicodedata.normalize("NFKC", found[0]))
        self.flat = self.flat.translate(_PLAIN).translate(SIMPLIFIED)
        self._in_chinese = len(re.findall(_CHINESE, self.flat)) > len(re.findall(r"[a-z]{2,}", self.flat))
        self._join_cut_lines()
        self._splice(self._joined_labels())
        self._replace(r"[^\S\n]{2,}", " ")
        self._replace(r"(?<=ty-)\n *(?=(?:one|two|three|four|five|six|seven|eight|nine)\b)", "")
        self._replace(r"(?<=[a-z])-\n *(?=[a-z])(?!date|off|specie|for|to)", "")
        self._replace(r"(?<=[A-Za-z]-)\n *(?=[A-Za-z])", "")
        self._join_lines()
        self._replace(r"\\times", "×")
        self._replace(r"<br ?/?>|[|#]|-{3,}", " ")
        self._replace(_MARKUP.pattern, "")
        self._replace(r"\s{2,}|[^\S ]", " ")
        self._replace(rf"(?<={_CHINESE}) | (?={_CHINESE})|(?<=[($]) | (?=[):,])|(?<={_CHINESE}[:,;)]) ", "")
        self._replace(numerals.CHINESE, numerals.chinese)
        self._replace(numerals.ENGLISH, numerals.english)
        for pattern, new in currencies.rewrites(self.flat):
            self._replace(pattern, new)
        self._replace(phrase(_EACH_OF_PAR_VALUE), "每1股")
        self._replace(phrase(_PAR_VALUE), "")
        self.whole = Span(0, len(self.flat))

    def find(self, pattern: str, *spans: Span, ignore_case: bool = True) -> Iterator[re.Match[str]]:
        for start, end in spans or [self.whole]:
            yield from phrase(pattern, ignore_case).finditer(self.flat, start, end)

    def first(self, pattern: str, *spans: Span, ignore_case: bool = True) -> re.Match[str] | None:
        return next(self.find(pattern, *spans, ignore_case=ignore_case), None)

    def at(self, pattern: str, span: Span) -> re.Match[str] | None:
        """A match at the very start of the span."""
        return phrase(pattern).match(self.flat, *span)

    def line_start(self, position: int) -> int:
        return bisect_left(self._origins, self._source.rfind("\n", 0, self._origins[position]) + 1)

    def line_end(self, position: int) -> int:
        end = self._source.find("\n", self._origins[position])
        return bisect_left(self._origins, end) if end >= 0 else self.whole.end

    def starts_line(self, position: int) -> bool:
        return not self.flat[self.line_start(position) : position].strip()

    def sentences(self, span: Span) -> Iterator[Span]:
        start = span.start
        for stop in self.find(
            r"[。;]|如下:|as follows:|(?<!i\.e)(?<!Ltd)(?<!Co)(?<!No)\. (?=[A-Z\d(])", span, ignore_case=False
        ):
            yield Span(start, stop.start())
            start = stop.end()
        yield Span(start, span.end)

    def where(self, position: int) -> str:
        origin = self._origins[position]
        page = bisect_right(self._page_starts, origin)
        line = self._source.count("\n", self._page_starts[page - 1], origin) + 1
        return f"page {page}, line {line}" if len(self._page_starts) > 1 else f"line {line}"

    def words(self, start: int, end: int) -> str:
        """As the circular has them, on one line."""
        last = max(self._origins[end - 1] + 1, self._origins[end]) if end > start else 0
        words = re.sub(r"<sup>.{0,12}?</sup>|<br ?/?>|\\text|[|*{}]", " ", self._source[self._origins[start] : last])
        words = "".join(each if each.isprintable() else " " for each in words)
        return re.sub(rf"(?<={_CHINESE}) (?={_CHINESE})", "", " ".join(words.split()))

    def stated(self, value: Value | None, span: tuple[int, int], why: str = "") -> Stated:
        quote = self.words(*span)
        quote = (
            quote
            if len(quote) <= LONGEST_QUOTE
            else f"{quote[: LONGEST_QUOTE // 2]} ... {quote[-LONGEST_QUOTE // 2 :]}"
        )
        return Stated(value, self.where(span[0]), f"{why}: {quote}" if why else quote)

    def agreed(self, found: Sequence[tuple[Value, tuple[int, int]]]) -> Stated | None:
        """The value of all these statements, which is unknown if they differ. None if there are none."""
        if not found:
            return None
        value, span = found[0]
        for other, there in found:
            if other != value:
                why = f"the circular gives {value} here and {other} at {self.where(there[0])}"
                return Stated(None, self.where(span[0]), why)
        return self.stated(value, span)

    def _replace(self, pattern: str | re.Pattern[str], new: str | Callable[[re.Match[str]], str]) -> None:
        found = re.finditer(pattern, self.flat)
        self._splice((*each.span(), new if isinstance(new, str) else new(each)) for each in found)

    def _splice(self, changes: Iterator[tuple[int, int, str]]) -> None:
        pieces: list[str] = []
        origins: list[int] = []
        done = 0
        for start, end, new in changes:
            pieces += (self.flat[done:start], new)
            origins += self._origins[done:start] + [self._origins[start]] * len(new)
            done = end
        self.flat, self._origins = "".join(pieces) + self.flat[done:], origins + self._origins[done:]

    def _joined_labels(self) -> Iterator[tuple[int, int, str]]:
        """Where a table is laid out in columns, the first line of a cell parts the two lines of its label."""
        for found in re.finditer(r"(?m)^ *(\S+)(?: {2,}|\t)\S.*\n *(?=(\w+))", self.flat):
            for label in _LABELS:
                head = next((label[:n] for n in range(1, len(label)) if found[1].endswith(label[:n].strip())), label)
                tail = label[len(head) :]
                if tail and found[2].startswith(tail.strip()):
                    yield found.end(1), found.end(1), tail
                    yield found.end(), found.end() + len(tail.strip()), ""

    def _join_cut_lines(self) -> None:
        """English is broken between words, unless a program has cut nearly every line to one width."""
        lengths = [len(line) for line in self.flat.split("\n") if line]
        widest = max(lengths, default=0)
        if not self._in_chinese and widest < 500 and lengths.count(widest) >= max(0.45 * len(lengths), 4):
            ends = re.findall(rf"(?m)^.{{{widest - 1}}}(.)\n(.?)", self.flat)
            if any(" " in pair for pair in ends):  # wrapping leaves no space at a line's end
                self._replace(rf"(?<=[^\n]{{{widest}}})\n", "")

    def _join_lines(self) -> None:
        self._replace(r"\n\s*\n", "\n\n")
        self._splice((found.end(2), found.end(), self._joint(found)) for found in _BREAK.finditer(self.flat))

    def _joint(self, found: re.Match[str]) -> str:
        """What a line break stands for. Chinese may be broken anywhere, even inside a figure or a code."""
        before, point, gap, next_point, after, rest = found.groups()
        blank = "\n" in gap
        line = found.string[found.string.rfind("\n", 0, found.end(2)) + 1 : found.end(2)].strip()
        if before[-1:].isdigit() and after[:1].isdigit() and not (before[0].isalpha() and len(before + after) == 3):
            if point == "," and len(after) != 3:
                return " "
            if not next_point and re.match(r"\. |\.?$(?<=\.)| [A-Z][a-z]{2}", rest):  # a numbered item, or a date
                return " "
            if re.match(r"20\d\d ?年", before + after + rest):
                return ""
            # A line of one short figure may be a page's number or a cell of its own.
            alone = re.fullmatch(r"\d{1,2}", line) or (len(after) < 3 and not rest.strip())
            return "" if self._in_chinese and not (blank or alone) else " " if blank else DOUBT
        if before and after and not (point or next_point):
            whole = len(before + after) == 3 or before + after in _WHOLE_WORDS
            return "" if whole and not blank and not rest[:1].islower() and before[0].isalpha() else " "
        return "" if self._in_chinese and not blank else " "

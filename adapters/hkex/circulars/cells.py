"""A value is taken from the table only when the rest of its cell is accounted for."""

import re
from collections.abc import Iterator, Sequence

from exdate.adapters.hkex.circulars import values
from exdate.adapters.hkex.circulars.tables import DAY_LABEL, FIGURE_LABEL, NEXT_ROW, TermsTable
from exdate.adapters.hkex.circulars.text import Span, Text

_MARKS = r"[ ,:()「」\"'、/-]"
_CONDITION = r"(?:subject to|conditional|pending|須|有?待|倘)(?:(?!adjust|chang|調整|改)[^\d().;。])*"
_CONDITION += r"(?:approv|condition|pass|complet|批准|通過|條件|完成)[^\d().;。]{0,60}|conditional|有條件"

# The words that may stand after a value and leave it as it is.
BESIDE_A_DAY = (
    r"(?:mon|tue|wed|thu|fri)[a-z]*\.?|(?:星期|週|周)[一二三四五1-5]"
    r"|tentative(?:ly)?|expected|provisional|預[期計]|暫定|the \"[a-z -]{1,30}\""
    rf"|(?:at )?\d\d?(?:[:.]\d\d)? ?[ap]\.?m\b\.?|(?:Hong Kong|HK) time|香港時間|起(?:生效)?(?![計算第\d])|{_CONDITION}"
)
# An amount before tax is the one that the company declared.
GROSS = r"tax[- ]inclusive|(?:inclusive of|including|before) tax|(?<![不未包])包?含稅|稅前"
OCCASION = r"\bFY ?\d{2,4}\b|\d+(?:st|nd|rd|th) anniversary|\d+[周週]年"
_TO_WHOM = r"whose names appear|register of members|名列|股東名冊|記錄日期?|於"
_FROM_WHAT = (
    r"(?:out of|from) (?:[a-z]+ ){0,4}(?:account|reserves?|profits?|earnings|proceeds(?: of the (?:disposal|sale))?)\b"
    r"|in celebration|to celebrate"
)
_HOW_PAID = (
    r"scrip (?:dividend )?(?:option|alternative)|選擇以股代息|in full (?:up)?on (?:acceptance|application)"
    r"|須?於(?:接納|申請)時(?:繳足|悉數[支繳]付)|(?:non-|fully )?underwritten|(?:stapled )?unit\b"
)
BESIDE_AN_AMOUNT = (
    rf"{_CONDITION}|{GROSS}|{OCCASION}|{_TO_WHOM}|{_FROM_WHAT}|{_HOW_PAID}"
    rf"|{values.DATE}|{values.STOCK}|\b(?:19|20)\d\d(?:年度?|\b)|(?:6|3|9) months"
    r"|\b(?:and|an?|the|of|for|on|in|to|by|at|as|per|each|every|is|be|will|its|with|together|under|cash|held|shares?"
    r"|ordinary|existing|issued?|new|rights|offer|scheme|arrangement|way|basis|H|payable|paid|pay|declared|proposed"
    r"|announced|recommended|company|board|qualifying|(?:share)?holders|financial|year|period|ended|ending|respect"
    r"|record date|cancelled|cancellation|distribution|entitlement)\b"
    r"|現金|股份|新股|普通股|H股|供股|計劃|合資格|股東|持有|方式"
    r"|形式|基準|協議安排|進行|認購|發行|支付|派[發付送]?|宣派|註銷"
    r"|截至|止|年度|以及|[的之及和與並另以按予向每股獲可為將]"
)
# A cell may run on to the next line, where it is told from the next row by how it starts.
_GOES_ON = (
    r"[之以的]?(?:[前後翌]|次[日1]|[上下第]1?個)|[起至或加減扣除惟但另連含]"
    r"|不[含包計]|包[括含]|再|須|(?:已|將|現)?(?:順?延|改|取消)"
    r"|(?:less|plus|minus|net|or|before|after|but|inclu\w+|exclu\w+|subject)\b|(?-i:[a-z])"
)
_A_RATIO = (
    r"\d ?(?::|for|-for-) ?\d{1,3}\b(?! ?[ap]\.?m)"
    r"|(?<![\d.])\d+\.\d+(?! ?[ap]\.?m)|\d ?%|\d股|\d (?:[a-z]+ ){0,3}shares?\b"
)


def rest_of_cell(text: Text, table: TermsTable, rest: Span, harmless: str, names: Sequence[str] = ()) -> Span | None:
    """What follows a value in its cell and may change it. `names` are patterns of more words that do not."""
    known = (rf"{_MARKS}+", *names, harmless)
    at = rest.start
    while ends := [found.end() for each in known if (found := text.at(each, Span(at, rest.end))) and found[0]]:
        at = max(ends)
    label = text.first(f"{NEXT_ROW}|{FIGURE_LABEL}", Span(rest.start, table.span.end))
    stop = text.first(r"[。;]|\.(?!\d)", Span(at, rest.end))
    end = min(rest.end, label.start() if label else rest.end, stop.start() if stop else rest.end)
    words = text.flat[at:end].strip()
    if not words:
        return None
    # A label may start with a company's name, which the table has above it.
    name = re.sub(r"(?i) ?(?:股份|shares?)?的?$", "", words)
    if label and end == label.start() and len(name) > 1 and name in text.flat[table.span.start : rest.start]:
        return None
    before = len(text.flat[:at].rstrip()) - 1
    if text.at(_GOES_ON, Span(at, end)) and not text.at(DAY_LABEL, Span(at, table.span.end)):
        return Span(at, min(end, text.line_end(at)))
    in_lines = text.line_end(table.span.start) < table.rows[0].start and text.starts_line(table.action_label)
    return Span(at, min(end, text.line_end(at))) if in_lines and at < text.line_end(before) else None


def unused_figures(text: Text, table: TermsTable, used: Sequence[tuple[int, int]]) -> Iterator[tuple[Span, bool]]:
    """Each line of the table with an amount, date or ratio that no term took, and whether it is an amount."""
    below = Span(table.rows[0].end, table.span.end)
    days = list(text.find(rf"{DAY_LABEL}[^\d。]{{0,60}}(?:{values.DATE})", below))
    last = max(each[1] for each in (*table.rows, *(day.span() for day in days)))
    prose = text.first(r"。|\.(?: |$)", Span(last, below.end), ignore_case=False)
    known, done = [*table.rows, *used, *(each.span() for each in days)], 0
    end = max(text.line_start(prose.start()), last) if prose else below.end
    for found in text.find(rf"(?P<amount>{values.MONEY})|{values.DATE}|{_A_RATIO}", Span(below.start, end)):
        if found.start() >= done and not any(start <= found.start() < stop for start, stop in known):
            done = max(text.line_end(found.start()), found.end())
            yield Span(text.line_start(found.start()), done), bool(found["amount"])

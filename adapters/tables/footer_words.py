"""How a total, a record count or a remark is worded."""

import re

from exdate.adapters.tables.vocabulary import folded

_TOTAL = re.compile(r"(.* )?(grand |sub-? ?)?totals?([ :].*)?|.*(合計|總計|小計|總數|總額|合共).{0,20}")
_ROWS = r"(?:records?|record\(s\)|rows?|row\(s\)|trades?|transactions?|items?|entries)"
_COUNT = re.compile(
    rf"(?:(?:total )?(?:no\.? of|number of|# of) {_ROWS}|total {_ROWS}|(?:total )?{_ROWS} count"
    r"|records|rows|lines|count|trailer|trl|t|eof"
    r"|總?(?:記錄|紀錄|交易|成交)?總?(?:筆數|條數|數目)|總?(?:記錄|紀錄)總?數)[ :=|]*([0-9][0-9,]{0,11})"
    r"|(?:total:? |(?:showing|displaying) (?:first |[0-9]+ ?(?:to|-) ?)?[0-9]+ of "
    r"|合?共有?|總共|共計)? ?([0-9][0-9,]{0,11}) ?"
    rf"(?:{_ROWS}(?: [a-z]+ed| found| in total)?\.?|[筆條項宗](?:記錄|紀錄|交易)?)"
)
_REMARK = re.compile(
    r"[#*]|[-=_]{3}|//|\(?\d+ (rows?|records?)\b|(end of|generated|printed|exported|prepared|page|source|notes?)\b"
    r"|(eof|end|e\.? ?& ?o\.? ?e\.?|完)$|報告完|[備备]註|註:|第 ?\d+ ?[頁页]|列印|打印"
)
_PAGE = re.compile(r"\bpage ([0-9]{1,6}) ?(?:of|/) ?([0-9]{1,6})\b|第 ?([0-9]{1,6}) ?[頁页]\W*共 ?([0-9]{1,6}) ?[頁页]")


def page_of(text: str) -> tuple[int, int] | None:
    """The page's number, and how many there are."""
    found = _PAGE.search(folded(text))
    return (int(found[1] or found[3]), int(found[2] or found[4])) if found else None


def record_count(text: str) -> int | None:
    """The number in `No. of records: 2`, `(2 rows)` or `共2筆`."""
    found = _COUNT.fullmatch(folded(text).strip("*-=#() "))
    return int((found[1] or found[2]).replace(",", "")) if found else None


def says_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(folded(text)))


def is_remark(text: str) -> bool:
    """A comment, a rule or a report's footer."""
    return bool(_REMARK.match(folded(text)))

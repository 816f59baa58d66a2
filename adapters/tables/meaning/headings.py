"""What a title, a remark or a sheet's name says of the rows."""

import re
from collections.abc import Iterable

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.header import Header
from exdate.adapters.tables.meaning import titles, words
from exdate.adapters.tables.vocabulary import folded
from exdate.domain.inputs.table import BadValue

_CURRENCY = re.compile(
    r"(?:currency|ccy|(?:amounts?|prices?|figures|values) (?:are )?(?:\w+ )?in|貨幣|幣種|幣別|單位)[\s:]*([a-z$]+|\w+)"
)
_DENOMINATED = re.compile(
    r"(?:價格?|金額|數字|數額)[^,;。]{0,4}以(\w{2,4}?)(?:計|為單位|列示|顯示|報價|結算)"
    r"|^\W*(?:all )?(?:denominated )?in (\w+)\W*$"
)
_DEAD_ROWS = re.compile(
    r"\W*(?:status\W*)?(?:(?:cancell?ed|rejected|deleted|void(?:ed)?|busted|unfilled)"
    r"(?: (?:trade|order|deal|fill|transaction)s?)?"
    r"|cancell?ations|(?:open|pending|working) orders)(?: (?:report|list))?\W*"
    r"|\W*(?:狀態\W*)?(?:已?(?:取消|撤銷|撤單|刪除|作廢|拒絕)|未成交)的?(?:交易|成交|訂單|委託)?(?:記錄|紀錄|報表)?\W*"
)

_SCALE = re.compile(
    r"(?:amounts?|prices?|figures|values|quantities) (?:are )?(?:\w+ )?in "
    r"(?:hk\S* ?)?(?:cents|thousands|millions|['’]?000)"
    r"|單位[\s:]*(?:港幣)?[千萬仙分]"
)
_CUT_SHORT = re.compile(
    r"(?<!not )\btruncated\b(?!.*\b(?:decimal|places|cents?)\b)"
    r"|\b(?:only (?:the )?|limited to (?:the )?)first [0-9]|[只僅仅][顯显]示前"
)
# `T2 was cancelled`, `trade 1002 void`.
_NAMES_A_DEAD_ROW = re.compile(
    r"(?:\b[a-z]+-?[0-9]+|\b(?:trade|deal) (?:no\.? ?|#)?[0-9]+) ?(?:is |was |has been )?"
    r"(?:cancell?ed|void(?:ed)?|busted|已(?:取消|撤銷|作廢))"
)
_ORDERS = re.compile(
    r"(?:all |today'?s )?orders?(?: (?:book|history|list|log))?|(?:今日|當日)?(?:委託|[訂订]單)(?:記錄|紀錄)?"
)
_FILLS = re.compile(r"\b(?:fills?|trades?|executions?|deals?)\b|(?<!未)成交")


def lists_orders(sheet: str, sheets: Iterable[str]) -> bool:
    """Beside a sheet of fills, one of orders holds the same trades again."""
    others = (name for name in sheets if not heads_dead_rows(name))
    return bool(_ORDERS.fullmatch(folded(sheet))) and any(_FILLS.search(folded(name)) for name in others)


def heads_dead_rows(text: str) -> bool:
    return bool(_DEAD_ROWS.fullmatch(folded(text)))


def names_dead_rows(file: str) -> bool:
    """`cancelled_trades_0318.csv`. One word alone may be no more than the file's topic."""
    stem = re.sub(r"\.\w+]?$", "", re.split(r"[/\\[]", file)[-1], count=1)
    name = " ".join(re.split(r"[\W\d_]+", stem)).strip()
    is_file = not file.endswith("]") or bool(re.search(r"\.\w+]$", file))  # a sheet is skipped by its name
    return is_file and (" " in name or (len(name) > 3 and not name.isascii())) and heads_dead_rows(name)


def _shows_no_fills(header: Header) -> bool:
    telling = any(titles.Title(cell).has(titles.STATUS | titles.FILL - {"trade"}) for cell in header.cells)
    return "side" in header.kind.table.required and not telling


def heading_fault(text: str, header: Header, *, above_rows: bool) -> BadValue | None:
    if above_rows and heads_dead_rows(text):
        advice = "remove those rows, or if they count, remove this line"
        return BadValue(f"{quoted(text)} says that the rows below it do not count; {advice}", name="unclear_rows")
    if above_rows and _ORDERS.fullmatch(folded(text)) and _shows_no_fills(header):
        advice = "export the fills instead, or if each row was filled in full at its price, remove this line"
        return BadValue(f"{quoted(text)} says that the rows are orders, not fills; {advice}", name="unclear_rows")
    if _SCALE.search(plain := folded(text)):
        return BadValue(
            f"{quoted(text)} scales the figures; write them in full, and remove this line", name="unclear_rows"
        )
    if _CUT_SHORT.search(plain):
        advice = "export it again, or if no row is missing, remove this line"
        return BadValue(f"{quoted(text)} says that rows are missing; {advice}", name="cut_off")
    if "id" in header.found and _NAMES_A_DEAD_ROW.search(plain):
        advice = "remove that row if it is here, and then this line"
        return BadValue(f"{quoted(text)} says that a row does not count; {advice}", name="unclear_rows")
    # A currency outside the rows is that of them all, unless a column gives each row's.
    found = _DENOMINATED.search(plain) or _CURRENCY.search(plain)
    currency = found[found.lastindex or 0] if found else ""
    by_row = any(titles.Title(cell).has(titles.CURRENCY) for cell in header.cells)
    if currency in words.OTHER_CURRENCIES and not by_row and not re.search(r"base|reporting", plain):
        cause = f"the table is in {quoted(currency.upper())}, and the ledger keeps Hong Kong dollars alone"
        return BadValue(f"{cause}; if its figures are in Hong Kong dollars, remove this line", name="other_currency")
    return None

"""Finds each action's table of terms, and the part of the circular that belongs to it."""

import re
from dataclasses import dataclass, replace

from exdate.adapters.hkex.circulars import values
from exdate.adapters.hkex.circulars.text import DOUBT, Span, Text
from exdate.domain.actions import Action
from exdate.domain.actions.drafts import Stated
from exdate.domain.actions.wording import ORDINARY
from exdate.domain.market.series import Product

LONGEST_ROW = 400
LONGEST_TABLE = 900
MOST_TABLES = 20
ABSENT = Stated(None, "", "the circular does not give it in words that exdate knows")

CODE = rf"(?<![A-Za-z0-9$])(?!AC[MPS]|AEP|HKD|RMB|USD|CNY|TB[ACD]|IPO)[A-Z][A-Z0-9]{{2}}(?![A-Za-z0-9{DOUBT}]|/\d)"
LATER = (
    r"[^\d。]{0,6}(?:稍後|另行|有?待|容後|未定)"
    r"|to be (?:announced|confirmed|determined|advised|fixed)|TB[ACD]\b|not yet"
)

_UNDERLYING = rf"正股名稱|underlying stock(?: name)?|(?:公司名稱|company(?: name)?)(?= ?\({values.STOCK_LABEL}\))"
_CODES = r"HKATS ?(?:交易)?(?:代號|代碼|編號|(?:trading )?(?:code|symbol)(?:s|\(s\))?)"
_ACTION = (
    rf"(?:公司行動(?:事宜|事項)?|corporate actions?(?: event)?)"
    rf"(?!事|s| event|[ :]*(?:的?生效|effective|{values.DATE}))[ :]*"
)
FIGURE_LABEL = (
    r"權益比[例率]|(?:供股|認購|註銷)價|entitlement ratio|(?:rights issue|subscription|cancellation|offer) price"
    rf"|{ORDINARY}[ :]*(?:每股)?{values.MONEY}"
)
DAY_LABEL = (
    r"(?:除[淨權息]{1,3}日|生效日|上市日|最後(?:交易|買賣)日|記錄日"
    r"|\bex[- ]?(?:[a-z]+ )?(?:date|day)|(?:effective|listing|record) (?:date|day)"
    r"|last (?:trading|dealing|day of))"
)
_OF_A_TABLE = rf"{_CODES}|{values.STOCK_LABEL}|\(\d{{1,5}}\)"
_CODES_CELL = rf"(?:{CODE}|[ :,&/及、和]|and\b|\([^()]*\))*"
NEXT_ROW = rf"{_CODES}|{DAY_LABEL}(?:期|[a-z ()&'.]{{0,50}}?)[ :]*(?:{values.DATE}|{LATER}|\d)"
_AFTER_TABLE = (
    r"有關.{0,30}(?:公告|詳)|交易安排|調整(?:程序|項目)"
    r"|(?:for )?(?:further )?details|please refer|trading arrangement|adjustment (?:procedure|term)"
)
_PRODUCTS: dict[Product, str] = {
    "future": r"期貨(?!交易所|結算)|\bfutures(?! exchange| clearing)",
    "option": r"期權(?!結算)|\boptions?\b(?! clearing| exchange)",
}


@dataclass
class TermsTable:
    span: Span
    section: Span  # from the table to the next one
    rows: list[Span]  # "Corporate Action", and later ones with a figure, such as "Entitlement Ratio"
    action_label: int  # where "Corporate Action" starts
    codes_row: Span
    underlying: Stated
    company: Stated | None
    names: list[str]  # the company's, long and short
    codes: list[str]
    products: list[Product]
    alone: bool = False  # the circular has no other table
    shares_section: bool = False  # with other tables, so that `section` is cut down to the table


def tables_in(text: Text) -> list[TermsTable]:
    heads = []
    labels = list(text.find(_UNDERLYING))
    for label, following in zip(labels, [*labels[1:], None], strict=False):
        reach = Span(label.end(), min(label.end() + LONGEST_ROW, following.start() if following else text.whole.end))
        action = text.first(_ACTION, reach)
        between = Span(label.end(), action.start() if action else label.end())
        if action and text.first(_OF_A_TABLE, between) and not text.first("。", between):
            heads.append((label, action))
    ends = [*(label.start() for label, _ in heads[1:]), text.whole.end]
    tables = [_table(text, label, action, end) for (label, action), end in zip(heads[:MOST_TABLES], ends, strict=False)]
    return [replace(table, alone=len(tables) == 1) for table in tables]


def products_in(text: Text, span: Span) -> list[Product]:
    return [product for product, words in _PRODUCTS.items() if text.first(words, span)]


def _table(text: Text, label: re.Match[str], action: re.Match[str], end: int) -> TermsTable:
    def until(pattern: str, start: int, limit: int) -> Span:
        found = text.first(pattern, Span(start, limit))
        return Span(start, found.start() if found else limit)

    span = Span(label.start(), until(_AFTER_TABLE, action.end(), min(action.end() + LONGEST_TABLE, end)).end)
    rows = [until(NEXT_ROW, action.end(), min(action.end() + LONGEST_ROW, span.end))]
    while figure := text.first(FIGURE_LABEL, Span(rows[-1].end, span.end)):
        rows.append(until(NEXT_ROW, figure.start(), min(figure.end() + LONGEST_ROW, span.end)))
    codes = text.first(_CODES, span)
    codes_row = until(f"{_ACTION}|{NEXT_ROW}", codes.end(), span.end) if codes else Span(0, 0)
    # A label that stands halfway down its cell comes out after the first of the cell's lines.
    listed = text.first(_CODES_CELL, codes_row, ignore_case=False)
    above = Span(listed.end() if listed and codes_row.end == action.start() else action.start(), action.start())
    if any(text.first(kind.named.words, above) for kind in Action.kinds.values() if "new_size" not in kind.own_terms):
        rows[0], codes_row = Span(above.start, rows[0].end), Span(codes_row.start, above.start)
    cell = until(_CODES, label.end(), action.start())
    stocks = text.find(rf"(?:\(|{values.STOCK_LABEL}\)?[ :]*)0*([1-9]\d{{0,4}})(?:[. ]HK)?(?=\)| ?$| ?[(,])", cell)
    underlying = text.agreed([(found[1].zfill(5), (label.start(), cell.end)) for found in stocks])
    company, names = _names(text, cell)
    # "The underlying stock of the stock futures contract" stands just before the label in Chinese.
    products = products_in(text, Span(max(label.start() - 16, 0), label.start())) if not label[0].isascii() else []
    return TermsTable(
        span=span,
        section=Span(label.start(), end),
        rows=rows,
        action_label=action.start(),
        codes_row=codes_row,
        underlying=underlying or text.stated(None, (label.start(), cell.end), "the row gives no stock code"),
        company=company,
        names=names,
        codes=list(dict.fromkeys(found[0] for found in text.find(CODE, codes_row, ignore_case=False))),
        products=products or products_in(text, Span(label.start(), end)) or products_in(text, text.whole),
    )


def _names(text: Text, cell: Span) -> tuple[Stated | None, list[str]]:
    label = rf"\(?{values.STOCK_LABEL}\)?"
    lead = text.first(rf"(?: ?of (?:the )?stock (?:futures|options?)(?: contracts?)?)?[ :]*(?:{label})?[ :]*", cell)
    start = lead.end() if lead else cell.start
    stop = text.first(rf" ?(?:\(?(?:the )?[「\"]|\(\d|{label})| ?$", Span(start, cell.end))
    end = stop.start() if stop else start
    if not 0 < end - start <= 100:
        return None, []
    name = text.flat[start:end]
    short = text.find(rf"{re.escape(name)} ?(?:\([^()「\"]{{1,20}}\) ?)?\(?(?:the )?[「\"]([^」\"]{{1,40}})[」\"]")
    bare = re.sub(r"(?i)(?:股份|控股)?有限公司$|(?: (?:holdings?|group|company|co\.?,?|limited|ltd\.?))+$", "", name)
    names = [name, *(found[1] for found in short), bare]
    company = Stated(text.words(start, end), text.where(start))
    return company, [each for each in dict.fromkeys(names) if each]


def other_stock(text: Text, table: TermsTable, tables: list[TermsTable]) -> Stated:
    """The one other company that the action's rows name: by its stock code, or by a name whose code is elsewhere."""

    def code_in(found: re.Match[str]) -> str:
        return next(each for each in reversed(found.groups()) if each).zfill(5)

    named = [(name, str(each.underlying.value)) for each in tables if each.underlying.value for name in each.names]
    short = r"[「\"]([^「」\"]{1,40})[」\"]"
    named += ((found[1], code_in(found)) for found in text.find(rf"{short}\)?[ ,;(]{{0,3}}?{values.STOCK}"))
    for found in text.find(rf"{values.STOCK}\)? ?\(?(?:the )?{short}"):
        named.append((found[3], (found[1] or found[2]).zfill(5)))

    stocks = [
        (code_in(found), found.span()) for found in text.find(values.STOCK, Span(table.rows[0].start, table.span.end))
    ]
    # "Kite" may be one company, and "Tin Kite" this one.
    own = [each.span() for name in table.names for each in text.find(re.escape(name), *table.rows)]
    for name, code in dict.fromkeys(named):
        # A name may be the start of another company's.
        whole = (
            rf"(?<![a-z]){re.escape(name)}(?=股|[的之,()]|分拆|新股|H股| ?$"
            r"| (?:new |H |ordinary )?shares?\b| \(|'s| and | by )"
        )
        spans = (found.span() for found in text.find(whole, *table.rows))
        stocks += ((code, (a, b)) for a, b in spans if not any(start <= a and b <= end for start, end in own))
    others = [(code, span) for code, span in stocks if code != table.underlying.value and int(code)]
    return (text.agreed(others) if table.underlying.value else None) or Stated(
        None, "", "the circular does not give this stock code"
    )

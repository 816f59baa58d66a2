"""Finds where a circular's sentences take back what its table says."""

from collections.abc import Collection, Iterator

from exdate.adapters.hkex.circulars import values
from exdate.adapters.hkex.circulars.tables import CODE, TermsTable
from exdate.adapters.hkex.circulars.text import Span, Text
from exdate.domain.actions.drafts import Value
from exdate.domain.actions.wording import ORDINARY

_CHANGED = (
    r"\b(?:postpone|defer|delay|reschedul|chang|revis|amend|correct|increas|rais|reduc|decreas|lower|supersed|replac"
    r"|advanc|doubl|halv|updat|alter|vari)r?e?d\b|\b(?:brought forward|put back|cut|no longer|instead)\b"
    r"|[延改]|修[訂正]|更正|變更|提[前早高]|押後|推[遲後]|增[加至]|[上下]調|調[高低升]|減[少至]|降[低至]|取代"
)
_CHANGE_OF = (
    r"(?:\b(?:postponement|deferral|change|revision|amendment|increase|reduction) (?:of|in|to)"
    r"|\b(?:original|previous|former|old)(?:ly)?(?: scheduled| announced)?) (?:the )?$|原[定訂來先有]?的?$"
)
_SUPPOSED = (
    r"\b(?:if|should|unless|in case|in the event|whether|might|could)\b"
    r"|(?-i:\bmay\b)|[倘若]|如(?![下上期])|即使|可能[會被有]|或[有會]|可予|假[設使]"
)
_DENIED = (
    r"(?:\b(?:not|cannot|never|no)|n't) (?:(?:be|been|yet) )*$"
    r"|(?:不[會可得能予作]?|並?[無未]|沒有)(?:被|作出?|有)?(?:任何)?[更順]?$"
)
# The words after a mention show that it only describes something else.
_DESCRIBES = r" (?:polic(?:y|ies)|forecasts?|yields?|margin|trading hours)\b|的?(?:政策|預測|按金|交易時間)"
_POINT_OF_TIME = (
    r"(?:\b(?:on|from|before|after|until|to|including|following|preceding|between|and) (?:the )?|[於由自在從至到])$"
)
_OF_A_MONTH = r"(?:合約|月份?|期貨|期權)的?$|(?:contract|month|series)(?:'s?)? $"
_RELATES = (
    r"[前後由起及與和的當:()]|合約|月份|代碼"
    r"|\b(?:before|after|from|until|through|up to|onwards?|and|contracts?|months?|series|symbol|announce\w+|dated)\b"
)
_FIGURES = (
    r"股息|派息|代價|權益比|(?:供股|認購|註銷|要約)價|dividend|consideration"
    r"|(?:entitlement|exchange) ratio|(?:subscription|issue|cancellation|offer) price"
)
_ANOTHER_SUM = rf"{ORDINARY}|收市|行使|市價|費|clos(?:e|ing)|exercise|market|\bfees?\b|total|aggregate|總|合共"
_SIZE = r"合約(?:乘數|股數)|每手|買賣單位|代碼|board lot|multiplier|contract size|symbol"
_A_DAY = r"\bex-|除[淨權息]|生效|effective|listing|上市|記錄|record|payment|派付日"
_HISTORY = r"曾|去年|\b(?:was|were|last year|previous(?:ly)?)\b"

_THE_ACTION = r"調整|公司行動|建議|方案|派息|分派|adjustments?|corporate action|proposal|scheme|distribution"
_OTHER_THINGS = r"盤|指示|股份|上市|備兌|\b(?:orders?|shares?|listing|cover|positions?|series|contracts?)\b"
_IS_OFF = (
    r"(?:is|are|was|been|be|has|have)(?: now| hereby| therefore)? "
    r"(?:cancell?ed|withdrawn|called off|terminated|abandoned|lapsed|revoked|rescinded|voted down|rejected)"
    r"|(?:not|no longer) (?:be (?:made|carried out|implemented|effected|paid)|proceed|go ahead|take (?:place|effect))"
    r"|取消|撤[回銷]|終止|告?失效|作廢|擱置|否決|不[會再予](?:進行|作出|實施|生效)"
)
_CALLS_OFF = (
    r"(?:取消|撤[回銷]|終止|擱置|不[會再予](?:進行|作出))(?:有關|是次|上述|以下|該|其|派發|資本|合約|任何)*$"
    r"|\b(?:cancell?ed|withdrawn|withdrew|called off|abandoned|(?:cancellation|withdrawal) of|not proceed with)"
    r" (?:(?:the|its|this|proposed|capital) )*$"
)
# A rule on when HKEX adjusts is no news of this action.
_A_RULE = r"\b(?:when|where|otherwise|ratio|AR)\b|否則|比率|當[^。]*時"
_NONE_MADE = r"\bno (?:capital )?adjustments? (?:will|is to|shall) be made(?! (?:for|to|in respect|on account|as|when))"


def _mentions(text: Text, table: TermsTable, name: str) -> Iterator[tuple[Span, Span, Span]]:
    """The words before each mention, the mention, and the words after it. What is only supposed is left out."""
    for sentence in text.sentences(text.whole if table.alone else table.section):
        for found in text.find(name, sentence):
            reach = 100 if found[0].isascii() else 40
            before = Span(max(sentence.start, found.start() - reach), found.start())
            after = Span(found.end(), min(sentence.end, found.end() + reach))
            if not text.first(_SUPPOSED, before, after) and not text.at(_DESCRIBES, after):
                yield before, Span(*found.span()), after


def _changed(text: Text, before: Span, mention: Span, after: Span) -> bool:
    near = 40 if text.flat[mention.start].isascii() else 8
    clause = text.at(r"(?:[^,]|,\d)*", after)
    end = min(clause.end() if clause else after.end, after.start + 2 * near)
    lead = text.first(rf"(?:{_CHANGED})(?: the| its|了|其)? ?(?:[a-z]+ )?$|{_CHANGE_OF}", before)
    changes = [*filter(None, [lead]), *text.find(_CHANGED, Span(after.start, end))]
    return any(not _is_denied(text, each.start()) for each in changes)


def _is_denied(text: Text, verb: int) -> bool:
    return bool(text.first(_DENIED, Span(max(verb - 20, 0), verb)))


def _comes_to(text: Text, after: Span, figure: str) -> str | None:
    found = text.first(rf"(?:\bto |[至為到](?:每股)?)(?P<new>{figure})", after)
    return found["new"] if found else None


def revised_day(text: Text, table: TermsTable, label: str, day: Value) -> Span | None:
    """Words that change this day, or that give another for it."""
    for before, mention, after in _mentions(text, table, label):
        if text.first(_OF_A_MONTH, before):
            continue
        said, new = (
            Span(max(before.start, text.line_start(mention.start)), after.end),
            _comes_to(text, after, values.DATE),
        )
        if text.first(_POINT_OF_TIME, before) and not text.first(_CHANGE_OF, before):
            continue
        in_a_row = text.at(rf"[ :]*(?:{values.DATE})", after) and table.span.start < mention.start < table.span.end
        if _changed(text, before, mention, Span(after.start, after.start) if in_a_row else after):
            if not (new and values.day(new) == day) and not _is_new_row(text, before):
                return said
        elif mention.start >= table.span.end and _is_another_day(text, after, day):
            return said
    return None


def _is_another_day(text: Text, after: Span, day: Value) -> bool:
    other = text.at(rf"([^\d,]{{0,60}}?)({values.DATE})", after)
    return bool(other and values.day(other[2]) != day and not text.first(_RELATES, Span(*other.span(1))))


def _is_new_row(text: Text, before: Span) -> bool:
    """A row such as "Revised ex-date" has the day that now holds."""
    return bool(text.first(r"(?<!has )(?<!have )\b(?:revised|amended|updated) $|經?(?:修訂|更改)後?的?$", before))


def revised_figure(text: Text, table: TermsTable, kinds: str, amounts: Collection[Value | None]) -> Span | None:
    """Words that change the action's figures, or that give it an amount which is none of `amounts`."""
    for before, mention, words in _mentions(text, table, "|".join(filter(None, (kinds, _FIGURES)))):
        after = Span(words.start, min(words.end, table.span.start)) if mention.start < table.span.start else words
        in_a_row = any(start <= mention.start < end for start, end in table.rows)
        if in_a_row or text.first(_A_DAY, Span(max(mention.start - 3, 0), after.start + 12)):
            continue
        if _changed(text, before, mention, after):
            new = _comes_to(text, after, values.MONEY)
            differs = values.number(new) not in amounts if new else not text.first(_SIZE, mention, after)
        else:
            differs = any(amounts) and _is_another_amount(text, before, mention, after, amounts)
        if differs:
            return Span(max(before.start, text.line_start(mention.start)), after.end)
    return None


def _is_another_amount(text: Text, before: Span, mention: Span, after: Span, amounts: Collection[Value | None]) -> bool:
    other = text.at(rf"[^\d,]{{0,50}}?({values.MONEY})", after)
    if not other or values.number(other[1]) in amounts:
        return False
    if text.at(r" (?:per|a) contract", Span(other.end(), after.end)) or "每张" in other[0]:
        return False
    # A footnote tells how an older code came by its size.
    older = text.first(CODE, before, ignore_case=False) and text.first(values.DATE, before, after)
    around = Span(max(mention.start - 16, 0), other.start(1))
    return not (older or text.first(_HISTORY, before, after) or text.first(_ANOTHER_SUM, around))


def called_off(text: Text, table: TermsTable, kinds: str) -> Span | None:
    """Words that say the action, or the adjustment for it, will not happen."""
    for before, mention, after in _mentions(text, table, "|".join(filter(None, (kinds, _THE_ACTION)))):
        near = 50 if text.flat[mention.start].isascii() else 10
        verb = text.at(rf"([^,]{{0,{near}}}?)(?:{_IS_OFF})", after)
        said = Span(max(before.start, text.line_start(mention.start)), verb.end() if verb else mention.end)
        if text.first(ORDINARY, Span(mention.start - near // 2, said.end)) or text.first(_A_RULE, before, after):
            continue
        verbs = [verb.end(1)] if verb and not text.first(_OTHER_THINGS, Span(*verb.span(1))) else []
        verbs += (each.start() for each in text.find(_CALLS_OFF, before))
        is_off = any(not _is_denied(text, each) for each in verbs)
        if is_off and not text.at(rf" ?(?:{_OTHER_THINGS})", after):
            return said
        if none := text.first(_NONE_MADE, Span(max(mention.start - 11, 0), after.end)):
            return Span(*none.span())
    return None

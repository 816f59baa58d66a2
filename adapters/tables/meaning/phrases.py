"""What a cell of several words says of its row."""

import re
from collections.abc import Set

from exdate.adapters.tables.meaning import words
from exdate.adapters.tables.vocabulary import folded, word

_ENDED = r"cancell?ed|cxl'?d|void(?:ed)?|deleted|rejected|busted"
_ENDED_IN_CHINESE = "取消|撤銷|撤單|刪除|作廢|拒絕"
_DEAD_STATUS = re.compile(rf"^(?:{_ENDED})\b|\b(?:{_ENDED})$|^[已被](?:{_ENDED_IN_CHINESE})|(?:{_ENDED_IN_CHINESE})$")
# `Partly filled, rest cancelled`, `Cancel rejected`, `Not cancelled`.
_QUALIFIED = re.compile(
    r"\b(?:part|fill|exec|done|pend|request|rest\b|remain|balance|not\b|amend|modif|replac|cancel\b|cancell?ation|cxl\b)"
    r"|部|待|未|不|改|餘|成交|失敗|撤單被"
)
_IS_SOMETHING_ELSE = re.compile(r"\b(?:not|no|un\w+|part\w*|pend\w*|await\w*|order)\b|部|待|未|不")
_DEAD_REMARK = re.compile(
    r"[\W_]*(?:(?:this )?(?:trade|deal|row|entry|fill|order) (?:is |was |has been )?)?"
    rf"(?:(?:{_ENDED}|cxl|reversed|reversal|dup|dupe|duplicated?"
    r"|(?:entered|booked|keyed) in error|do not (?:book|load|use))"
    r"(?: *[^\w ].*| (?:by|on|at|per|due|trade|in error|as|of)\b.*| *)"
    rf"|(?:[此本該這]筆?(?:單|交易)?)?(?:已經?(?:{_ENDED_IN_CHINESE}|沖銷).*"
    rf"|(?:{_ENDED_IN_CHINESE}|錯單|錯盤|重複)(?:\W.*)?))"
)
# `wrong account, cancelled`, but not `rest of the order: cancelled`.
_DEAD_AT_LAST = re.compile(rf"(?:[,;:]| -) *(?:{_ENDED}|已?(?:{_ENDED_IN_CHINESE}))\W*$")
_OF_A_PART = re.compile(r"\b(?:order|rest|remain\w*|balance|part\w*)\b|[部餘]|委託")
_STEMS = (
    "cancel",
    "cxl",
    "void",
    "delet",
    "reject",
    "bust",
    "revers",
    "dup",
    "error",
    "do not",
    *"消銷销單单除廢废絕绝複复錯错",
)


def is_dead_status(cell: str) -> bool:
    """`Cancelled by user`, `Cancelled 已取消`."""
    plain = folded(cell)
    return word(cell) in words.DEAD_STATUS or bool(_DEAD_STATUS.search(plain) and not _QUALIFIED.search(plain))


def is_among(cell: str, known: Set[str]) -> bool:
    """Also in two languages, or with a detail after it: `Filled (manual)`."""
    if word(cell) in known:
        return True
    first, *rest = re.split(r"[-(/,:]|(?<=[a-z]) ?(?=[^ -~])|(?<=[^ -~]) ?(?=[a-z])| (?=(?:by|at|via)\b)", folded(cell))
    return word(first) in known and not _IS_SOMETHING_ELSE.search(" ".join(rest))


def calls_it_dead(remark: str) -> bool:
    """Of its own row, as opposed to `replaces a cancelled order`."""
    plain = folded(remark)
    return bool(_DEAD_REMARK.fullmatch(plain) or (_DEAD_AT_LAST.search(plain) and not _OF_A_PART.search(plain)))


def worth_reading(remarks: Set[str]) -> Set[str]:
    """A column may have as many remarks as rows, and is passed over in one search."""
    text = "\n".join(remarks).lower()
    stems = [stem for stem in _STEMS if stem in text]
    return {remark for stem in stems for remark in remarks if stem in remark.lower()}

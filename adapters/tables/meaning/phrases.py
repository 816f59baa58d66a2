"""What a cell of several words says of its row."""

import re
from collections.abc import Sequence, Set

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
# A whole remark, or its first clause: `client cancelled`, `pls ignore`, `請勿入帳`.
_DISOWNING = re.compile(
    r"[\W_]*(?:"
    rf"(?:(?:this|it|client|customer|exchange|broker|hkex|user|system) )?(?:(?:is|was|has|has been|to be) )?"
    rf"(?:{_ENDED}|canceld|canx)"
    r"|(?:(?:please|pls|to) )?(?:cancel|delete|ignore|disregard)(?: (?:it|this))?(?: (?:row|line|trade|deal|entry))?"
    r"|(?:order |trade )?(?:not|never) (?:executed|filled|done|traded)|(?:test|dummy|error) (?:trade|deal|row|entry)"
    rf"|(?:客戶|客人|交易所|系統|交易|成交)?已?被?(?:{_ENDED_IN_CHINESE})(?:交易|成交|此單)?"
    r"|(?:請?勿|不要|不用|毋須)入帳|請?忽略|(?:未能?|沒有|不)成交|測試(?:單|交易)"
    r") *(?:[^\w ].*)?"
)
_DEAD_ID = re.compile(r"(?:^|[ (\[])(?:cancell?ed|void(?:ed)?|cxl'?d|deleted)(?:$|[ )\]])|已(?:取消|撤銷|刪除)|作廢")
_WITHDRAWAL = re.compile(
    r"^\W*(?:(?:cash|funds?|client|customer|margin|cheque|bank)[ _-]?)?(?:withdraw(?:als?|n)?\b|cash[ _-]?out\b)"
    r"|^\W*(?:debit\W*$|(?:paid|payment) (?:out|to client)\b)|提款|提取|取款|出金"
)
_UNDONE = re.compile(r"revers|return|refund|reject|cancel|fail|bounce|\bfrom\b|退|沖|取消|撤|失敗|存入")
_NOT_DONE = re.compile(r"(?:not|un|未能?|不|沒有)(.+)")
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
    "not ",
    "never",
    "canx",
    "ignore",
    "disregard",
    "test ",
    "dummy",
    "成交",
    *"消銷销單单除廢废絕绝複复錯错帳賬账略試试",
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
    if _DEAD_REMARK.fullmatch(plain):
        return True
    at_first = _DISOWNING.fullmatch(plain) and not _OF_A_PART.search(plain.removeprefix("order "))
    return bool(at_first or (_DEAD_AT_LAST.search(plain) and not _OF_A_PART.search(plain)))


def says_withdrawal(note: str) -> bool:
    """`Withdrawal by cheque`, but not `Withdrawal returned`."""
    plain = folded(note)
    return bool(_WITHDRAWAL.search(plain) and not _UNDONE.search(plain))


def says_not_done(status: str) -> bool:
    """`Not done`, `Unsuccessful`, `未執行`. A trade that is not yet settled has been done."""
    found = _NOT_DONE.fullmatch(word(status))
    return bool(found and found[1] in words.DONE)


def marked_dead(ids: Sequence[str]) -> list[int]:
    """The places of ids such as `T2 (cancelled)`. All are passed over in one search."""
    text = "".join(ids).encode(errors="replace").lower()
    if text.isascii() and not any(
        stem[:1] in text and stem in text for stem in (b"cancel", b"void", b"cxl", b"deleted")
    ):
        return []
    return [n for n, key in enumerate(ids) if _DEAD_ID.search(folded(key))]


def worth_reading(remarks: Set[str]) -> Set[str]:
    """A column may have as many remarks as rows, and is passed over in one search."""
    text = "\n".join(remarks).lower()
    stems = [stem for stem in _STEMS if stem in text]
    return {remark for stem in stems for remark in remarks if stem in remark.lower()}

"""Rewrites amounts so that those in Hong Kong dollars say so. Patterns are in Simplified characters."""

import re
from collections.abc import Callable, Iterator

_FIGURE = r"\d[\d,]*(?:\.\d+)?"
_ANOTHER = (
    r"(?i:RMB|CNY|CNH|renminbi|yuan)|\b(?:USD|GBP|EUR|SGD)|\bU\.?S\.? ?(?:\$|cent|dollar)|[£€¥]|人民币|[美欧日澳]元"
)
_FOREIGN = rf"(?:(?:RMB|USD|US\$|人民币) ?{_FIGURE}元?|{_FIGURE}(?:美元|元?人民币))"
_OURS = rf"(?:(?:HK\$|HKD ?|港币){_FIGURE}元?|{_FIGURE}港元)"
_A_SHARE = r"(?: per (?:[A-Za-z]+ )?[Ss]hare)"
_THAT_IS = r" ?\((?:(?:or |being )?equivalent to |i\.e\.,? |相[等当]于|折合|即)(?:每股)?"
# Text that was converted from a PDF may have its formulas between dollar signs, as LaTeX does.
_FORMULA = r"(?<![A-Za-z])\$(?=[^$]{0,120}[=×/][^$]{0,120}(?<! )\$(?![\dA-Z]))"
_DIGITS = "一二三四五六七八九"
_IN_COINS = (  # 一元二角五分, 一元零五分 or 港币八角, with some of the numerals made figures
    rf"(?:(?<![\d.])(?P<dollars>\d+)港元|(?<=港币))"
    rf"(?:(?P<dimes>[\d{_DIGITS}])[角毫]|零(?=.分))(?:(?P<cents>[\d{_DIGITS}])分(?![别之派]))?(?![\d{_DIGITS}半])"
)

Rewrite = tuple[str, str | Callable[[re.Match[str]], str]]


def rewrites(text: str) -> Iterator[Rewrite]:
    """In order. They leave one figure for each amount."""
    yield _FORMULA, ""
    yield rf"\bHK ?({_FIGURE}) cents?\b", lambda found: f"{found[1]} HK cents"
    # HKEX writes a bare $ or 元 for Hong Kong dollars. Beside another currency, it could be either.
    if not re.search(_ANOTHER, text, re.ASCII):
        yield r"(?<![A-Za-z])(?<![A-Z]{2} )\$ ?(?=\d)", "HK$"
        yield r"(?<=\d)元(?!港币)", "港元"
        yield r"(?<=\d )cents?\b", "HK cents"
    yield r"(?<![A-Za-z])\$", ""
    yield _IN_COINS, _as_a_decimal
    yield (
        rf"{_FOREIGN}({_A_SHARE})?(?:{_THAT_IS}| ?\()({_OURS})({_A_SHARE})?\)",
        lambda found: found[2] + (found[1] or found[3] or ""),
    )
    yield rf"({_OURS}{_A_SHARE}?) ?\({_FOREIGN}{_A_SHARE}?\)", lambda found: found[1]
    yield rf"{_THAT_IS}(?:approximately |约)?{_FOREIGN}{_A_SHARE}?\)", ""


def _as_a_decimal(found: re.Match[str]) -> str:
    places = (found["dimes"] or "0") + (found["cents"] or "")
    return f"{found['dollars'] or 0}.{places.translate(str.maketrans(_DIGITS, '123456789'))}港元"

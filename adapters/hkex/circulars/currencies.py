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
    yield (
        r"(?<![\d.])(\d+)港元(\d)[角毫](?![\d一二三四五六七八九半])",
        lambda found: f"{found[1]}.{found[2]}港元",
    )
    yield (
        rf"{_FOREIGN}({_A_SHARE})?(?:{_THAT_IS}| ?\()({_OURS})({_A_SHARE})?\)",
        lambda found: found[2] + (found[1] or found[3] or ""),
    )
    yield rf"({_OURS}{_A_SHARE}?) ?\({_FOREIGN}{_A_SHARE}?\)", lambda found: found[1]
    yield rf"{_THAT_IS}(?:approximately |约)?{_FOREIGN}{_A_SHARE}?\)", ""

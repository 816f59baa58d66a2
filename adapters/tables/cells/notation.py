"""Numbers as people and spreadsheets write them. Each parser raises ValueError with the cause."""

import re
from decimal import Decimal
from typing import Literal

from exdate.adapters.files.findings import quoted
from exdate.domain.inputs.table import BadValue

DecimalMark = Literal[".", ","]

# Not NFKC, which would read the footnote mark in 12² as a digit.
_NARROW = {
    **{wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)},
    **dict.fromkeys(map(ord, "\u3000\u00a0\u202f\u2009"), ord(" ")),
    **dict.fromkeys(map(ord, "\u2212\u2010\u2011\u2013\u2014"), ord("-")),
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f")),
    0x2019: ord("'"),
}

_CURRENCY = re.compile(r"HK ?\$|HKD|\$|港[元幣币]|元")
_OTHER_CURRENCY = re.compile(r"US ?\$|USD|CN[YH]|RMB|EUR|GBP|JPY|SGD|AUD|TWD|[¥￥€£]|美[元金]|人民[幣币]")
_FIGURE = re.compile(r"(?P<before>[-+(]?) *(?P<digits>[0-9.,][0-9.,' ]*?) *(?P<after>[-)]|CR|DR|)")
_NEGATIVE = {("", ""): 0, ("+", ""): 0, ("", "CR"): 0, ("-", ""): 1, ("", "-"): 1, ("(", ")"): 1, ("", "DR"): 1}
_DIGITS = {
    ".": re.compile(r"([0-9]*|[1-9][0-9]{0,2}([, '])[0-9]{3}(?:\2[0-9]{3})*)(?:\.([0-9]*))?"),
    ",": re.compile(r"([0-9]*|[1-9][0-9]{0,2}([. '])[0-9]{3}(?:\2[0-9]{3})*)(?:,([0-9]*))?"),
}


def narrow(text: str) -> str:
    """Full-width letters, digits and spaces as plain ones, trimmed."""
    return (text if text.isascii() else text.translate(_NARROW)).strip()


def _number(text: str, mark: str) -> Decimal | None:
    figure = _FIGURE.fullmatch(_CURRENCY.sub("", narrow(text).upper(), count=1).strip())
    digits = figure and _DIGITS[mark].fullmatch(figure["digits"])
    if not figure or not digits or not (digits[1] or digits[3]):
        return None
    negative = _NEGATIVE.get((figure["before"], figure["after"]))
    whole = digits[1].replace(digits[2], "") if digits[2] else digits[1]
    return None if negative is None else Decimal(f"{'-' * negative}{whole or 0}.{digits[3] or ''}")


def proven_mark(text: str) -> DecimalMark | None:
    """The decimal mark of a number that can be read in one way only."""
    with_point, with_comma = _number(text, ".") is not None, _number(text, ",") is not None
    return None if with_point == with_comma else "." if with_point else ","


def parse_decimal(text: str, mark: DecimalMark | None = ".") -> Decimal:
    """With no `mark` known, only a number that reads the same either way is taken."""
    number = _number(text, mark or ".")
    if mark and number is not None:
        return number
    other = _number(text, "." if mark == "," else ",")
    if number is not None and number == other:
        return number
    if re.fullmatch(r"[-+]?[0-9.,]+[Ee][-+]?[0-9]+", text):
        raise BadValue(f"{quoted(text)} may have lost digits to its exponent; write the number out in full")
    if number is None and other is None and _OTHER_CURRENCY.search(text.upper()):
        cause = f"{quoted(text)} is in another currency, and the ledger keeps Hong Kong dollars alone"
        raise BadValue(f"{cause}; remove the row, or give it in Hong Kong dollars", name="other_currency")
    if number is None and other is None:
        raise BadValue(f"{quoted(text)} is not a number; write it in digits, such as 1234{mark or '.'}50")
    cause = f"does not fit the decimal mark {mark!r}" if mark else "may have decimals or thousands"
    raise BadValue(
        f"{quoted(text)} {cause}; write every number one way, or give decimal_mark in a mapping file",
        name="ambiguous_number",
    )

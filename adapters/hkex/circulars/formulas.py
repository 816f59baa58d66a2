"""Reads the figures that a circular prints in its formula for the ratio."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from exdate.adapters.hkex.circulars import values
from exdate.adapters.hkex.circulars.phrases import Found
from exdate.adapters.hkex.circulars.text import Span, Text
from exdate.domain.actions.drafts import Stated
from exdate.domain.actions.wording import MINUS, ORDINARY, Term

_SHARES = r"(?:股?[紅新供]?股(?:股份)?| (?:[a-z]+ )?shares?)?"
_SHARES_AFTER = rf"/ ?\(({values.NUMBER}){_SHARES} ?\+ ?({values.NUMBER}){_SHARES}\)"
_WORKED_IN = rf"(?:{MINUS}|[×+]|\bx) ?\(?(?:每股)?({values.MONEY})"
_OFF_THE_DIVISOR = (
    rf"/ ?\((?:(?!{MINUS})[^()\d/])*(?:收市價|price|close|\bS) ?{MINUS} ?(?:每股)?"
    rf"({values.MONEY})(?: per share)? ?(?:{ORDINARY})?\)"
)


def off_the_divisor(text: Text, formulas: Sequence[Span]) -> Found:
    """The amount in ... / (close - amount), which is the ordinary dividend."""
    return [(values.number(each[1]), each.span()) for each in text.find(_OFF_THE_DIVISOR, *formulas)]


def at_odds(text: Text, formula: Span, terms: Mapping[str, Term], stated: Mapping[str, Stated]) -> bool:
    """Whether the formula is worked with other figures than these."""
    read = {name: each.value for name, each in stated.items() if isinstance(each.value, Decimal)}
    old, new = read.get("old_shares"), read.get("new_shares")
    if old and new and (both := text.first(_SHARES_AFTER, formula)):
        one, other = values.number(both[1]), values.number(both[2])
        if one * new != other * old and one * old != other * new:
            return True
    names = [name for name in stated if terms[name].holds == "money"]
    if not any(terms[name].where == "row" for name in names) or any(name not in read for name in names):
        return False
    # An amount may be printed alone, added to the others, or for all the new shares.
    amounts = [*(read[name] for name in names), sum(read[name] for name in names)]
    fitting = {*amounts, *(each * new / per for each in amounts for per in (1, old) if new and per)}
    return any(values.number(each[1]) not in fitting for each in text.find(_WORKED_IN, formula))

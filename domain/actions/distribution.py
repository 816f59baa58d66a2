"""What actions share that pay out something whose value is known on the eve."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction

from exdate.domain.actions.terms import Action, Amount, CloseOn, Figures
from exdate.domain.actions.wording import MINUS, ORDINARY, ordinary_dividend

# A formula that takes anything off its divisor uses an ordinary dividend, whatever it calls it.
SAME_DAY_DIVIDEND = ordinary_dividend(
    "HK$ a share of an ordinary dividend that goes ex on the same day.",
    rf"{ORDINARY}|/ ?[(\[][^()]*{MINUS}|\bOD\b"
    # A fraction's bar is lost from the text: price - a - b, and under it price - a.
    rf"|(?:價|price|close|\bS) ?{MINUS}[^=]{{1,80}}{MINUS}[^=]{{1,80}}{MINUS}",
)


class Distribution(Action):
    ordinary_dividend: Amount = Decimal(0)  # going ex on the same day

    def figures(self, close: CloseOn, eve: date) -> Figures:
        return {"S": close(self.underlying, eve), "OD": self.ordinary_dividend}

    def value(self, f: Mapping[str, Fraction]) -> Fraction:
        """HK$ paid out a share."""
        raise NotImplementedError

    def compute(self, f: Mapping[str, Fraction]) -> Fraction:
        # Two negatives would make a positive ratio of a dividend above the share price.
        ex_dividend = max(f["S"] - f["OD"], Fraction(0))
        return (ex_dividend - self.value(f)) / ex_dividend

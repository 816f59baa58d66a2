"""The terms of a special dividend."""

from collections.abc import Iterator, Mapping
from datetime import date
from fractions import Fraction
from typing import ClassVar, Literal

from exdate.domain.actions.distribution import SAME_DAY_DIVIDEND, Distribution
from exdate.domain.actions.terms import CloseOn, Day, Figures, Price
from exdate.domain.actions.wording import Naming, Term, Wording, per_share
from exdate.domain.problems import Missing

DIVIDEND_THRESHOLD = Fraction(2, 100)
SPECIAL = (
    r"(?<![期通息]及)(?:特別(?:中期|末期|現金){0,2}(?:股?息|分派)"
    r"|special (?:interim |final |cash ){0,2}(?:dividend|distribution))"
)


class SpecialDividend(Distribution):
    title: ClassVar = Wording("Special dividend", "特別股息")
    named: ClassVar = Naming(
        r"特別.{0,6}息|特別(?:現金)?分派(?=每\D{1,6}[\d.]+港元)"
        r"|special (?:\w+ ){0,2}dividend|special (?:cash )?distribution of HK\$"
    )
    own_terms: ClassVar = {
        "special_dividend": Term("HK$ a share.", '"5.00"', "money", per_share(SPECIAL, "special_dividend")),
        "ordinary_dividend": SAME_DAY_DIVIDEND,
        "announcement_date": Term("HKEX adjusts only for 2% or more of this day's close.", "2025-02-20", needed=False),
        "announcement_close": Term("That close, if it is not among the share prices.", '"100.00"', needed=False),
    }

    kind: Literal["special_dividend"] = "special_dividend"
    special_dividend: Price
    announcement_date: Day | None = None
    announcement_close: Price | None = None

    @property
    def gives(self) -> Wording:
        return Wording(
            f"Shareholders get a special dividend of HK${self.special_dividend:f} a share.",
            f"股東每股獲派特別股息 {self.special_dividend:f} 港元。",
        )

    @property
    def formula(self) -> str:
        return "(S - OD - SD) / (S - OD)"

    def figures(self, close: CloseOn, eve: date) -> Figures:
        return {**super().figures(close, eve), "SD": self.special_dividend}

    def value(self, f: Mapping[str, Fraction]) -> Fraction:
        return f["SD"]

    def warnings(self, close: CloseOn) -> Iterator[str]:
        price = self.announcement_close
        try:
            if price is None and self.announcement_date:
                price = close(self.underlying, self.announcement_date)
        except Missing:
            return
        if price and Fraction(self.special_dividend) < DIVIDEND_THRESHOLD * Fraction(price):
            yield (
                f"the special dividend of {self.special_dividend} is under 2% of the announcement day's close "
                f"of {price}, so HKEX would not adjust for it"
            )

    def check(self) -> None:
        super().check()
        if self.announcement_date and self.announcement_date >= self.ex_date:
            raise ValueError("announcement_date must be before ex_date")

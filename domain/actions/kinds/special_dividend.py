"""The terms of a special dividend."""

from collections.abc import Iterator, Mapping
from datetime import date
from fractions import Fraction
from typing import ClassVar, Literal

from exdate.domain.actions.distribution import Distribution
from exdate.domain.actions.terms import CloseOn, Day, Figures, Price, Wording
from exdate.domain.problems import Missing

DIVIDEND_THRESHOLD = Fraction(2, 100)


class SpecialDividend(Distribution):
    title: ClassVar = Wording("Special dividend", "特別股息")

    kind: Literal["special_dividend"] = "special_dividend"
    special_dividend: Price
    announcement_date: Day | None = None
    announcement_close: Price | None = None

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

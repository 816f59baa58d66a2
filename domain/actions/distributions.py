"""Actions that pay out something whose value is known on the eve."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from exdate.domain.actions.terms import Action, Amount, CloseOn, Day, Figures, Price, Shares, Stock
from exdate.domain.problems import Missing

DIVIDEND_THRESHOLD = Fraction(2, 100)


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


class SpecialDividend(Distribution):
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

    def doubts(self, close: CloseOn) -> Iterator[str]:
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


class BonusWarrants(Distribution):
    kind: Literal["bonus_warrants"] = "bonus_warrants"
    warrant_value: Price  # for each share held

    @property
    def formula(self) -> str:
        return "(S - OD - W) / (S - OD)"

    def figures(self, close: CloseOn, eve: date) -> Figures:
        return {**super().figures(close, eve), "W": self.warrant_value}

    def value(self, f: Mapping[str, Fraction]) -> Fraction:
        return f["W"]


class InSpecie(Distribution):
    """Listed shares of `distributed`: `new_shares` for every `old_shares`, or `entitlement_ratio` for each."""

    kind: Literal["in_specie"] = "in_specie"
    distributed: Stock
    old_shares: Shares | None = None
    new_shares: Shares | None = None
    entitlement_ratio: Shares | None = None

    @property
    def formula(self) -> str:
        return "(S - OD - D x new / old) / (S - OD)"

    @property
    def stocks(self) -> list[str]:
        return [self.underlying, self.distributed]

    def figures(self, close: CloseOn, eve: date) -> Figures:
        new = self.new_shares or self.entitlement_ratio or Decimal(0)
        shares = {"D": close(self.distributed, eve), "new": new, "old": self.old_shares or Decimal(1)}
        return {**super().figures(close, eve), **shares}

    def value(self, f: Mapping[str, Fraction]) -> Fraction:
        return f["D"] * f["new"] / f["old"]

    def check(self) -> None:
        super().check()
        given = (self.old_shares is not None, self.new_shares is not None, self.entitlement_ratio is not None)
        if given not in ((True, True, False), (False, False, True)):
            raise ValueError("give either old_shares and new_shares, or entitlement_ratio")
        if self.distributed == self.underlying:
            raise ValueError("distributed is the underlying itself; for that, use bonus")

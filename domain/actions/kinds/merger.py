"""The terms of a merger."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import ClassVar, Literal

from exdate.domain.actions.takeover import Takeover
from exdate.domain.actions.terms import Action, Amount, CloseOn, Figures, Shares, Stock, Wording


class Merger(Takeover):
    """`old_shares` become `new_shares` of `into`, with `cash` besides."""

    title: ClassVar = Wording("Merger", "合併")

    kind: Literal["merger"] = "merger"
    into: Stock
    old_shares: Shares
    new_shares: Shares
    cash: Amount = Decimal(0)  # for every `old_shares`

    @property
    def formula(self) -> str:
        return "(old - Z / last) / new" if self.cash else "old / new"

    @property
    def stocks(self) -> list[str]:
        return [self.underlying, self.into]

    def figures(self, close: CloseOn, eve: date) -> Figures:
        shares = {"old": self.old_shares, "new": self.new_shares}
        if not self.cash:
            return shares
        return {**shares, "Z": self.cash, "last": close(self.underlying, self.last_trading_date or eve)}

    def compute(self, f: Mapping[str, Fraction]) -> Fraction:
        return (f["old"] - (f["Z"] / f["last"] if self.cash else 0)) / f["new"]

    def check(self) -> None:
        Action.check(self)
        super().check()
        if self.into == self.underlying:
            raise ValueError("into is the underlying itself; name the surviving company")

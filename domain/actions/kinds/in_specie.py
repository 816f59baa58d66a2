"""The terms of a distribution in specie."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import ClassVar, Literal

from exdate.domain.actions.distribution import SAME_DAY_DIVIDEND, Distribution
from exdate.domain.actions.terms import CloseOn, Figures, Shares, Stock
from exdate.domain.actions.wording import Naming, Term, Wording, entitlement_ratio, shares


class InSpecie(Distribution):
    """Listed shares of `distributed`: `new_shares` for every `old_shares`, or `entitlement_ratio` for each."""

    title: ClassVar = Wording("Distribution in specie", "實物分派")
    named: ClassVar = Naming(r"實物|in[- ]specie|in kind", rather_than=("special_dividend", "bonus"))
    own_terms: ClassVar = {
        "distributed": Term("The stock code of the listed shares that are paid out.", '"09998"', "stock"),
        "entitlement_ratio": entitlement_ratio("Those shares for each share held, in place of the next two.", False),
        "old_shares": shares("For every so many shares held,", 10, unless="entitlement_ratio"),
        "new_shares": shares("so many are paid out.", 1, unless="entitlement_ratio"),
        "ordinary_dividend": SAME_DAY_DIVIDEND,
    }

    kind: Literal["in_specie"] = "in_specie"
    distributed: Stock
    old_shares: Shares | None = None
    new_shares: Shares | None = None
    entitlement_ratio: Shares | None = None

    @property
    def gives(self) -> Wording:
        old, new = self.old_shares or Decimal(1), self.new_shares or self.entitlement_ratio
        return Wording(
            f"Shareholders get {new:f} of stock {self.distributed} for every {old:f} held.",
            f"股東每持有 {old:f} 股獲分派 {new:f} 股股份代號 {self.distributed} 的股份。",
        )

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

"""The terms of a distribution in specie."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import ClassVar, Literal

from exdate.domain.actions.distribution import Distribution
from exdate.domain.actions.terms import CloseOn, Figures, Shares, Stock, Wording


class InSpecie(Distribution):
    """Listed shares of `distributed`: `new_shares` for every `old_shares`, or `entitlement_ratio` for each."""

    title: ClassVar = Wording("Distribution in specie", "實物分派")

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

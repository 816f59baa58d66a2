"""The terms of a rights issue."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import ClassVar, Literal

from exdate.domain.actions.share_exchange import ShareExchange
from exdate.domain.actions.terms import Amount, CloseOn, Figures, Price, Wording


class Rights(ShareExchange):
    title: ClassVar = Wording("Rights issue", "供股")

    kind: Literal["rights"] = "rights"
    subscription_price: Price
    ordinary_dividend: Amount = Decimal(0)  # one that the rights shares miss

    @property
    def formula(self) -> str:
        return "(old + new x (C + OD) / S) / (old + new)"

    def figures(self, close: CloseOn, eve: date) -> Figures:
        prices = {"C": self.subscription_price, "OD": self.ordinary_dividend, "S": close(self.underlying, eve)}
        return {**super().figures(close, eve), **prices}

    def compute(self, f: Mapping[str, Fraction]) -> Fraction:
        return (f["old"] + f["new"] * (f["C"] + f["OD"]) / f["S"]) / (f["old"] + f["new"])

    def adjusts_at(self, ratio: Decimal) -> bool:
        return ratio < 1

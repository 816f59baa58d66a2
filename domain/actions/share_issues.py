"""Actions that change the number of shares."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from exdate.domain.actions.terms import Action, Amount, CloseOn, Figures, Price, Shares


class ShareExchange(Action):
    old_shares: Shares
    new_shares: Shares

    @property
    def formula(self) -> str:
        return "old / new"

    def figures(self, close: CloseOn, eve: date) -> Figures:
        return {"old": self.old_shares, "new": self.new_shares}

    def compute(self, f: Mapping[str, Fraction]) -> Fraction:
        return f["old"] / f["new"]


class Split(ShareExchange):
    kind: Literal["split"] = "split"

    def check(self) -> None:
        super().check()
        if self.new_shares <= self.old_shares:
            raise ValueError("a split needs more new_shares than old_shares; for fewer, use consolidation")


class Consolidation(ShareExchange):
    kind: Literal["consolidation"] = "consolidation"

    def check(self) -> None:
        super().check()
        if self.new_shares >= self.old_shares:
            raise ValueError("a consolidation needs fewer new_shares than old_shares; for more, use split")


class Bonus(ShareExchange):
    """`new_shares` given for every `old_shares`."""

    kind: Literal["bonus"] = "bonus"

    @property
    def formula(self) -> str:
        return "old / (old + new)"

    def compute(self, f: Mapping[str, Fraction]) -> Fraction:
        return f["old"] / (f["old"] + f["new"])


class Rights(ShareExchange):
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


class LotChange(Action):
    """Positions move unchanged, and the standard code takes the new size."""

    kind: Literal["lot_change"] = "lot_change"
    new_size: Price

    def check(self) -> None:
        super().check()
        if self.ratio not in (None, 1):
            raise ValueError("a lot_change moves positions unchanged; leave out ratio")

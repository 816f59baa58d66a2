"""The terms of an issue of bonus warrants."""

from collections.abc import Mapping
from datetime import date
from fractions import Fraction
from typing import ClassVar, Literal

from exdate.domain.actions.distribution import Distribution
from exdate.domain.actions.terms import CloseOn, Figures, Price, Wording


class BonusWarrants(Distribution):
    title: ClassVar = Wording("Bonus warrants", "紅利認股權證")

    kind: Literal["bonus_warrants"] = "bonus_warrants"
    warrant_value: Price  # for each share held

    @property
    def formula(self) -> str:
        return "(S - OD - W) / (S - OD)"

    def figures(self, close: CloseOn, eve: date) -> Figures:
        return {**super().figures(close, eve), "W": self.warrant_value}

    def value(self, f: Mapping[str, Fraction]) -> Fraction:
        return f["W"]

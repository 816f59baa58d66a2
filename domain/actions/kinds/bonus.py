"""The terms of a bonus issue."""

from collections.abc import Mapping
from fractions import Fraction
from typing import ClassVar, Literal

from exdate.domain.actions.share_exchange import ShareExchange
from exdate.domain.actions.terms import Wording


class Bonus(ShareExchange):
    """`new_shares` given for every `old_shares`."""

    title: ClassVar = Wording("Bonus issue", "發行紅股")

    kind: Literal["bonus"] = "bonus"

    @property
    def formula(self) -> str:
        return "old / (old + new)"

    def compute(self, f: Mapping[str, Fraction]) -> Fraction:
        return f["old"] / (f["old"] + f["new"])

"""The terms of a bonus issue."""

from collections.abc import Mapping
from fractions import Fraction
from typing import ClassVar, Literal

from exdate.domain.actions.share_exchange import ShareExchange
from exdate.domain.actions.wording import Naming, Wording, shares


class Bonus(ShareExchange):
    """`new_shares` given for every `old_shares`."""

    title: ClassVar = Wording("Bonus issue", "發行紅股")
    named: ClassVar = Naming(
        r"紅股|派送|送股|\d股?送|轉增|bonus (?:\w+ )?(?:issue|share)|capitali[sz]ation",
        loosely=r"\d new shares? for (?:every|each)\b(?!.*\$)|股獲發?[\d.]+股新股(?!.*元)",
    )
    own_terms: ClassVar = {
        "old_shares": shares("For every so many shares held,", 10),
        "new_shares": shares("so many bonus shares are given.", 1),
    }

    kind: Literal["bonus"] = "bonus"

    @property
    def gives(self) -> Wording:
        return Wording(
            f"Shareholders get {self.new_shares:f} new for every {self.old_shares:f} held, free of charge.",
            f"股東每持有 {self.old_shares:f} 股獲送 {self.new_shares:f} 股紅股。",
        )

    @property
    def formula(self) -> str:
        return "old / (old + new)"

    def compute(self, f: Mapping[str, Fraction]) -> Fraction:
        return f["old"] / (f["old"] + f["new"])

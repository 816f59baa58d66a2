"""What actions share that change the number of shares."""

from collections.abc import Mapping
from datetime import date
from fractions import Fraction

from exdate.domain.actions.terms import Action, CloseOn, Figures, Shares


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

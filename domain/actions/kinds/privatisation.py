"""The terms of a privatisation."""

from typing import ClassVar, Literal

from exdate.domain.actions.takeover import Takeover
from exdate.domain.actions.terms import Leg, Price, Wording


class Privatisation(Takeover):
    """On `ex_date` every code of the company settles in cash, whether or not a leg names it."""

    title: ClassVar = Wording("Privatisation", "私有化")

    kind: Literal["privatisation"] = "privatisation"
    cash_price: Price

    def check_leg(self, leg: Leg) -> None:
        if leg.source is None or leg.via or leg.to or leg.fee_tier:
            raise ValueError("a privatisation moves no positions, so its legs take `from` alone")

    def check(self) -> None:
        super().check()
        if self.ratio is not None:
            raise ValueError("a privatisation settles in cash; leave out ratio")

"""The terms of a privatisation."""

from typing import ClassVar, Literal

from exdate.domain.actions.takeover import TAKEOVER_DATES, Takeover
from exdate.domain.actions.terms import Leg, Price
from exdate.domain.actions.wording import Naming, Term, Wording, per_share


class Privatisation(Takeover):
    """On `ex_date` every code of the company settles in cash, whether or not a leg names it."""

    title: ClassVar = Wording("Privatisation", "私有化")
    named: ClassVar = Naming(
        r"私有化|註銷價|現金要約|privati[sz]|cancellation price|cash offer",
        rather_than=("merger", "special_dividend"),
        unless=r"(?:換取?|獲發?)[\d.]+股|換股|(?:exchanged? for|receives?) [\d.]+ [a-z ]*shares?"
        r"|\d [a-z\d() :]*shares? (?:in exchange )?for|share exchange",
    )
    own_terms: ClassVar = {
        "cash_price": Term(
            "HK$ a share, at which every month settles.",
            '"120.00"',
            "money",
            (
                *per_share(
                    r"(?:(?:註銷|要約|收購)價|現金(?:代價)?|(?:cancellation|offer) price|cash(?: consideration)?)",
                    "cash_price",
                ),
                r"每股(?:計劃股份)?(?:可?獲得?)?(?:現金)?<cash_price>",
                r"<cash_price> (?:in cash )?(?:per|a|for each|for every) (?:scheme )?share\b",
                r"\b(?:each|every) (?:scheme |<company> )?share [a-z ]{0,30}?(?:exchange for|receives?) <cash_price>",
            ),
        ),
        **TAKEOVER_DATES,
    }
    leg_terms: ClassVar = ("from",)
    takes_ratio: ClassVar = False

    kind: Literal["privatisation"] = "privatisation"
    cash_price: Price

    @property
    def gives(self) -> Wording:
        return Wording(
            f"The shares are cancelled or bought for HK${self.cash_price:f} each.",
            f"股份按每股 {self.cash_price:f} 港元註銷或收購。",
        )

    def check_leg(self, leg: Leg) -> None:
        if leg.source is None or leg.via or leg.to or leg.fee_tier:
            raise ValueError("a privatisation moves no positions, so its legs take `from` alone")

    def check(self) -> None:
        super().check()
        if self.ratio is not None:
            raise ValueError("a privatisation settles in cash; leave out ratio")

"""The terms of an issue of bonus warrants."""

from collections.abc import Mapping
from datetime import date
from fractions import Fraction
from typing import ClassVar, Literal

from exdate.domain.actions.distribution import SAME_DAY_DIVIDEND, Distribution
from exdate.domain.actions.terms import CloseOn, Figures, Price
from exdate.domain.actions.wording import Naming, Term, Wording


class BonusWarrants(Distribution):
    title: ClassVar = Wording("Bonus warrants", "紅利認股權證")
    named: ClassVar = Naming(r"認股權證|認股證|warrant", rather_than=("bonus", "rights"), unless="供股|rights")
    own_terms: ClassVar = {
        "warrant_value": Term(
            "HK$: the value of the warrants that one share gets, not of one warrant.",
            '"1.50"',
            "money",
            (
                r"證[的之]?(?:理論)?價值[為:]?每股(?:股份)?<warrant_value>",
                r"每股(?:股份)?(?:所?獲派?發?)?[的之]?(?:紅利)?認股權?證[的之]?(?:理論)?價值[為:]?<warrant_value>",
                r"(?:value|valued at|worth)[a-z :]{0,40}?<warrant_value> (?:per|a|for each) (?:existing )?share\b",
                r"value(?: of the (?:bonus )?warrants?(?: entitlement)?)? per share(?: of| is|:)? <warrant_value>",
            ),
            where="anywhere",
        ),
        "ordinary_dividend": SAME_DAY_DIVIDEND,
    }

    kind: Literal["bonus_warrants"] = "bonus_warrants"
    warrant_value: Price  # for each share held

    @property
    def gives(self) -> Wording:
        return Wording(
            f"Shareholders get warrants worth HK${self.warrant_value:f} for each share held.",
            f"股東獲發認股權證，價值為每股 {self.warrant_value:f} 港元。",
        )

    @property
    def formula(self) -> str:
        return "(S - OD - W) / (S - OD)"

    def figures(self, close: CloseOn, eve: date) -> Figures:
        return {**super().figures(close, eve), "W": self.warrant_value}

    def value(self, f: Mapping[str, Fraction]) -> Fraction:
        return f["W"]

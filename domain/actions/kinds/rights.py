"""The terms of a rights issue."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import ClassVar, Literal

from exdate.domain.actions.share_exchange import ShareExchange
from exdate.domain.actions.terms import Amount, CloseOn, Figures, Price
from exdate.domain.actions.wording import Naming, Term, Wording, ordinary_dividend, shares


class Rights(ShareExchange):
    title: ClassVar = Wording("Rights issue", "供股")
    named: ClassVar = Naming(r"供股|\d股?可?供|配股|認購(?!期權)|公開發售|subscri|(?<!ex-)\brights\b|open offer")
    own_terms: ClassVar = {
        "old_shares": shares("For every so many shares held,", 2),
        "new_shares": shares("so many rights shares may be bought.", 1),
        "subscription_price": Term(
            "HK$ for each rights share.",
            '"80.00"',
            "money",
            (
                r"(?:(?:認購|供股|發行|配股)價格?|作價)[為:]?(?:每股(?:供股股份|供股|新股)?)?<subscription_price>",
                r"(?<![息為])每股(?:供股股份|供股|新股)?<subscription_price>(?![的之]?.{0,4}息)",
                r"(?:\bat|price(?: per (?:rights )?share)?(?: of| is|:)?) <subscription_price>",
            ),
        ),
        "ordinary_dividend": ordinary_dividend(
            "HK$ a share of a dividend that the rights shares miss.",
            r"股息|dividend|\bOD\b|\+ ?(?:HK\$[\d.]+|[\d.]+港元|\d+\.\d+)\) ?/",
        ),
    }

    kind: Literal["rights"] = "rights"
    subscription_price: Price
    ordinary_dividend: Amount = Decimal(0)  # one that the rights shares miss

    @property
    def gives(self) -> Wording:
        return Wording(
            f"Shareholders may buy {self.new_shares:f} new for every {self.old_shares:f} held, "
            f"at HK${self.subscription_price:f} each.",
            f"股東每持有 {self.old_shares:f} 股可按每股 {self.subscription_price:f} 港元"
            f"認購 {self.new_shares:f} 股供股股份。",
        )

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

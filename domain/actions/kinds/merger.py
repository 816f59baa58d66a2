"""The terms of a merger."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import ClassVar, Literal

from exdate.domain.actions.takeover import TAKEOVER_DATES, Takeover
from exdate.domain.actions.terms import Action, Amount, CloseOn, Figures, Shares, Stock
from exdate.domain.actions.wording import Naming, Term, Wording, shares


class Merger(Takeover):
    """`old_shares` become `new_shares` of `into`, with `cash` besides."""

    title: ClassVar = Wording("Merger", "合併")
    named: ClassVar = Naming(
        r"換取|換股|可換|合併|私有化|merger|privati[sz]|exchanged? (?:for|into)|exchange of \d|share (?:exchange|swap)",
        loosely=r"\bshares? for .*last (?:trading|dealing|day of)",
    )
    own_terms: ClassVar = {
        "into": Term("The stock code of the surviving company.", '"09998"', "stock"),
        "old_shares": shares("So many shares", 1),
        "new_shares": shares("become so many of the surviving company's.", 2),
        "cash": Term(
            "HK$ paid besides, for every old_shares.",
            '"1.00"',
            "money",
            (
                r"(?:[及和加]上?|\b(?:plus|and) )(?:現金|(?:a )?cash (?:payment |consideration )?of )?"
                r"<cash>(?! (?:in cash )?per|/)",
                r"<cash> (?:in cash )?(?:and|plus) (?=\d)",
            ),
            needed=False,
            hint=r"現金|\bcash",
        ),
        **TAKEOVER_DATES,
    }

    kind: Literal["merger"] = "merger"
    into: Stock
    old_shares: Shares
    new_shares: Shares
    cash: Amount = Decimal(0)  # for every `old_shares`

    @property
    def gives(self) -> Wording:
        cash, chinese = (f" and HK${self.cash:f}", f"及現金 {self.cash:f} 港元") if self.cash else ("", "")
        return Wording(
            f"Shareholders get {self.new_shares:f} of stock {self.into}{cash} for every {self.old_shares:f} held.",
            f"股東每 {self.old_shares:f} 股換取 {self.new_shares:f} 股股份代號 {self.into} 的股份{chinese}。",
        )

    @property
    def formula(self) -> str:
        return "(old - Z / last) / new" if self.cash else "old / new"

    @property
    def stocks(self) -> list[str]:
        return [self.underlying, self.into]

    def figures(self, close: CloseOn, eve: date) -> Figures:
        shares = {"old": self.old_shares, "new": self.new_shares}
        if not self.cash:
            return shares
        return {**shares, "Z": self.cash, "last": close(self.underlying, self.last_trading_date or eve)}

    def compute(self, f: Mapping[str, Fraction]) -> Fraction:
        return (f["old"] - (f["Z"] / f["last"] if self.cash else 0)) / f["new"]

    def check(self) -> None:
        Action.check(self)
        super().check()
        if self.into == self.underlying:
            raise ValueError("into is the underlying itself; name the surviving company")

"""Actions after which the company is gone."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from exdate.domain.actions.terms import Action, Amount, CloseOn, Day, Figures, Leg, Price, Shares, Stock
from exdate.domain.calendar import Calendar


class Takeover(Action):
    last_trading_date: Day | None = None  # of the shares; the eve if left out

    @property
    def dates(self) -> dict[str, date]:
        last = {"last_trading_date": self.last_trading_date} if self.last_trading_date else {}
        return {**last, **super().dates}

    def first_day(self, calendar: Calendar) -> date:
        return self.last_trading_date or super().first_day(calendar)

    def check(self) -> None:
        if self.last_trading_date and self.last_trading_date >= self.ex_date:
            raise ValueError("last_trading_date must be before ex_date")


class Merger(Takeover):
    """`old_shares` become `new_shares` of `into`, with `cash` besides."""

    kind: Literal["merger"] = "merger"
    into: Stock
    old_shares: Shares
    new_shares: Shares
    cash: Amount = Decimal(0)  # for every `old_shares`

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


class Privatisation(Takeover):
    """On `ex_date` every code of the company settles in cash, whether or not a leg names it."""

    kind: Literal["privatisation"] = "privatisation"
    cash_price: Price

    def check_leg(self, leg: Leg) -> None:
        if leg.source is None or leg.via or leg.to or leg.fee_tier:
            raise ValueError("a privatisation moves no positions, so its legs take `from` alone")

    def check(self) -> None:
        super().check()
        if self.ratio is not None:
            raise ValueError("a privatisation settles in cash; leave out ratio")

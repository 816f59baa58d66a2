"""What every decision is, and the cash and shares that it may move."""

import datetime as dt
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from exdate.domain.events.event import Event
from exdate.domain.market.holdings import Changes
from exdate.domain.market.series import Series
from exdate.domain.market.state import Fact

CashKind = Literal[
    "variation",
    "final_settlement",
    "interim_settlement",
    "true_up",
    "premium",
    "fee",
    "fractional_shares",
    "charge",
    "cash_entry",
]
DeliveryCause = Literal["exercise", "automatic_exercise", "assignment", "entitlement"]


class Cash(NamedTuple):
    """The postings of one series, day and kind."""

    kind: CashKind
    date: dt.date
    value_date: dt.date
    accounts: tuple[str, ...]
    cents: tuple[int, ...]  # positive: the account receives. Never 0
    clearing_house: int  # cents: the equal and opposite posting

    @classmethod
    def of(
        cls, kind: CashKind, date: dt.date, value_date: dt.date, accounts: Sequence[str], cents: Sequence[int]
    ) -> "tuple[Cash, ...]":
        """Nothing, if every amount is zero."""
        if not all(cents):
            accounts = [account for account, amount in zip(accounts, cents, strict=True) if amount]
            cents = [amount for amount in cents if amount]
        return (cls(kind, date, value_date, tuple(accounts), tuple(cents), -sum(cents)),) if cents else ()


class Delivery(NamedTuple):
    """Shares through CCASS, signed as the account receives."""

    account: str
    stock: str
    cause: DeliveryCause
    value_date: dt.date
    shares: int
    cents: int


class Decision(Event):
    """What the rules made of the inputs. It carries its result, which replay applies as it stands."""

    date: dt.date  # the business day whose close it belongs to

    def facts(self) -> Iterable[Fact]:
        return ()


class SeriesDecision(Decision):
    """A decision on the accounts in one series."""

    series: Series
    cash: tuple[Cash, ...] = ()

    def changes(self) -> Iterable[Changes]:
        return ()

    def delivered(self) -> Iterable[Delivery]:
        return ()

    def count_postings(self) -> int:
        return sum(len(cash.accounts) for cash in self.cash)


class PositionsDecision(SeriesDecision):
    accounts: tuple[str, ...]
    long: tuple[int, ...]  # contracts
    short: tuple[int, ...]

    def listed(self) -> Changes:
        return Changes("open", self.series, self.accounts, self.long, self.short)

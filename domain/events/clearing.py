"""The decisions of an ordinary day."""

import datetime as dt
from collections.abc import Iterable
from decimal import Decimal
from typing import ClassVar, Literal, NamedTuple

from exdate.domain.events.decision import Decision, Delivery, PositionsDecision, SeriesDecision
from exdate.domain.events.seal import Seal
from exdate.domain.frozen import Frozen
from exdate.domain.market.holdings import Changes, HoldingKind
from exdate.domain.market.series import Series
from exdate.domain.market.state import Awaiting, Fact
from exdate.domain.numbers import counted


class SeriesListed(Decision):
    contract: str
    sizes: dict[Series, Decimal]

    def facts(self) -> Iterable[Fact]:
        return (Fact("sizes", series, size) for series, size in self.sizes.items())

    def summary(self) -> str:
        return f"{self.contract}: {counted(len(self.sizes), 'series')}"


class SeriesDelisted(Decision):
    contract: str
    delisted: tuple[Series, ...]
    awaiting: dict[Series, Awaiting] = {}

    def facts(self) -> Iterable[Fact]:
        for series in self.delisted:
            yield Fact("sizes", series, None)
            if series.is_future:
                yield Fact("prices", series, None)
        yield from (Fact("awaiting", series, terms) for series, terms in self.awaiting.items())

    def summary(self) -> str:
        return f"{self.contract}: {counted(len(self.delisted), 'series')}"


class PositionsOpened(PositionsDecision):
    def changes(self) -> Iterable[Changes]:
        return (self.listed(),)

    def summary(self) -> str:
        return f"{self.series}: {counted(len(self.accounts), 'account')}"


class TradesCleared(PositionsOpened):
    """`long` and `short` are the day's changes. Its cash is premium and fees."""

    size: Decimal
    fee: Decimal  # HK$ a contract


class TransfersCleared(PositionsOpened):
    """`long` and `short` are the changes that the day's transfers between accounts make."""


class PositionsNettedDown(PositionsOpened):
    """`long` and `short` are the changes, so both are below zero."""


class ChargesPosted(SeriesDecision):
    accounts: tuple[str, ...]
    # The contracts that each account is charged on.
    traded: tuple[int, ...]
    settled: tuple[int, ...]
    exercised: tuple[int, ...]
    standard_code: str | None  # whose charges an adjusted code has too

    def summary(self) -> str:
        return f"{self.series}: {counted(len(self.accounts), 'account')}"


class CashEntered(SeriesDecision):
    """The day's deposits, withdrawals and other entries, which belong to no series."""

    def summary(self) -> str:
        return counted(self.count_postings(), "account")


class Mark(Frozen):
    """A future's settlement price, and how it was come by."""

    price: Decimal
    # published: for `source`, the series itself or its standard code's month. readings, close: of the stock
    # `source`. kept: the last price of a suspended company. offer: the cash price of the action `source`.
    basis: Literal["published", "readings", "close", "kept", "offer"]
    source: str
    date: dt.date  # of the source's figures
    estimate: Decimal | None = None  # included in the price of a temporary code


class VariationSettled(SeriesDecision):
    size: Decimal
    mark: Mark | None  # None: the day had no price, and every position was closed out
    previous_price: Decimal | None
    # Net contracts carried in from the day before. The day's trades and opening positions are inputs.
    accounts: tuple[str, ...]
    carried: tuple[int, ...]

    def facts(self) -> Iterable[Fact]:
        return (Fact("prices", self.series, self.mark.price),) if self.mark else ()

    def summary(self) -> str:
        price = f"at {self.mark.price}" if self.mark else "closed out"
        return f"{self.series} {price}: {counted(len(self.accounts), 'account')}"


class FinalSettled(VariationSettled):
    long: tuple[int, ...]  # contracts that expired
    short: tuple[int, ...]

    def changes(self) -> Iterable[Changes]:
        return (Changes("open", self.series, self.accounts, self.long, self.short).reversed(),)


class InterimSettled(FinalSettled):
    """A month that expired in a spin-off's suspension, settled on the estimate."""

    action: str

    def changes(self) -> Iterable[Changes]:
        return (*super().changes(), Changes("awaiting", self.series, self.accounts, self.long, self.short))


class Exercised(NamedTuple):
    account: str
    exercised: int  # contracts, by instruction
    automatic: int
    assigned: int


class OptionsExercised(SeriesDecision):
    """Its cash is the fractions of shares."""

    size: Decimal
    stock: str
    close: Decimal | None  # the stock's, where a fraction or an expiry needed it
    close_date: dt.date
    estimate: Decimal | None  # counted in the moneyness of a temporary code
    contracts: tuple[Exercised, ...]
    deliveries: tuple[Delivery, ...]
    action: str | None  # the spin-off whose entitlement these contracts are still owed

    def changes(self) -> Iterable[Changes]:
        accounts = [row.account for row in self.contracts]
        long = [row.exercised + row.automatic for row in self.contracts]
        ended = Changes("open", self.series, accounts, long, [row.assigned for row in self.contracts])
        return (ended.reversed(), ended._replace(kind="awaiting")) if self.action else (ended.reversed(),)

    def delivered(self) -> Iterable[Delivery]:
        return self.deliveries

    def summary(self) -> str:
        return f"{self.series}: {counted(len(self.contracts), 'account')}"


class OptionsLapsed(PositionsDecision):
    def changes(self) -> Iterable[Changes]:
        return (self.listed().reversed(),)

    def summary(self) -> str:
        return f"{self.series}: {counted(len(self.accounts), 'account')}"


class OptionsCashSettled(OptionsLapsed):
    """At intrinsic value, in a privatisation."""

    action: str
    size: Decimal
    cash_price: Decimal
    intrinsic_value: Decimal


class CoverChanged(SeriesDecision):
    shelf: HoldingKind  # the name that format 1 stored it under
    accounts: tuple[str, ...]
    contracts: tuple[int, ...]  # newly covered, or uncovered where negative

    def changes(self) -> Iterable[Changes]:
        return (Changes(self.shelf, self.series, self.accounts, [0] * len(self.accounts), self.contracts),)

    def summary(self) -> str:
        return f"{self.series}: {sum(self.contracts):+,} covered"


class CoverRemoved(CoverChanged):
    """By the clearing house, after the eve's margin run."""


class DayClosed(Decision):
    version: ClassVar[int] = 2  # 2 has the seal

    seal: Seal | None = None

    def summary(self) -> str:
        return str(self.date)

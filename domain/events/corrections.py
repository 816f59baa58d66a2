"""The differences that a correction, a restatement or a reopening makes to closed days."""

import datetime as dt
from collections.abc import Iterable
from decimal import Decimal
from typing import ClassVar, Literal

from exdate.domain.events.corporate import SeriesAdjusted
from exdate.domain.events.decision import Decision, Delivery, SeriesDecision
from exdate.domain.events.event import Nested
from exdate.domain.market.holdings import Changes
from exdate.domain.market.series import Series
from exdate.domain.market.state import MARKET_PARTS, ActionState, Awaiting, Code, Fact
from exdate.domain.numbers import counted

Change = Literal["corrected", "restated", "reopened"]


class MarketRestated(Decision):
    """What the market should have shown at the end of `date`, where it showed otherwise."""

    sizes: dict[Series, Decimal | None]
    prices: dict[Series, Decimal | None]
    codes: dict[str, Code | None]
    actions: dict[str, ActionState | None]
    awaiting: dict[Series, Awaiting | None]
    late_adjustments: tuple[SeriesAdjusted, ...]  # of series that the close did not know

    def facts(self) -> Iterable[Fact]:
        return (Fact(part, key, value) for part in MARKET_PARTS for key, value in getattr(self, part).items())

    def summary(self) -> str:
        keys = list(dict.fromkeys(fact.key for fact in self.facts()))
        return ", ".join(keys[:3]) + (f" and {len(keys) - 3} more" if len(keys) > 3 else "")


class SeriesRestated(SeriesDecision):
    """Its cash, positions and deliveries are differences from what stood."""

    change: ClassVar[Change] = "corrected"

    positions: tuple[Changes, ...]
    deliveries: tuple[Delivery, ...]
    restated: tuple[
        Nested[SeriesDecision], ...
    ]  # the day's decisions in this series, made again for the corrected accounts

    def changes(self) -> Iterable[Changes]:
        return self.positions

    def delivered(self) -> Iterable[Delivery]:
        return self.deliveries

    def summary(self) -> str:
        accounts = {account for cash in self.cash for account in cash.accounts}
        accounts.update(*(changes.accounts for changes in self.positions))
        accounts.update(delivery.account for delivery in self.deliveries)
        return f"{self.series}: {counted(len(accounts), 'account')}"


class SeriesDerivedAgain(SeriesRestated):
    """The differences of a restatement, in which adjustments were derived again too."""

    change: ClassVar[Change] = "restated"


class SeriesReversed(SeriesRestated):
    """The opposite of all that stood in one series on a day that is reopened."""

    change: ClassVar[Change] = "reopened"


class AdjustmentsRestated(Decision):
    """Replaces all that this day's close adjusted from these codes."""

    codes: tuple[str, ...]
    adjustments: tuple[SeriesAdjusted, ...]

    def summary(self) -> str:
        return "; ".join(each.summary() for each in self.adjustments) or f"no adjustment of {', '.join(self.codes)}"


class CorrectionCarried(Decision):
    """Ends a correction, which was carried from `date` through `last_day`."""

    last_day: dt.date

    def summary(self) -> str:
        return f"{self.date} to {self.last_day}"


class RestatementCarried(CorrectionCarried):
    """From now on these days of these codes and stocks count as decided by this edition of the rules."""

    family: tuple[str, ...]
    edition: int

"""The steps of a corporate action."""

import datetime as dt
from collections.abc import Iterable
from decimal import Decimal
from typing import ClassVar, Literal, NamedTuple

from exdate.domain.events.decision import Decision, Delivery, PositionsDecision, SeriesDecision
from exdate.domain.market.holdings import Changes
from exdate.domain.market.series import Series, code_of
from exdate.domain.market.state import ActionState, Awaiting, Code, Fact
from exdate.domain.numbers import counted


class ActionStep(Decision):
    action: str
    progress: ActionState | None  # after this step; None once withdrawn

    def facts(self) -> Iterable[Fact]:
        return (Fact("actions", self.action, self.progress),)


class CodesStep(ActionStep):
    codes: dict[str, Code]  # by contract name, as they stand after this step

    def facts(self) -> Iterable[Fact]:
        return (*super().facts(), *(Fact("codes", name, code) for name, code in self.codes.items()))

    def summary(self) -> str:
        return f"{self.action}: {', '.join(dict.fromkeys(map(code_of, self.codes))) or 'no code'}"


class TradingSuspended(CodesStep):
    pass


class TradingResumed(CodesStep):
    """From the next business day; or, where the action was withdrawn, from this one."""

    trued_up: tuple[Series, ...] = ()  # series that no longer await the entitlement

    def facts(self) -> Iterable[Fact]:
        return (*super().facts(), *(Fact("awaiting", series, None) for series in self.trued_up))


class TradingEnded(CodesStep):
    pass


class EntitlementEstimated(ActionStep):
    estimate: Decimal
    # Both None where the clearing house gave its own estimate.
    eve_close: Decimal | None = None
    ex_price: Decimal | None = None

    def summary(self) -> str:
        return f"{self.action}: {self.estimate}"


class EntitlementValued(ActionStep):
    entitlement: Decimal
    entitlement_ratio: Decimal
    vwap: Decimal | None
    basis: Literal["published", "share_trades", "called_off"]

    def summary(self) -> str:
        return f"{self.action}: {self.entitlement}"


class RatioFixed(ActionStep):
    def summary(self) -> str:
        ratio = self.progress and self.progress.ratio
        lapsed = self.progress and self.progress.stage == "lapsed"
        return f"{self.action}: {ratio}{', so no adjustment' if lapsed else ''}"


class Adjustment(NamedTuple):
    """One line of the old-to-new table. An option's price is its strike."""

    series: Series
    new_series: Series
    old_price: Decimal
    new_price: Decimal
    old_size: Decimal
    new_size: Decimal
    published: bool = False


class SeriesAdjusted(Decision):
    """Every series of one code moves to another. A one-for-one transfer has a ratio of 1."""

    version: ClassVar[int] = 2  # 2 has `also`

    action: str
    contract: str
    to_contract: str
    ratio: Decimal
    adjustments: tuple[Adjustment, ...]
    codes: dict[str, Code]
    also: tuple[str, ...] = ()  # other actions of the same eve, whose ratios are in this one

    @property
    def actions(self) -> tuple[str, ...]:
        return (self.action, *self.also)

    def facts(self) -> Iterable[Fact]:
        for line in self.adjustments:
            yield Fact("sizes", line.series, None)
            yield Fact("sizes", line.new_series, line.new_size)
            if line.series.product == "future":
                yield Fact("prices", line.series, None)
                yield Fact("prices", line.new_series, line.new_price)
        yield from (Fact("codes", name, code) for name, code in self.codes.items())

    def summary(self) -> str:
        moved = counted(len(self.adjustments), "series")
        codes = f"{code_of(self.contract)} to {code_of(self.to_contract)}"
        return f"{' and '.join(self.actions)}: {codes} at {self.ratio}, {moved}"


class PositionsTransferred(PositionsDecision):
    action: str
    new_series: Series
    covered: dict[str, int] = {}

    def changes(self) -> Iterable[Changes]:
        yield self.listed().reversed()
        yield self.listed()._replace(series=self.new_series)
        if self.covered:
            cover = Changes("cover", self.series, [*self.covered], [0] * len(self.covered), [*self.covered.values()])
            yield cover.reversed()
            yield cover._replace(kind="lapsing_cover", series=self.new_series)

    def summary(self) -> str:
        return f"{self.series} to {self.new_series}: {counted(len(self.accounts), 'account')}"


class PriceCorrectionOffset(SeriesDecision):
    """Takes back, in the new series, the variation of a price corrected after the adjustment used it."""

    action: str
    old_series: Series
    old_size: Decimal
    applied_price: Decimal
    corrected_price: Decimal

    def summary(self) -> str:
        return f"{self.series}: adjusted from {self.applied_price}, corrected to {self.corrected_price}"


class EntitlementSettled(PositionsDecision):
    action: str
    size: Decimal
    entitlement: Decimal  # HK$ a parent share
    entitlement_ratio: Decimal
    vwap: Decimal | None
    stock: str | None  # the one spun off

    def changes(self) -> Iterable[Changes]:
        return (self.listed()._replace(kind="awaiting").reversed(),)

    def summary(self) -> str:
        return f"{self.series} at {self.entitlement}: {counted(len(self.accounts), 'account')}"


class TrueUpPosted(EntitlementSettled):
    final_price: Decimal  # the parent's
    interim_price: Decimal


class TrueUpOpened(PositionsDecision):
    """Futures that expired in the suspension before the ledger had them, and that still await their true-up."""

    action: str
    terms: Awaiting

    def facts(self) -> Iterable[Fact]:
        return (Fact("awaiting", self.series, self.terms),)

    def changes(self) -> Iterable[Changes]:
        return (self.listed()._replace(kind="awaiting"),)

    def summary(self) -> str:
        return f"{self.series}: {counted(len(self.accounts), 'account')}"


class EntitlementPaid(EntitlementSettled):
    """The entitlement on options exercised in the suspension, where the action pays it in cash."""


class EntitlementDelivered(EntitlementSettled):
    """The new shares owed on options exercised in the suspension. Its cash is their fractions."""

    deliveries: tuple[Delivery, ...]

    def delivered(self) -> Iterable[Delivery]:
        return self.deliveries


class ValueDatesMoved(Decision):
    """A change to the calendar moved cash and shares that were already posted."""

    moves: dict[dt.date, dt.date]

    def summary(self) -> str:
        return ", ".join(f"{old} to {new}" for old, new in self.moves.items())

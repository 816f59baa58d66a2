"""What one corporate action does, gathered from the days that it runs over: its terms, and each position's outcome."""

import datetime as dt
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from exdate.domain.actions import Action
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.needs import Need
from exdate.domain.actions.timeline import Dates
from exdate.domain.close.day import Day
from exdate.domain.events.clearing import (
    FinalSettled,
    OptionsCashSettled,
    OptionsExercised,
    SeriesDelisted,
    VariationSettled,
)
from exdate.domain.events.corporate import (
    CodesStep,
    EntitlementSettled,
    PositionsTransferred,
    SeriesAdjusted,
    TradingSuspended,
)
from exdate.domain.events.decision import PositionsDecision, SeriesDecision
from exdate.domain.market.calendar import Calendar
from exdate.domain.market.holdings import Changes
from exdate.domain.market.series import Series
from exdate.domain.market.state import ActionState
from exdate.domain.numbers import dollars, padded, to_cents


class TermsRow(NamedTuple):
    """A line of the old-to-new table. A figure is None while an input that it needs is missing."""

    date: dt.date
    action: str
    from_code: str
    to_code: str
    expiry: str
    right: str | None
    ratio: Decimal | None
    old_price: Decimal | None
    new_price: Decimal | None
    old_size: Decimal
    new_size: Decimal | None
    terms: str  # published, computed, or indicative where the day is still open


class Payment(NamedTuple):
    kind: str
    value_date: dt.date | None  # None while the listing date is unknown
    amount: Decimal | None  # None while a price is unknown
    indicative: bool


@dataclass
class PositionOutcome:
    """What becomes of one position."""

    account: str
    series: Series  # as the action finds it
    long: int
    short: int
    size: Decimal
    # waiting: it is suspended, and the day of its next step is unknown. ended: it expires or is exercised first.
    outcome: Literal["adjusted", "ended", "settled in cash", "waiting"] = "waiting"
    via: str | None = None  # its temporary code
    date: dt.date | None = None  # of its outcome
    terms: TermsRow | None = None
    covered: int = 0  # short calls whose cover is removed
    payments: list[Payment] = field(default_factory=list)


@dataclass
class ActionEffects:
    action: Action
    calendar: Calendar
    dates: Dates
    progress: ActionState | None = None  # after the last day that could be run
    terms: list[TermsRow] = field(default_factory=list)
    fates: list[PositionOutcome] = field(default_factory=list)
    needs: list[str] = field(default_factory=list)  # prices whose absence leaves figures blank
    inputs: list[Need] = field(default_factory=list)  # all that its open days need and the ledger lacks
    notes: list[str] = field(default_factory=list)
    company: str | None = None
    also: list[Action] = field(default_factory=list)  # of the same eve, whose ratios are in the new terms too
    warnings: list[str] = field(default_factory=list)
    final: bool = True  # every step lies on a closed day

    def __post_init__(self) -> None:
        self._now: dict[Series, dict[str, PositionOutcome]] = {}  # by the series that each is in, then by account
        self._priced: set[Series] = set()
        self._lines: dict[Series, TermsRow] = {}  # by old series

    def follow(self, day: Day, sizes: dict[Series, Decimal]) -> None:
        """`sizes` are those of the start of the day."""
        self._priced |= day.previous_prices.keys() if not self.terms else set()
        self.progress, self.final = day.market.actions.get(self.action.id), not day.book.forecast
        sizes = {**sizes, **day.market.sizes}
        for decision in day.decisions:
            match decision:
                case VariationSettled() if decision.mark:
                    self._priced.add(decision.series)
                case SeriesAdjusted():
                    self._adjusted(day, decision)
                case PositionsTransferred():
                    self._moved(decision, sizes)
                case SeriesDelisted():
                    for position in (each for name in decision.delisted for each in self._now.get(name, {}).values()):
                        self._end(position, day)
            if isinstance(decision, FinalSettled | OptionsCashSettled | OptionsExercised | EntitlementSettled):
                self._paid(day, decision)
        for decision in day.decisions:
            if isinstance(decision, TradingSuspended) and decision.action == self.action.id:
                self._suspended(day, decision)

    def finish(self) -> None:
        """A true-up that no day has posted is worked out from the estimate and the entitlement, if both are known."""
        action, progress = self.action, self.progress
        for position in self.fates:
            owed = position.outcome == "ended" and position.series.is_future and position.long != position.short
            if isinstance(action, SpinOff) and owed and all(each.kind != "true_up" for each in position.payments):
                amount, due = None, action.listing_date and self.calendar.next(action.listing_date)
                if progress and progress.entitlement is not None and progress.estimate is not None:
                    each = Fraction(progress.entitlement - progress.estimate) * Fraction(position.size)
                    amount = dollars(to_cents(each * (position.long - position.short)))
                position.payments.append(Payment("true_up", due, amount, not self.final))
        self.fates.sort(key=lambda position: (position.account, position.series.order))

    def _adjusted(self, day: Day, decision: SeriesAdjusted) -> None:
        fixed = all((state := day.market.actions.get(each)) and state.ratio for each in decision.actions)
        # A forecast that lacks the ratio also moves series at 1, so only the leg tells a true transfer.
        temporary = {leg.via for _, leg in day.actions[decision.action].legs}
        transfer = all(line.new_series.code in temporary for line in decision.adjustments)
        ratio = decision.ratio if transfer or fixed else None
        for line in decision.adjustments:
            priced = not line.series.is_future or line.series in self._priced or not day.book.forecast
            known = line.published or (priced and ratio is not None)
            (self._priced.add if known else self._priced.discard)(line.new_series)
            if self.action.id in decision.actions:
                self.also = [day.actions[each] for each in decision.actions if each != self.action.id] or self.also
                self._lines[line.series] = row = TermsRow(
                    date=decision.date,
                    action=self.action.id,
                    from_code=line.series.code,
                    to_code=line.new_series.code,
                    expiry=line.series.expiry,
                    right=line.series.right,
                    ratio=ratio,
                    old_price=padded(line.old_price, 2) if priced or line.published else None,
                    new_price=line.new_price if known else None,
                    old_size=padded(line.old_size, 4),
                    new_size=line.new_size if known or ratio == 1 else None,
                    terms="published" if line.published else "indicative" if day.book.forecast else "computed",
                )
                self.terms.append(row)

    def _moved(self, decision: PositionsTransferred, sizes: dict[Series, Decimal]) -> None:
        temporary = {leg.via for product, leg in self.action.legs if product == decision.series.product}
        to_temporary = decision.new_series.code in temporary
        ours = decision.action in {each.id for each in (self.action, *self.also)}
        if not ours or decision.series not in self._lines:
            if to_temporary:  # a merger brings it into this spin-off
                self._now[decision.new_series] = self._begin(decision, decision.new_series, sizes[decision.new_series])
            return
        row, before = self._lines[decision.series], self._now.pop(decision.series, {})
        outcomes, moved = before or self._begin(decision, decision.series, row.old_size), set(decision.accounts)
        for account, position in outcomes.items():
            position.covered = position.covered or decision.covered.get(account, 0)
            if to_temporary:
                position.via = row.to_code
            elif account in moved:
                position.outcome, position.date, position.terms = "adjusted", decision.date, row
            else:
                position.outcome = "ended"
        if to_temporary:
            self._now[decision.new_series] = outcomes

    def _suspended(self, day: Day, decision: CodesStep) -> None:
        for series in day.holdings.series():
            if series.contract in decision.codes and series not in self._now and series in day.market.sizes:
                self._now[series] = self._begin(day.holdings.whole(series), series, day.market.sizes[series])

    def _begin(self, held: PositionsDecision | Changes, series: Series, size: Decimal) -> dict[str, PositionOutcome]:
        positions = zip(held.accounts, held.long, held.short, strict=True)
        outcomes = {
            account: PositionOutcome(account, series, long, short, padded(size, 4))
            for account, long, short in positions
        }
        self.fates += outcomes.values()
        return outcomes

    def _end(self, position: PositionOutcome, day: Day) -> None:
        if position.outcome == "waiting":
            offer = self.action.kind == "privatisation" and self.action.ex_date <= day.date
            position.outcome, position.date = "settled in cash" if offer else "ended", day.date
            settled = any(each.kind.endswith("settlement") for each in position.payments)
            if position.series.is_future and not settled and day.book.forecast and day.problems:
                kind = "interim_settlement" if isinstance(self.action, SpinOff) else "final_settlement"
                position.payments.append(Payment(kind, day.next_day, None, True))

    def _paid(self, day: Day, decision: SeriesDecision) -> None:
        outcomes = self._now.get(decision.series, {})
        for cash in decision.cash:
            for account, cents in zip(cash.accounts, cash.cents, strict=True):
                if account in outcomes:
                    outcomes[account].payments.append(
                        Payment(cash.kind, cash.value_date, dollars(cents), day.book.forecast)
                    )

"""The course of one corporate action, gathered from the days that it runs over: its terms, and each position's fate."""

import datetime as dt
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from exdate.domain.actions import Action
from exdate.domain.actions.spin_off import SpinOff
from exdate.domain.calendar import Calendar
from exdate.domain.close import Day
from exdate.domain.events.base import PositionsDecision, SeriesDecision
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
from exdate.domain.holdings import Changes
from exdate.domain.market import Progress
from exdate.domain.numbers import dollars, padded, to_cents
from exdate.domain.series import code_of, series_of
from exdate.domain.timeline import Dates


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
class Fate:
    """What becomes of one position."""

    account: str
    series: str  # as the action finds it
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
class Course:
    action: Action
    calendar: Calendar
    dates: Dates
    progress: Progress | None = None  # after the last day that could be run
    terms: list[TermsRow] = field(default_factory=list)
    fates: list[Fate] = field(default_factory=list)
    needs: list[str] = field(default_factory=list)  # prices whose absence leaves figures blank
    warnings: list[str] = field(default_factory=list)
    final: bool = True  # every step lies on a closed day

    def __post_init__(self) -> None:
        self._now: dict[str, dict[str, Fate]] = {}  # by the series that each is in, then by account
        self._priced: set[str] = set()
        self._lines: dict[str, TermsRow] = {}  # by old series

    def follow(self, day: Day, sizes: dict[str, Decimal]) -> None:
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
                    for fate in (each for name in decision.delisted for each in self._now.get(name, {}).values()):
                        self._end(fate, day)
            if isinstance(decision, FinalSettled | OptionsCashSettled | OptionsExercised | EntitlementSettled):
                self._paid(day, decision)
        for decision in day.decisions:
            if isinstance(decision, TradingSuspended) and decision.action == self.action.id:
                self._suspended(day, decision)

    def finish(self) -> None:
        """A true-up that no day has posted is worked out from the estimate and the entitlement, if both are known."""
        action, progress = self.action, self.progress
        for fate in self.fates:
            owed = fate.outcome == "ended" and not series_of(fate.series).right and fate.long != fate.short
            if isinstance(action, SpinOff) and owed and all(each.kind != "true_up" for each in fate.payments):
                amount, due = None, action.listing_date and self.calendar.next(action.listing_date)
                if progress and progress.entitlement is not None and progress.estimate is not None:
                    each = Fraction(progress.entitlement - progress.estimate) * Fraction(fate.size)
                    amount = dollars(to_cents(each * (fate.long - fate.short)))
                fate.payments.append(Payment("true_up", due, amount, not self.final))
        self.fates.sort(key=lambda fate: (fate.account, series_of(fate.series).order))

    def _adjusted(self, day: Day, decision: SeriesAdjusted) -> None:
        progress = day.market.actions.get(decision.action)
        transfer = any(code.role == "temporary" for code in decision.codes.values()) and decision.ratio == 1
        ratio = decision.ratio if transfer or (progress and progress.ratio) else None
        for line in decision.adjustments:
            parts = series_of(line.series)
            priced = bool(parts.right) or line.series in self._priced or not day.book.forecast
            known = line.published or (priced and ratio is not None)
            (self._priced.add if known else self._priced.discard)(line.new_series)
            if decision.action == self.action.id:
                self._lines[line.series] = row = TermsRow(
                    *(decision.date, decision.action, parts.code, code_of(line.new_series), parts.expiry, parts.right),
                    *(ratio, padded(line.old_price, 2) if priced or line.published else None),
                    *(line.new_price if known else None, padded(line.old_size, 4)),
                    line.new_size if known or ratio == 1 else None,
                    "published" if line.published else "indicative" if day.book.forecast else "computed",
                )
                self.terms.append(row)

    def _moved(self, decision: PositionsTransferred, sizes: dict[str, Decimal]) -> None:
        temporary = {leg.via for product, leg in self.action.legs if product == series_of(decision.series).product}
        to_temporary = code_of(decision.new_series) in temporary
        if decision.action != self.action.id:
            if to_temporary:  # a merger brings it into this spin-off
                self._now[decision.new_series] = self._begin(decision, decision.new_series, sizes[decision.new_series])
            return
        row, before = self._lines[decision.series], self._now.pop(decision.series, {})
        fates, moved = before or self._begin(decision, decision.series, row.old_size), set(decision.accounts)
        for account, fate in fates.items():
            fate.covered = fate.covered or decision.covered.get(account, 0)
            if to_temporary:
                fate.via = row.to_code
            elif account in moved:
                fate.outcome, fate.date, fate.terms = "adjusted", decision.date, row
            else:
                fate.outcome = "ended"
        if to_temporary:
            self._now[decision.new_series] = fates

    def _suspended(self, day: Day, decision: CodesStep) -> None:
        for series in day.holdings.series():
            if series_of(series).contract in decision.codes and series not in self._now and series in day.market.sizes:
                self._now[series] = self._begin(day.holdings.whole(series), series, day.market.sizes[series])

    def _begin(self, held: PositionsDecision | Changes, series: str, size: Decimal) -> dict[str, Fate]:
        positions = zip(held.accounts, held.long, held.short, strict=True)
        fates = {account: Fate(account, series, long, short, padded(size, 4)) for account, long, short in positions}
        self.fates += fates.values()
        return fates

    def _end(self, fate: Fate, day: Day) -> None:
        if fate.outcome == "waiting":
            offer = self.action.kind == "privatisation" and self.action.ex_date <= day.date
            fate.outcome, fate.date = "settled in cash" if offer else "ended", day.date
            settled = any(each.kind.endswith("settlement") for each in fate.payments)
            if not series_of(fate.series).right and not settled and day.book.forecast and day.problems:
                kind = "interim_settlement" if isinstance(self.action, SpinOff) else "final_settlement"
                fate.payments.append(Payment(kind, day.next_day, None, True))

    def _paid(self, day: Day, decision: SeriesDecision) -> None:
        fates = self._now.get(decision.series, {})
        for cash in decision.cash:
            for account, cents in zip(cash.accounts, cash.cents, strict=True):
                if account in fates:
                    fates[account].payments.append(
                        Payment(cash.kind, cash.value_date, dollars(cents), day.book.forecast)
                    )

"""Turns a day that was closed again, with corrected inputs, into its differences from what stands."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple

from exdate.domain.close.day import Day
from exdate.domain.events.corporate import Adjustment, PositionsTransferred, SeriesAdjusted
from exdate.domain.events.corrections import AdjustmentsRestated, MarketRestated, SeriesRestated, SeriesReversed
from exdate.domain.events.decision import Cash, CashKind, Delivery, DeliveryCause, SeriesDecision
from exdate.domain.market.holdings import Changes, HoldingKind
from exdate.domain.market.series import Series
from exdate.domain.market.state import MARKET_PARTS, Market

LONG, SHORT = 0, 1
SHARES, CENTS = 0, 1


class AdjustedLine(NamedTuple):
    actions: tuple[str, ...]
    ratio: Decimal
    line: Adjustment


@dataclass
class Tally:
    """Sums of cash, contracts and shares in one series on one day."""

    cash: Counter[tuple[CashKind, dt.date, str]] = field(default_factory=Counter)  # by kind, date and account
    contracts: Counter[tuple[HoldingKind, str, int]] = field(default_factory=Counter)  # by kind, account and side
    # By account, stock and cause.
    deliveries: Counter[tuple[str, str, DeliveryCause, int]] = field(default_factory=Counter)
    due: dict[DeliveryCause, dt.date] = field(default_factory=dict)  # of deliveries, by cause


class Differences:
    """Starts from the negative of what stands, and adds what should."""

    def __init__(self) -> None:
        self.tallies: defaultdict[Series, Tally] = defaultdict(Tally)

    def add_cash(self, series: Series, kind: CashKind, date: dt.date, account: str, cents: int) -> None:
        self.tallies[series].cash[kind, date, account] += cents

    def add_contracts(self, series: Series, kind: HoldingKind, account: str, long: int, short: int) -> None:
        self.tallies[series].contracts[kind, account, LONG] += long
        self.tallies[series].contracts[kind, account, SHORT] += short

    def add_delivery(self, series: Series, delivery: Delivery, sign: int) -> None:
        account, stock, cause, due, shares, cents = delivery
        tally = self.tallies[series]
        tally.deliveries[account, stock, cause, SHARES] += sign * shares
        tally.deliveries[account, stock, cause, CENTS] += sign * cents
        tally.due[cause] = due

    def add_decision(self, decision: SeriesDecision) -> None:
        for cash in decision.cash:
            for account, cents in zip(cash.accounts, cash.cents, strict=True):
                self.add_cash(decision.series, cash.kind, cash.date, account, cents)
        for kind, series, *columns in decision.changes():
            for account, long, short in zip(*columns, strict=True):
                self.add_contracts(series, kind, account, long, short)
        for delivery in decision.delivered():
            self.add_delivery(decision.series, delivery, 1)


def restate_series(
    day: Day, differences: Differences, first_open_day: dt.date, event: type[SeriesRestated]
) -> Iterator[SeriesRestated]:
    """`differences` holds the negative of what stands for the book's accounts."""
    decisions: defaultdict[Series, list[SeriesDecision]] = defaultdict(list)
    for decision in day.decisions:
        if isinstance(decision, SeriesDecision):
            differences.add_decision(decision)
            decisions[decision.series].append(decision)
            if isinstance(decision, PositionsTransferred):
                decisions[decision.new_series].append(decision)
    for series, tally in sorted(differences.tallies.items()):
        cash = tuple(_cash(tally, first_open_day))
        positions, deliveries = tuple(_positions(series, tally)), tuple(_deliveries(tally, first_open_day))
        if cash or positions or deliveries:
            yield event(
                date=day.date,
                series=series,
                cash=cash,
                positions=positions,
                deliveries=deliveries,
                restated=tuple(decisions[series]),
            )


def restate_market(day: Day, shown: Market, whole: bool) -> MarketRestated | None:
    """`shown` is the market at the end of the day as the ledger has it so far.

    A `whole` restatement replaces its adjustments, so it has no late ones.
    """
    changes: dict[str, dict[str, Any]] = {part: {} for part in MARKET_PARTS}
    for part, key, value in shown.changes_to(day.market):
        changes[part][key] = value
    late = []
    for decision in day.decisions:
        if isinstance(decision, SeriesAdjusted) and not whole:
            applied = day.book.applied.adjustments.get(decision.action, {})
            if lines := tuple(line for line in decision.adjustments if line.series not in applied):
                late.append(decision.model_copy(update={"adjustments": lines}))
    if not late and not any(changes.values()):
        return None
    return MarketRestated(date=day.date, late_adjustments=tuple(late), **changes)


def restate_adjustments(day: Day, shown: Sequence[AdjustedLine]) -> AdjustmentsRestated | None:
    """`shown` is the day's old-to-new table as it stands."""
    decisions = [each for each in day.decisions if isinstance(each, SeriesAdjusted)]
    lines = [AdjustedLine(each.actions, each.ratio, line) for each in decisions for line in each.adjustments]
    if sorted(lines) == sorted(shown):
        return None
    codes = sorted({each.line.series.code for each in (*lines, *shown)})
    return AdjustmentsRestated(date=day.date, codes=codes, adjustments=decisions)


def reverse_series(date: dt.date, by_value_date: Mapping[dt.date, Differences]) -> Iterator[SeriesReversed]:
    """Each reversal is due on the day of what it reverses, so that the two cancel on every value date."""
    for value_date, differences in sorted(by_value_date.items()):
        for series, tally in sorted(differences.tallies.items()):
            cash, positions = tuple(_cash(tally, value_date)), tuple(_positions(series, tally))
            deliveries = tuple(_deliveries(tally, value_date))
            if cash or positions or deliveries:
                yield SeriesReversed(
                    date=date, series=series, cash=cash, positions=positions, deliveries=deliveries, restated=()
                )


def _cash(tally: Tally, value_date: dt.date) -> Iterable[Cash]:
    moved = sorted(each for each in tally.cash.items() if each[1])
    for (kind, date), group in groupby(moved, lambda each: each[0][:2]):
        amounts = {account: cents for (_, _, account), cents in group}
        yield from Cash.of(kind, date, value_date, list(amounts), list(amounts.values()))


def _positions(series: Series, tally: Tally) -> Iterable[Changes]:
    moved = {key[:2] for key, contracts in tally.contracts.items() if contracts}
    for kind in sorted({kind for kind, _ in moved}):
        accounts = sorted(account for on, account in moved if on == kind)
        long, short = ([tally.contracts[kind, account, side] for account in accounts] for side in (LONG, SHORT))
        yield Changes(kind, series, accounts, long, short)


def _deliveries(tally: Tally, first_open_day: dt.date) -> Iterable[Delivery]:
    for account, stock, cause in sorted({key[:3] for key, amount in tally.deliveries.items() if amount}):
        shares, cents = (tally.deliveries[account, stock, cause, part] for part in (SHARES, CENTS))
        yield Delivery(account, stock, cause, max(tally.due[cause], first_open_day), shares, cents)

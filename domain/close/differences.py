"""Turns a day that was closed again, with corrected inputs, into its differences from what stands."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from exdate.domain.close import Day
from exdate.domain.events.corporate import PositionsTransferred, SeriesAdjusted
from exdate.domain.events.corrections import MarketRestated, SeriesRestated
from exdate.domain.events.decision import Cash, CashKind, Delivery, SeriesDecision
from exdate.domain.market.holdings import Changes, HoldingKind
from exdate.domain.market.series import Series
from exdate.domain.market.state import MARKET_PARTS, Market

LONG, SHORT = 0, 1
SHARES, CENTS = 0, 1


@dataclass
class Tally:
    """Sums of cash, contracts and shares in one series on one day."""

    cash: Counter[tuple[CashKind, dt.date, str]] = field(default_factory=Counter)  # by kind, date and account
    contracts: Counter[tuple[HoldingKind, str, int]] = field(default_factory=Counter)  # by kind, account and side
    deliveries: Counter[tuple[str, str, Any, int]] = field(default_factory=Counter)  # by account, stock and cause
    due: dict[Any, dt.date] = field(default_factory=dict)  # of deliveries, by cause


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


def restate_series(day: Day, differences: Differences, first_open_day: dt.date) -> Iterator[SeriesRestated]:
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
            yield SeriesRestated(
                date=day.date,
                series=series,
                cash=cash,
                positions=positions,
                deliveries=deliveries,
                restated=tuple(decisions[series]),
            )


def restate_market(day: Day, shown: Market) -> MarketRestated | None:
    """`shown` is the market at the end of the day as the ledger has it so far."""
    changes: dict[str, dict[str, Any]] = {part: {} for part in MARKET_PARTS}
    for part, key, value in shown.changes_to(day.market):
        changes[part][key] = value
    late = []
    for decision in day.decisions:
        if isinstance(decision, SeriesAdjusted):
            applied = day.book.applied.adjustments.get(decision.action, {})
            if lines := tuple(line for line in decision.adjustments if line.series not in applied):
                late.append(decision.model_copy(update={"adjustments": lines}))
    if not late and not any(changes.values()):
        return None
    return MarketRestated(date=day.date, late_adjustments=tuple(late), **changes)


def _cash(tally: Tally, value_date: dt.date) -> Iterable[Cash]:
    for kind, date in sorted({key[:2] for key in tally.cash}):
        amounts = sorted((key[2], cents) for key, cents in tally.cash.items() if key[:2] == (kind, date))
        yield from Cash.of(kind, date, value_date, [a for a, _ in amounts], [cents for _, cents in amounts])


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

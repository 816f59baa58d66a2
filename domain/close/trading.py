"""Trades: the positions, premium and fees that they make."""

from collections import Counter, defaultdict
from decimal import Decimal
from fractions import Fraction
from itertools import compress
from operator import neg
from sys import intern
from typing import Any, NamedTuple

from exdate.domain.close.day import Day, Flow, Overclosed
from exdate.domain.events.clearing import TradesCleared
from exdate.domain.events.decision import Cash
from exdate.domain.market.holdings import FLAT
from exdate.domain.market.series import Series, contract_name, series_of
from exdate.domain.numbers import cents_of, micros, micros_in, to_cents
from exdate.domain.problems import Place

FEES = {None: Decimal(0), 1: Decimal("3.00"), 2: Decimal("1.00"), 3: Decimal("0.50")}  # HK$ a contract, by tier

Fills = list[Any]  # account, signed contracts and price, again and again: a tuple for each would double the memory
Closing = dict[str, list[tuple[str, int, Place]]]  # by account: the id, contracts and place of trades that say `close`


class Totals(NamedTuple):
    """One series' trades of the day, by account in order."""

    net: dict[str, int]  # contracts bought less sold
    traded: dict[str, int]  # contracts bought and sold
    cost: dict[str, int]  # signed contracts x their price, in millionths


def clear_trades(day: Day) -> None:
    # Sorted into series first, so that each series' accounts are then added up in the processor's cache.
    fills: defaultdict[str, Fills] = defaultdict(list)
    closing: defaultdict[str, Closing] = defaultdict(dict)
    closed_net: defaultdict[str, Counter[tuple[str, bool]]] = defaultdict(Counter)  # by account and whether sold
    for trades in day.inputs.trades:
        columns = (map(intern, trades.accounts), trades.quantities, map(micros_in, trades.prices))
        for series, fill in zip(trades.series, zip(*columns, strict=True), strict=True):
            fills[series] += fill
        for n in compress(range(len(trades.ids)), trades.closing):
            if trades.accounts[n] in day.book.gross:
                said = (trades.ids[n], trades.quantities[n], trades.place(n, "quantity"))
                closing[trades.series[n]].setdefault(trades.accounts[n], []).append(said)
            else:
                closed_net[trades.series[n]][trades.accounts[n], trades.quantities[n] < 0] += abs(trades.quantities[n])
    for series in map(series_of, sorted(fills)):
        if series in day.market.sizes and series not in day.untradable:
            prices = fills[series][2::3]
            day.price_ranges[series] = min(prices), max(prices)
            totals = _totals(fills.pop(series))
            _note_overclosed(day, series, totals, closed_net[series])
            _clear_series(day, series, totals, closing[series])


def _note_overclosed(day: Day, series: Series, totals: Totals, closed: Counter[tuple[str, bool]]) -> None:
    for (account, sold), contracts in closed.items():
        long, short = day.holdings.of(series).get(account, FLAT)
        bought = (totals.traded[account] + totals.net[account]) // 2
        held = (long + bought if sold else short + bought - totals.net[account]) - closed[account, not sold]
        if contracts > held:
            day.overclosed.append(Overclosed(series, account, sold, contracts, held))


def _totals(fills: Fills) -> Totals:
    net: dict[str, int] = dict.fromkeys(sorted(fills[0::3]), 0)
    traded, cost = net.copy(), net.copy()
    for account, quantity, price in zip(fills[0::3], fills[1::3], fills[2::3], strict=True):
        net[account] += quantity
        traded[account] += abs(quantity)
        cost[account] += quantity * price
    return Totals(net, traded, cost)


def _clear_series(day: Day, series: Series, totals: Totals, closing: Closing) -> None:
    held, gross, accounts = day.holdings.of(series), day.book.gross, list(totals.net)
    longs, shorts = [], []
    for account, net in totals.net.items():
        was_long, was_short = held.get(account, FLAT)
        if account in gross:
            # Trades have no times, so the day's opening trades count before its closing ones.
            bought = (totals.traded[account] + net) // 2
            closed = sum(abs(quantity) for _, quantity, _ in closing[account]) if account in closing else 0
            long, short = was_long + bought - closed, was_short + bought - net - closed
            if long < 0 or short < 0:
                _refuse_closing(day, series, account, closing, sold=long < 0, excess=-long if long < 0 else -short)
                long, short = max(long, 0), max(short, 0)
        else:
            net += was_long - was_short
            long, short = (net, 0) if net > 0 else (0, -net)
        longs.append(long - was_long)
        shorts.append(short - was_short)

    size, fee = day.market.sizes[series], FEES[_fee_tier(day, series)]
    cash: tuple[Cash, ...] = ()
    if series.product == "option":
        premiums = cents_of(micros(size), map(neg, totals.cost.values()))
        cash += Cash.of("premium", day.date, day.next_day, accounts, premiums)
    else:
        day.add_flow(series, Flow(totals.net, totals.cost))
    if day.inputs.charges:
        day.traded[series] = totals.traded
    if fee:
        cents = to_cents(-Fraction(fee))
        cash += Cash.of("fee", day.date, day.next_day, accounts, [count * cents for count in totals.traded.values()])
    day.decide(
        TradesCleared(
            date=day.date, series=series, cash=cash, accounts=accounts, long=longs, short=shorts, size=size, fee=fee
        )
    )


def _fee_tier(day: Day, series: Series) -> int | None:
    """The leg's tier; else the one declared for this code; else that of the code it came from."""
    code = day.code_of_listed(series)
    own = day.reference.in_force(series.contract, day.date)
    inherited = day.reference.contract(contract_name(code.fee_code or series.code, series.product), day.date)
    return code.fee_tier or (own.fee_tier if own else None) or (inherited.fee_tier if inherited else None)


def _refuse_closing(day: Day, series: Series, account: str, closing: Closing, sold: bool, excess: int) -> None:
    for key, quantity, place in closing[account]:
        if (quantity < 0) == sold:
            message = (
                f"trade {key}: on {day.date} {account} closes {excess} more {'long' if sold else 'short'} {series} "
                "than it holds; correct or cancel the trade, or load the one that opened them"
            )
            day.refuse("closes_more_than_held", message, place)

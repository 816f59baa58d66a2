"""Opening positions and trades: the positions, premium and fees that they make."""

from collections import defaultdict
from decimal import Decimal
from fractions import Fraction

from exdate.domain.close.day import Day, Flow
from exdate.domain.events.base import Cash
from exdate.domain.events.clearing import PositionsOpened, TradesCleared
from exdate.domain.holdings import FLAT
from exdate.domain.numbers import MICROS_SQUARED_A_CENT, divide, micros, to_cents
from exdate.domain.rows import OpeningPosition
from exdate.domain.series import contract_name, series_of

FEES = {None: Decimal(0), 1: Decimal("3.00"), 2: Decimal("1.00"), 3: Decimal("0.50")}  # HK$ a contract, by tier

Totals = dict[str, list[int]]  # by account: contracts bought, contracts sold, cost in millionths


def open_positions(day: Day) -> None:
    by_series: defaultdict[str, list[OpeningPosition]] = defaultdict(list)
    for row, place in day.inputs.openings:
        if not (day.book.follows(row.account) and row.series in day.market.sizes and (row.long or row.short)):
            continue
        if row.account in day.holdings.of(row.series):
            message = f"{row.account} already holds {row.series} on {day.date}, so an opening position would double it"
            day.refuse("position_already_open", f"{message}; correct its long and short to 0", place.at("long"))
        elif row.long and row.short and row.account not in day.book.gross:
            message = f"{row.account} is held net, so it cannot be long and short of {row.series}"
            day.refuse("net_account", f"{message}; net the row, or declare the account omnibus", place.at("short"))
        else:
            by_series[row.series].append(row)
    for series, rows in sorted(by_series.items()):
        rows.sort()
        accounts, long, short = zip(*((row.account, row.long, row.short) for row in rows), strict=True)
        day.decide(PositionsOpened(date=day.date, series=series, accounts=accounts, long=long, short=short))
        day.flows[series] = Flow(
            {row.account: row.long - row.short for row in rows},
            {row.account: (row.long - row.short) * micros(row.price or Decimal(0)) for row in rows},
        )


def clear_trades(day: Day) -> None:
    totals: defaultdict[str, Totals] = defaultdict(dict)
    closed: defaultdict[str, Totals] = defaultdict(dict)  # the part of the totals that says `close`
    gross = day.book.gross
    for trades in day.inputs.trades:
        price_of = {text: micros(Decimal(text)) for text in set(trades.prices)}
        for account, series, quantity, price, closing in zip(
            trades.accounts, trades.series, trades.quantities, trades.prices, trades.closing, strict=True
        ):
            of_series = totals[series]
            total = of_series.get(account)
            if total is None:
                total = of_series[account] = [0, 0, 0]
            total[quantity < 0] += abs(quantity)
            total[2] += quantity * price_of[price]
            if closing and account in gross:
                closed[series].setdefault(account, [0, 0])[quantity < 0] += abs(quantity)
    for series in sorted(totals):
        if series in day.market.sizes and series not in day.untradable:
            _clear_series(day, series, totals.pop(series), closed[series])


def _clear_series(day: Day, series: str, totals: Totals, closed: Totals) -> None:
    held, gross = day.holdings.of(series), day.book.gross
    accounts = sorted(totals)
    in_order = [totals[account] for account in accounts]
    longs, shorts = [], []
    for account, (bought, sold, _) in zip(accounts, in_order, strict=True):
        was_long, was_short = held.get(account, FLAT)
        if account in gross:
            # Trades have no times, so the day's opening trades count before its closing ones.
            closes = sum(closed.get(account, ()))
            long, short = was_long + bought - closes, was_short + sold - closes
            if long < 0 or short < 0:
                _refuse_closing(day, series, account, sold=long < 0, excess=-long if long < 0 else -short)
                long, short = max(long, 0), max(short, 0)
        else:
            net = was_long - was_short + bought - sold
            long, short = (net, 0) if net > 0 else (0, -net)
        longs.append(long - was_long)
        shorts.append(short - was_short)

    size, fee = day.market.sizes[series], FEES[_fee_tier(day, series)]
    cash: tuple[Cash, ...] = ()
    if series_of(series).product == "option":
        units = micros(size)
        premiums = [divide(-cost * units, MICROS_SQUARED_A_CENT) for _, _, cost in in_order]
        cash += Cash.of("premium", day.date, day.next_day, accounts, premiums)
    else:
        _add_flow(day, series, totals)
    if fee:
        cents = to_cents(-Fraction(fee))
        cash += Cash.of("fee", day.date, day.next_day, accounts, [(b + s) * cents for b, s, _ in in_order])
    day.decide(
        TradesCleared(
            date=day.date, series=series, cash=cash, accounts=accounts, long=longs, short=shorts, size=size, fee=fee
        )
    )


def _add_flow(day: Day, series: str, totals: Totals) -> None:
    flow = Flow({a: total[0] - total[1] for a, total in totals.items()}, {a: total[2] for a, total in totals.items()})
    if opened := day.flows.get(series):
        for account, contracts in opened.contracts.items():
            flow.contracts[account] = flow.contracts.get(account, 0) + contracts
            flow.cost[account] = flow.cost.get(account, 0) + opened.cost[account]
    day.flows[series] = flow


def _fee_tier(day: Day, series: str) -> int | None:
    """The leg's tier; else the one declared for this code; else that of the code it came from."""
    parts, code = series_of(series), day.code_of_listed(series)
    own = day.reference.in_force(parts.contract, day.date)
    inherited = day.reference.contract(contract_name(code.fee_code or parts.code, parts.product), day.date)
    return code.fee_tier or (own.fee_tier if own else None) or (inherited.fee_tier if inherited else None)


def _refuse_closing(day: Day, series: str, account: str, sold: bool, excess: int) -> None:
    for trades in day.inputs.trades:
        for n in (n for n, closing in enumerate(trades.closing) if closing):
            if (trades.accounts[n], trades.series[n], trades.quantities[n] < 0) == (account, series, sold):
                message = (
                    f"trade {trades.ids[n]}: on {day.date} {account} closes {excess} more {'long' if sold else 'short'}"
                    f" {series} than it holds; correct or cancel the trade, or load the one that opened them"
                )
                day.refuse("closes_more_than_held", message, trades.place(n, "quantity"))

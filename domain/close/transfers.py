"""Transfers between accounts, and net-downs. Both move contracts that were carried in, so neither makes cash."""

from collections import Counter, defaultdict

from exdate.domain.close.day import Day, Flow
from exdate.domain.close.legs import moved_last_night
from exdate.domain.close.listing import is_listed
from exdate.domain.events.clearing import PositionsNettedDown, TransfersCleared
from exdate.domain.inputs.kinds.transfers import Transfer
from exdate.domain.inputs.rows import Sourced
from exdate.domain.market.holdings import FLAT, Position
from exdate.domain.market.series import Series
from exdate.domain.numbers import micros


def transfer_positions(day: Day) -> None:
    by_series: defaultdict[Series, list[Sourced[Transfer]]] = defaultdict(list)
    for row, place in day.inputs.transfers:
        if any(map(day.book.follows, (row.from_account, row.to_account))) and is_listed(day, row.series, place):
            by_series[row.series].append(Sourced(row, place))
    for series, rows in sorted(by_series.items()):
        allowed = _allowed(day, series, rows)
        _move(day, series, allowed)
        _pass_on_opening_prices(day, series, allowed)


def net_down(day: Day) -> None:
    netted: defaultdict[Series, Counter[str]] = defaultdict(Counter)
    for row, place in day.inputs.net_downs:
        if not (day.book.follows(row.account) and is_listed(day, row.series, place)):
            continue
        long, short = (
            held - netted[row.series][row.account] for held in day.holdings.of(row.series).get(row.account, FLAT)
        )
        if row.account not in day.book.gross:
            message = f"{row.id}: {row.account} is held net, so it has nothing to net down; correct or cancel the row"
            day.refuse("net_account", message, place.at("account"))
        elif row.net_down > min(long, short):
            message = (
                f"{row.id}: {row.account} carries {long} long and {short} short of {row.series} into {day.date}, "
                f"too few to net down {row.net_down}. The day's own trades can be netted down the next day; "
                "correct or cancel the row"
            )
            day.refuse("nets_down_more_than_held", message, place.at("net_down"))
        else:
            netted[row.series][row.account] += row.net_down
    for series, by_account in sorted(netted.items()):
        if accounts := sorted(by_account):
            less = [-by_account[account] for account in accounts]
            day.decide(PositionsNettedDown(date=day.date, series=series, accounts=accounts, long=less, short=less))


def _allowed(day: Day, series: Series, rows: list[Sourced[Transfer]]) -> list[Transfer]:
    """An account gives only what it carried in, so the order of the day's transfers does not matter."""
    left: dict[str, Position] = {}
    allowed = []
    for row, place in rows:
        if day.book.follows(row.from_account):
            long, short = left.get(row.from_account) or day.holdings.of(series).get(row.from_account, FLAT)
            if row.long > long or row.short > short:
                message = (
                    f"{row.id}: of what {row.from_account} carries into {day.date}, {long} long and {short} short of "
                    f"{series} are left to move, not {row.long} and {row.short}. What it trades or receives that day "
                    "can move the next day; correct or cancel the row"
                )
                if moved := moved_last_night(day, series):
                    message = (
                        f"{row.id}: {moved[0].id} moved {series.code} to {moved[1]} the evening before; use that code"
                    )
                day.refuse("moves_more_than_held", message, place.at("long" if row.long > long else "short"))
                continue
            left[row.from_account] = (long - row.long, short - row.short)
        allowed.append(row)
    return allowed


def _move(day: Day, series: Series, rows: list[Transfer]) -> None:
    held = day.holdings.of(series)
    after: dict[str, Position] = {}
    for row in rows:
        for account, sign in ((row.from_account, -1), (row.to_account, 1)):
            if day.book.follows(account):
                long, short = after.get(account) or held.get(account, FLAT)
                after[account] = (long + sign * row.long, short + sign * row.short)
    accounts, longs, shorts = sorted(after), [], []
    for account in accounts:
        (long, short), (was_long, was_short) = after[account], held.get(account, FLAT)
        offset = 0 if account in day.book.gross else min(long, short)
        longs.append(long - offset - was_long)
        shorts.append(short - offset - was_short)
    if accounts:
        day.decide(TransfersCleared(date=day.date, series=series, accounts=accounts, long=longs, short=shorts))


def _pass_on_opening_prices(day: Day, series: Series, rows: list[Transfer]) -> None:
    """A future that opens today has its last settlement price in its opening row, and takes that price along."""
    opened = (row for row, _ in day.inputs.openings if row.series == series and (row.long or row.short))
    prices = {row.account: row.price for row in opened} if series.is_future else {}
    for row in rows:
        if price := prices.get(row.from_account):
            sides = {row.from_account: row.short - row.long, row.to_account: row.long - row.short}
            contracts = {account: net for account, net in sides.items() if day.book.follows(account)}
            day.add_flow(series, Flow(contracts, {account: net * micros(price) for account, net in contracts.items()}))

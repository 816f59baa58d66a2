"""Shares that cover short calls."""

from collections import defaultdict

from exdate.domain.close.day import Day
from exdate.domain.close.listing import is_listed
from exdate.domain.events.clearing import CoverChanged, CoverRemoved
from exdate.domain.inputs.kinds.cover import Cover
from exdate.domain.market.holdings import FLAT
from exdate.domain.market.series import Series
from exdate.domain.problems import Place


def remove_lapsed_cover(day: Day) -> None:
    """Cover in an adjusted class counted for the eve's margin run, and is gone on the next day."""
    for series in day.holdings.series("lapsing_cover"):
        kind, _, accounts, _, contracts = day.holdings.whole(series, "lapsing_cover").reversed()
        day.decide(CoverRemoved(date=day.date, series=series, shelf=kind, accounts=accounts, contracts=contracts))


def lodge_cover(day: Day) -> None:
    wanted: defaultdict[Series, dict[str, int]] = defaultdict(dict)
    for row, place in day.inputs.cover:
        if day.book.follows(row.account) and is_listed(day, row.series, place):
            wanted[row.series][row.account] = _contracts_covered(day, row, place)
    _set_cover(day, wanted)


def release_spare_cover(day: Day) -> None:
    """Cover never exceeds the short position, which may have been bought back, assigned or expired."""
    wanted: defaultdict[Series, dict[str, int]] = defaultdict(dict)
    for series in day.holdings.series("cover"):
        for account, (_, covered) in day.holdings.of(series, "cover").items():
            wanted[series][account] = min(covered, day.holdings.of(series).get(account, FLAT)[1])
    _set_cover(day, wanted)


def _set_cover(day: Day, wanted: dict[Series, dict[str, int]]) -> None:
    for series, by_account in sorted(wanted.items()):
        now = day.holdings.of(series, "cover")
        moves = {a: move for a, count in sorted(by_account.items()) if (move := count - now.get(a, FLAT)[1])}
        if moves:
            accounts, contracts = list(moves), list(moves.values())
            day.decide(
                CoverChanged(date=day.date, series=series, shelf="cover", accounts=accounts, contracts=contracts)
            )


def _contracts_covered(day: Day, row: Cover, place: Place) -> int:
    each = int(day.market.sizes[row.series])
    short = day.holdings.of(row.series).get(row.account, FLAT)[1]
    contracts = row.quantity if row.quantity is not None else row.shares // each if each else 0
    if row.series.right != "C":
        day.refuse("cover_not_a_call", f"shares cover short calls only, not {row.series}", place.at("right"))
    elif row.shares != contracts * each:
        right = f"exactly {contracts * each:,} for {contracts}" if row.quantity else f"a multiple of {each:,}"
        message = f"one contract of {row.series} takes {each:,} shares, so cover must be {right}, not {row.shares:,}"
        day.refuse("cover_not_exact", message, place.at("shares"))
    elif contracts > short:
        message = f"on {day.date} {row.account} is short {short} of {row.series}, so {contracts} cannot be covered"
        day.refuse("covers_more_than_held", f"{message}; correct the shares", place.at("shares"))
    else:
        return contracts
    return 0

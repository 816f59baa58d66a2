"""What differs between two points on the time axes."""

from collections.abc import Iterator
from typing import NamedTuple

from exdate.domain.market.calendar import ONE_DAY
from exdate.domain.market.holdings import FLAT
from exdate.domain.market.series import Series
from exdate.projections.books.holdings import held
from exdate.projections.reports.kinds.cash import CashRow, cash
from exdate.projections.reports.selection import Selection
from exdate.projections.tables.view import View


class PositionChange(NamedTuple):
    account: str
    series: Series
    long_before: int
    short_before: int
    long: int
    short: int


def position_changes(before: View, after: View, selection: Selection) -> Iterator[PositionChange]:
    was, now = (
        {row[:2]: row[3:] for row in held(view, selection.codes, selection.accounts, ["open"])}
        for view in (before, after)
    )
    differing = (key for key in was.keys() | now.keys() if was.get(key) != now.get(key))
    for key in sorted(differing, key=lambda each: (each[0], each[1].order)):
        yield PositionChange(*key, *was.get(key, FLAT), *now.get(key, FLAT))


def cash_only_in(view: View, other: View, selection: Selection) -> Iterator[CashRow]:
    """A posting is never changed, so it is in a view or not by its date and its sequence alone."""
    if view.sequence <= other.sequence:
        selection = selection.but(from_date=other.as_of + ONE_DAY)
    return (row for row in cash(view, selection) if row.date > other.as_of or (row.sequence or 0) > other.sequence)

"""What some accounts hold at the end of a day, and the market that they hold it in.

Positions, margin, calls and limits are all worked from this. It is read from the books for a closed day.
For an open day the application gives it, having run the close.
"""

import datetime as dt
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple, TypeVar, cast

from exdate.domain.market.calendar import ONE_DAY
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import Series
from exdate.domain.market.state import Code, Market
from exdate.projections.books import inputs
from exdate.projections.books.holdings import Holding, by_account
from exdate.projections.books.market import adjustment_rows, market_at
from exdate.projections.tables.view import Scope, View

T = TypeVar("T")


class Moved(NamedTuple):
    """One series in one evening's adjustment."""

    date: dt.date
    series: Series
    new_series: Series
    old_size: Decimal


class Memory(dict[object, object]):
    """What has been read from one state of the books. Nothing in it may hold a connection, or be changed."""

    def recall(self, key: object, read: Callable[[], T]) -> T:
        if key not in self:
            self[key] = read()
        return cast(T, self[key])


@dataclass
class Held:
    view: View  # on the day, which may be open
    market: Market
    accounts: Iterable[tuple[str, Holding]]  # in order, to be gone through once
    whole_market: bool
    days: Sequence[dt.date]  # whose prices and risk arrays may be used, the latest first
    memory: Memory = field(default_factory=Memory)
    gross: Collection[str] | None = None  # the omnibus accounts, if they have been looked up
    # The rest is what the open days have done.
    open_moves: Sequence[Moved] = ()
    open_codes: Mapping[dt.date, Mapping[str, Code]] = field(default_factory=dict)  # as each day began
    open_cash: Mapping[str, int] = field(default_factory=dict)  # cents, by account
    cash_lacks: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by account: the inputs that it waits for

    @property
    def day(self) -> dt.date:
        return self.view.as_of

    @cached_property
    def reference(self) -> Reference:
        return self.memory.recall("reference", lambda: inputs.reference(self.view))

    @cached_property
    def moves(self) -> Sequence[Moved]:
        """Those of `days`, in the order in which they were made."""
        closed = closed_moves(self.view, self.memory, self.days[-1]) if self.market.actions else ()
        return [*closed, *self.open_moves]

    def codes_before(self, day: dt.date) -> Mapping[str, Code]:
        """As that day began."""
        if day in self.open_codes:
            return self.open_codes[day]
        return self.memory.recall(("codes", day), lambda: market_at(self.view.on(day - ONE_DAY), series=()).codes)


def closed_moves(view: View, memory: Memory, day: dt.date) -> Sequence[Moved]:
    """Those of that evening, if the day is closed."""

    def read() -> list[Moved]:
        rows = (row for row in adjustment_rows(view.on(day)) if row.date == day)
        return [Moved(row.date, row.series, row.new_series, Decimal(row.old_size)) for row in rows]

    return memory.recall(("moves", day), read) if view.is_closed(day) else ()


class Source(NamedTuple):
    """Where a report gets its positions from."""

    view: View
    memory: Memory
    read: Callable[[Scope, str, Scope], Held]

    def __call__(self, accounts: Scope, first: str = "", codes: Scope = None) -> Held:
        """From the account `first` on. It may hold other codes beside `codes`."""
        return self.read(accounts, first, codes)


def closed_source(view: View) -> Source:
    memory = Memory()

    def read(accounts: Scope, first: str, codes: Scope) -> Held:
        market, holdings = by_account(view, codes, accounts, first)
        return Held(view, market, holdings, accounts is None, [view.as_of], memory)

    return Source(view, memory, read)

"""What every kind of statement is held against."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from functools import cache

from exdate.domain.inputs.trades import Trade
from exdate.domain.market.state import Code
from exdate.domain.problems import Place, Refused
from exdate.domain.reconciliation.history import History, Moved
from exdate.projections.books import inputs
from exdate.projections.books.market import adjustment_of, adjustment_rows, code_at, market_at
from exdate.projections.books.trades import trade_dates, trades_of_account
from exdate.projections.reports.selection import Selection
from exdate.projections.tables.view import View


class Evidence:
    def __init__(self, view: View, selection: Selection, tolerance: Decimal) -> None:
        self.view, self.selection, self.tolerance = view, selection, tolerance
        self.reference = inputs.reference(view)
        self.calendar = self.reference.calendar()
        moves = (Moved(row.date, row.action, Decimal(row.ratio), adjustment_of(row)) for row in adjustment_rows(view))
        self.history = History(moves, self._code_on)
        self._codes = cache(lambda day: market_at(view.on(day), series=()))
        self._trade_dates = cache(lambda: trade_dates(view))
        self._trades: tuple[str, Sequence[Trade]] | None = None

    def trades(self, account: str) -> Sequence[Trade]:
        if self._trades is None or self._trades[0] != account:
            self._trades = account, trades_of_account(self.view, account, self._trade_dates())
        return self._trades[1]

    def picks(self, account: str | None, code: str | None) -> bool:
        return self.selection.account in (None, account) and self.selection.code in (None, code)

    def must_reach(self, day: dt.date, place: Place, ahead: int = 0) -> None:
        """`ahead` is how many business days past its last close the ledger knows this kind of figure."""
        last = self.view.day
        if last is None or day > self.calendar.next(last, ahead):
            known = f"the books end with the close of {last}" if last else "no day is closed"
            raise Refused.because("day_open", f"the statement reaches {day}, but {known}; close further first", place)

    def _code_on(self, contract: str, day: dt.date) -> Code | None:
        return code_at(self._codes(min(day, self.view.as_of)), self.reference, contract)

"""The book as the first open day begins, and the open days' inputs: no more of either than some accounts need.

Away from corporate actions a series' close depends on no other but its standard code's month, so the market is cut
down to the accounts' own series. Where an action is under way, its whole family of codes is kept.
"""

import datetime as dt
from collections.abc import Collection, Iterator, Sequence

from exdate.domain.close import Book, DayInputs
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.rows import Sourced
from exdate.domain.margin.proposals import Proposal
from exdate.domain.market.calendar import ONE_DAY
from exdate.domain.market.holdings import Holdings
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import Series, series_of
from exdate.domain.market.state import Market
from exdate.projections.books import inputs
from exdate.projections.books.days import day_dealings, day_inputs
from exdate.projections.books.holdings import holdings_at
from exdate.projections.books.market import code_at, market_at
from exdate.projections.books.trades import traded_series, trades_on
from exdate.projections.margin.held import Memory
from exdate.projections.margin.published import Published
from exdate.projections.tables.view import Scope, View


class Opening:
    def __init__(
        self,
        view: View,
        memory: Memory,
        reference: Reference,
        days: Sequence[dt.date],
        accounts: Scope,
        proposals: Sequence[Sourced[Proposal]],
    ) -> None:
        self.view, self.memory, self.reference, self.days, self.accounts = view, memory, reference, days, accounts
        self.priced_days = [*reversed(days), *filter(None, [view.closed_through])]
        self._before = view.on(days[0] - ONE_DAY)
        self._holdings = holdings_at(self._before, None, accounts).everything()
        self._gross = inputs.gross_accounts(view, accounts)
        self._stock_market = inputs.RecordedStockMarket(view)
        if accounts is None:
            self.inputs = {day: day_inputs(view, day) for day in days}
            self.own_trades = {day: each.traded for day, each in self.inputs.items()}
            self._market, self.published = market_at(self._before), Published(view, memory, None)
        else:
            self._narrow(accounts, [row.series for row, _ in proposals])
        states = self._market.actions
        self.other_actions = {name: state for name, state in states.items() if name not in self.reference.actions}

    def book(self, reference: Reference) -> Book:
        """A new one, for a close to move on."""
        market = self._market.copy()
        market.actions = {name: state for name, state in market.actions.items() if name in reference.actions}
        holdings = Holdings(self._holdings)
        return Book(reference, self._stock_market, market, holdings, self._gross, self.accounts, forecast=True)

    def _narrow(self, accounts: Collection[str], proposed: list[Series]) -> None:
        view, whole = self.view, self.reference
        self.inputs = {day: self._dealings(day) for day in self.days}
        self.own_trades = {day: each.traded for day, each in self.inputs.items()}
        named = {*proposed, *(each.series for each in self._holdings)}
        named.update(series for day in self.inputs.values() for series in _named_in(day, accounts))
        self._market = market = market_at(self._before, series=named)

        # A proposal in an adjusted code gets its whole family, so that a refusal can name the series that exist.
        odd = {s.code for s in proposed if not ((c := code_at(market, whole, s.contract)) and c.role == "standard")}
        family: frozenset[str] = frozenset()
        if under_way := {*self._under_way(market), *odd}:
            ours = whole.family({series.code for series in named})
            family = whole.family(under_way & ours)
        self.reference = whole.within(family)
        if family:
            rest = market_at(self._before, family)
            market.sizes |= rest.sizes
            market.prices |= rest.prices

        futures = {series for series in named if series.is_future}
        for series in list(futures):
            if (code := code_at(market, whole, series.contract)) and code.standard_code not in (None, series.code):
                futures.add(series.in_code(code.standard_code or ""))
        self.published = Published(view, self.memory, family | {series.code for series in (*named, *futures)})
        for day, dealings in self.inputs.items():
            prices: dict[Series, Sourced[SettlementPrice]] = {}
            for code_name in family:
                prices |= self.published.of_series(SettlementPrice, day, code_name)
            for series in futures:
                if price := self.published.of_series(SettlementPrice, day, series.code).get(series):
                    prices[series] = price
            traded = {*dealings.traded, *self._traded_by_anyone(day, family)}
            self.inputs[day] = dealings._replace(traded=traded, prices=list(prices.values()))

    def _dealings(self, day: dt.date) -> DayInputs:
        rows = self.memory.recall(("dealings", day), lambda: day_dealings(self.view, day, None, ()))
        trades = list(trades_on(self.view, day, None, self.accounts))
        return rows._replace(trades=trades, traded={series_of(name) for each in trades for name in each.series})

    def _traded_by_anyone(self, day: dt.date, family: frozenset[str]) -> set[Series]:
        """A series that another account lists today moves with the rest tonight."""
        if not family:
            return set()
        return self.memory.recall(("traded", day, family), lambda: traded_series(self.view, day, family))

    def _under_way(self, market: Market) -> Iterator[str]:
        """The stocks of the actions that may take a step on one of the days, or that hold a code suspended."""
        horizon = self.reference.calendar().next(self.days[-1])
        for name, (terms, _, withdrawn) in self.reference.actions.items():
            state = market.actions.get(name)
            if state.stage == "suspended" if state else withdrawn is None and min(terms.dates.values()) <= horizon:
                yield terms.underlying


def _named_in(day: DayInputs, accounts: Collection[str]) -> Iterator[Series]:
    """The series that the day may bring to these accounts, or that the close will look up for them."""
    yield from day.traded
    yield from (row.series for row, _ in day.openings)
    yield from (row.series for row, _ in day.sizes)
    yield from (row.series for row, _ in day.transfers if row.from_account in accounts or row.to_account in accounts)
    yield from (row.series for row, _ in day.net_downs if row.account in accounts)
    yield from (row.series for row, _ in day.exercises if row.account in accounts)
    yield from (row.series for row, _ in day.cover if row.account in accounts)

"""One business day being closed: what it reads, and what it has decided so far."""

import datetime as dt
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple, Protocol

from exdate.domain.actions import Action
from exdate.domain.events.corporate import Adjustment
from exdate.domain.events.decision import Decision, SeriesDecision
from exdate.domain.inputs.kinds.cash_entries import CashEntry
from exdate.domain.inputs.kinds.charges import Charge
from exdate.domain.inputs.kinds.cover import Cover
from exdate.domain.inputs.kinds.exercises import Exercise
from exdate.domain.inputs.kinds.net_downs import NetDown
from exdate.domain.inputs.kinds.opening_positions import OpeningPosition
from exdate.domain.inputs.kinds.series_sizes import SeriesSize
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.share_prices import ShareFigure
from exdate.domain.inputs.kinds.share_quotes import ShareQuote
from exdate.domain.inputs.kinds.share_trades import ShareTrade
from exdate.domain.inputs.kinds.transfers import Transfer
from exdate.domain.inputs.rows import Sourced
from exdate.domain.inputs.trades import Trades
from exdate.domain.market.holdings import Holdings
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import Series
from exdate.domain.market.state import ActionState, Code, Market
from exdate.domain.numbers import LARGEST_POSTING
from exdate.domain.problems import NOWHERE, Missing, Place, Problem


class StockMarket(Protocol):
    def share_price(self, stock: str, day: dt.date, figure: ShareFigure) -> Decimal | None: ...
    def share_quotes(self, stock: str, day: dt.date) -> Sequence[ShareQuote]: ...
    def share_trades(self, stock: str, day: dt.date) -> Sequence[ShareTrade]: ...


class DayInputs(NamedTuple):
    trades: Iterable[Trades] = ()  # of the book's accounts; may be gone through more than once
    traded: Collection[Series] = ()  # series, by any account
    openings: Sequence[Sourced[OpeningPosition]] = ()
    sizes: Sequence[Sourced[SeriesSize]] = ()
    prices: Sequence[Sourced[SettlementPrice]] = ()
    exercises: Sequence[Sourced[Exercise]] = ()
    cover: Sequence[Sourced[Cover]] = ()
    transfers: Sequence[Sourced[Transfer]] = ()
    net_downs: Sequence[Sourced[NetDown]] = ()
    cash_entries: Sequence[Sourced[CashEntry]] = ()
    charges: Sequence[Charge] = ()  # all that are dated up to the day
    reported: Iterable[str] = ()  # the options that HKEX's daily report prices, which are not among `prices`


class Applied(NamedTuple):
    """Adjustments that stand, whatever is corrected later. A restatement has none."""

    progress: Mapping[str, ActionState] = {}
    adjustments: Mapping[str, Mapping[Series, Adjustment]] = {}  # by action, then by old series


@dataclass
class Book:
    """The state between two days.

    The market never depends on the holdings. So a book can follow a few accounts alone, which is how
    a correction costs only the accounts that it touches.
    """

    reference: Reference
    stock_market: StockMarket
    market: Market
    holdings: Holdings
    gross: Collection[str]  # the omnibus accounts
    accounts: Collection[str] | None = None  # None: every account
    applied: Applied = field(default_factory=Applied)
    # A forecast looks at open days whose prices may not be in yet. `unsure` holds the contracts
    # that it had to fill without their real terms.
    forecast: bool = False
    really_closed: dt.date = dt.date.max  # the ledger's last closed day, where the book runs on past it
    unsure: set[str] = field(default_factory=set)

    def follows(self, account: str) -> bool:
        return self.accounts is None or account in self.accounts


class Flow(NamedTuple):
    """What came into one series today, by account."""

    contracts: dict[str, int]  # net
    cost: dict[str, int]  # signed contracts x their price, in millionths


class OutOfStep(NamedTuple):
    """An adjustment that stands, though its inputs now give another."""

    action: str
    figure: str  # `ratio`, or which price
    applied: Decimal
    derived: Decimal

    def __str__(self) -> str:
        return (
            f"{self.action} was applied with {self.applied} as the {self.figure}, but its inputs now give "
            f"{self.derived}. It stands as applied. If HKEX used {self.derived}, repeat the correction with --restate"
        )


class Overclosed(NamedTuple):
    """A net account's trades that say `close` for more than it holds."""

    series: Series
    account: str
    sold: bool
    contracts: int
    held: int  # with those that the day's other trades open


class Day:
    def __init__(self, book: Book, date: dt.date, inputs: DayInputs) -> None:
        self.book, self.date, self.inputs = book, date, inputs
        self.market, self.holdings, self.reference = book.market, book.holdings, book.reference
        self.calendar = book.reference.calendar(date)
        self.edition = book.reference.edition(date)
        self.next_day = self.calendar.next(date)
        self.actions = {action.id: action for action in book.reference.live_actions(date)}
        self.prices = {row.series: row.price for row, _ in inputs.prices}
        self.previous_prices = dict(book.market.prices)
        self.flows: dict[Series, Flow] = {}
        self.traded: dict[Series, Mapping[str, int]] = {}  # contracts by account, where there are charges
        self.out_of_step: list[OutOfStep] = []
        self.overclosed: list[Overclosed] = []
        self.price_ranges: dict[Series, tuple[int, int]] = {}  # the lowest and highest traded, in millionths
        self.dead_codes: dict[str, Code] = {}  # priced today, though their positions or their company have gone
        self.untradable: dict[str, Problem] = {}  # by series
        self.lacking: dict[str, str] = {}  # by spin-off: the input that its estimate waits for
        self.reuses_a_listed_code = False
        self.decisions: list[Decision] = []
        self.problems: list[Problem] = []
        self.warnings: dict[str, str | None] = {}  # each with the action that it is about
        self._declared: dict[str, Code | None] = {}
        self._expiring: dict[str, bool] = {}  # by expiry

    def decide(self, decision: Decision) -> None:
        self.decisions.append(decision)
        self.market.apply(decision.facts())
        if isinstance(decision, SeriesDecision):
            self.holdings.apply(decision.changes())
            amounts = [max(max(cash.cents), -min(cash.cents), abs(cash.clearing_house)) for cash in decision.cash]
            amounts += [max(abs(delivery.cents), abs(delivery.shares)) for delivery in decision.delivered()]
            if amounts and max(amounts) >= LARGEST_POSTING:
                message = f"{decision.series} would post HK$10 trillion or more on {self.date}; check its rows"
                self.refuse("amount_too_large", message)

    def add_flow(self, series: Series, flow: Flow) -> None:
        """Keeps the new one and adds the earlier to it, since the trades come last and are by far the largest."""
        if earlier := self.flows.get(series):
            for account, contracts in earlier.contracts.items():
                flow.contracts[account] = flow.contracts.get(account, 0) + contracts
                flow.cost[account] = flow.cost.get(account, 0) + earlier.cost[account]
        self.flows[series] = flow

    def refuse(self, name: str, message: str, place: Place = NOWHERE) -> None:
        self.problems.append(Problem(name, message, place))

    def wait_for(self, name: str, message: str, action: Action | None = None) -> None:
        self.problems.append(Problem(name, message, waiting=True, action=action.id if action else None))

    def warn(self, message: str, action: Action | None = None) -> None:
        self.warnings[message] = action.id if action else None

    def code(self, contract: str) -> Code | None:
        if contract in self.market.codes:
            return self.market.codes[contract]
        if contract not in self._declared:
            declared = self.reference.contract(contract)
            self._declared[contract] = declared and Code.declared(declared)
        return self._declared[contract]

    def code_of_listed(self, series: Series) -> Code:
        code = self.code(series.contract)
        assert code is not None, f"{series} is listed in no code"
        return code

    def expires(self, series: Series) -> bool:
        if series.expiry not in self._expiring:
            self._expiring[series.expiry] = self.calendar.expires_by(series.expiry, self.date)
        return self._expiring[series.expiry]

    def suspended_by(self, code: Code) -> Action | None:
        return self.actions.get(code.action or "") if code.status == "suspended" else None

    def place_of(self, action: Action) -> Place:
        return self.reference.actions[action.id].place

    def share_price(self, stock: str, day: dt.date, figure: ShareFigure = "close") -> Decimal:
        price = self.book.stock_market.share_price(stock, day, figure)
        if price is None:
            raise Missing(f"the {figure} of {stock} on {day}{self.how_to_load(day)}")
        return price

    def how_to_load(self, day: dt.date) -> str:
        closed = day < self.date and day <= self.book.really_closed
        return " (with --correction once that day is closed)" if closed else ""

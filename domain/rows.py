"""The rows of the input tables. The journal stores them as arrays, so fields keep their order.

`identity` is what makes two rows the same row: a second row with that identity is a repeat or a correction.
"""

import datetime as dt
from decimal import Decimal
from typing import Generic, Literal, NamedTuple, TypeVar

from exdate.domain.problems import Place
from exdate.domain.series import Product, contract_name

AccountType = Literal["house", "market_maker", "individual", "omnibus"]
ShareFigure = Literal["open", "close", "vwap"]
Instruction = Literal["exercise", "assign", "abandon"]

CLEARING_HOUSE = "(clearing house)"  # the other side of every posting; no account may take this name


class Account(NamedTuple):
    account: str
    type: AccountType
    name: str | None = None

    @property
    def identity(self) -> str:
        return self.account


class Contract(NamedTuple):
    code: str
    product: Product
    underlying: str
    size: Decimal | None  # shares a contract; an adjusted code may leave it to each series
    standard_code: str | None = None  # set on a code adjusted before the ledger began
    position_limit: int | None = None
    fee_tier: int | None = None

    @property
    def identity(self) -> str:
        return contract_name(self.code, self.product)


class CalendarChange(NamedTuple):
    date: dt.date
    open: bool

    @property
    def identity(self) -> str:
        return str(self.date)


class OpeningPosition(NamedTuple):
    date: dt.date  # held at the start of this day
    account: str
    series: str
    long: int
    short: int
    price: Decimal | None = None  # a future's last settlement price
    size: Decimal | None = None

    @property
    def identity(self) -> str:
        return f"{self.date} {self.series} of {self.account}"


class SeriesSize(NamedTuple):
    """Makes a series of an adjusted code known, with its size."""

    date: dt.date
    series: str
    size: Decimal

    @property
    def identity(self) -> str:
        return f"{self.date} {self.series}"


class PublishedTerms(NamedTuple):
    """One line of HKEX's old-to-new table. It wins over the computed line."""

    action: str
    series: str  # the old series
    new_price: Decimal  # ACP, or for an option AEP
    new_size: Decimal  # ACM or ACS
    old_price: Decimal | None = None  # for a future that the ledger has no price for
    old_size: Decimal | None = None  # for a series that the ledger does not know yet

    @property
    def identity(self) -> str:
        return f"{self.series} in {self.action}"


class SettlementPrice(NamedTuple):
    date: dt.date
    series: str
    price: Decimal

    @property
    def identity(self) -> str:
        return f"{self.date} {self.series}"


class Volatility(NamedTuple):
    date: dt.date
    series: str
    percent: Decimal  # implied, a year

    @property
    def identity(self) -> str:
        return f"{self.date} {self.series}"


class SharePrice(NamedTuple):
    date: dt.date
    stock: str
    figure: ShareFigure
    price: Decimal

    @property
    def identity(self) -> str:
        return f"{self.date} {self.stock} {self.figure}"


class ShareTrade(NamedTuple):
    date: dt.date
    time: dt.time
    stock: str
    price: Decimal
    quantity: int  # shares; a correction to 0 strikes the trade out
    trade_type: str  # blank or one letter
    ordinal: int = 1  # among its file's trades in that stock at that time, which have no ids

    @property
    def identity(self) -> str:
        return f"{self.date} {self.time} {self.stock} #{self.ordinal}"


class ShareQuote(NamedTuple):
    date: dt.date
    time: dt.time
    stock: str
    bid: Decimal
    ask: Decimal

    @property
    def identity(self) -> str:
        return f"{self.date} {self.time} {self.stock}"


class Exercise(NamedTuple):
    id: str
    date: dt.date
    account: str
    series: str
    instruction: Instruction
    quantity: int  # contracts; an assignment of 0 says that there was none

    @property
    def identity(self) -> str:
        return self.id


class Cover(NamedTuple):
    """The shares that cover an account's short calls from this day on. 0 lifts the cover."""

    date: dt.date
    account: str
    series: str
    shares: int
    quantity: int | None = None  # contracts, if the row says

    @property
    def identity(self) -> str:
        return f"{self.date} {self.series} of {self.account}"


class FuturesMarginRate(NamedTuple):
    date: dt.date  # from this day on
    code: str
    outright_rate: Decimal  # HK$ a standard contract
    spread_rate: Decimal  # HK$ a spread

    @property
    def identity(self) -> str:
        return f"{self.date} {self.code}"


class OptionMarginRate(NamedTuple):
    date: dt.date  # from this day on
    code: str
    price_scan: Decimal  # percent of the share price
    volatility_scan: Decimal  # percentage points
    spread_rate: Decimal  # HK$ a spread of one standard contract's delta between expiries
    short_option_minimum: Decimal  # HK$ a standard contract
    interest_rate: Decimal = Decimal(0)  # percent a year

    @property
    def identity(self) -> str:
        return f"{self.date} {self.code}"


class RiskArray(NamedTuple):
    date: dt.date
    series: str
    losses: tuple[Decimal, ...]  # HK$ lost by one long contract in each of the 16 scenarios, already weighted
    delta: Decimal  # composite, from -1 to 1

    @property
    def identity(self) -> str:
        return f"{self.date} {self.series}"


class ClientMarginRate(NamedTuple):
    date: dt.date  # from this day on
    initial_factor: Decimal  # times the clearing house's margin
    maintenance_factor: Decimal  # times the initial margin

    @property
    def identity(self) -> str:
        return str(self.date)


Row = (
    Account
    | Contract
    | CalendarChange
    | OpeningPosition
    | SeriesSize
    | PublishedTerms
    | SettlementPrice
    | Volatility
    | SharePrice
    | ShareTrade
    | ShareQuote
    | Exercise
    | Cover
    | FuturesMarginRate
    | OptionMarginRate
    | RiskArray
    | ClientMarginRate
)

# No posting or position depends on these, so a new one may be dated on a closed day.
MARGIN_ROWS = (Volatility, FuturesMarginRate, OptionMarginRate, RiskArray, ClientMarginRate)

R = TypeVar("R", bound=Row)
T = TypeVar("T")


class Sourced(NamedTuple, Generic[T]):
    row: T
    place: Place


def subject_of(row: Row) -> str:
    """What a row is looked up by: its series, stock or code, or the type of an account."""
    for field in ("series", "stock", "code", "type"):
        if field in row._fields:
            return str(getattr(row, field))
    return ""


def date_of(row: Row) -> dt.date | None:
    return getattr(row, "date", None)


def account_of(row: Row) -> str | None:
    return getattr(row, "account", None)

"""How an input table is declared: its columns, what their cells hold, and how a line becomes a row."""

from collections.abc import Callable, Mapping
from enum import Enum, auto
from typing import NamedTuple

from exdate.domain.market.series import Series


class BadValue(ValueError):
    """What is wrong with a cell or a row. The table's reader knows the file and the line."""

    def __init__(self, message: str, column: str | None = None, name: str = "bad_value", cell: str = "") -> None:
        """The message is the cause, a semicolon, and the remedy."""
        super().__init__(message)
        self.column, self.name, self.cell = column, name, cell
        self.remedy = message.rpartition("; ")[2]


class Skipped(Exception):
    """A file, sheet or row that holds nothing to read. The text says what it is instead."""


class Cell(Enum):
    """What a column holds. `adapters/tables/cells` reads each from text."""

    TEXT = auto()
    LABEL = auto()  # an id, with its case and leading zeros
    ACCOUNT = auto()
    DATE = auto()
    TIME = auto()
    SERIES = auto()  # in a column named `series`, or as code, expiry, right and strike
    CODE = auto()
    STOCK = auto()
    TRADE_TYPE = auto()
    PRICE = auto()
    POSITIVE_PRICE = auto()
    PRICE_TEXT = auto()  # a trade's price stays text
    SIGNED = auto()
    SIZE = auto()
    RATIO = auto()
    FACTOR = auto()
    PERCENT = auto()
    SIGNED_PERCENT = auto()
    AMOUNT = auto()  # signed HK$, to the cent
    DEBIT_OR_CREDIT = auto()
    COUNT = auto()
    POSITIVE_COUNT = auto()
    SHARES = auto()


Choice = Mapping[str, str]  # each value that a column may have, with the other words for it
Columns = Mapping[str, Cell | Choice]

PRODUCTS: Choice = {
    "future": "f fut futures stock_future stock_futures 期貨 股票期貨",
    "option": "o opt options stock_option stock_options 期權 股票期權",
}


class InputTable(NamedTuple):
    name: str
    build: Callable[..., object] | None  # a row, or a list of rows, from one line's values. Trades stay columns
    required: Columns
    optional: Columns = {}
    one_of: tuple[str, ...] = ()  # optional columns, of which the header needs at least one
    may_be_blank: tuple[str, ...] = ()  # required columns
    never: tuple[str, ...] = ()  # columns that show the table to be something else
    borrows: Mapping[str, str] = {}  # here, a column may go by this other one's names
    foundation: bool = False  # other rows rest on these
    # Other headers of the columns that this table alone has. After a bar come loose ones, taken only as a last resort.
    headers: Mapping[str, str] = {}
    example: str = ""  # a header and a made-up row, as CSV


def futures_price_of_zero(column: str) -> BadValue:
    return BadValue("a future's price is zero; it must be above 0", column)


def options_only(series: Series, what: str) -> None:
    if series.is_future:
        raise BadValue(f"{series} is a future, and only options have {what}; give the right and the strike", "series")


def long_and_short(long: int | None, short: int | None) -> tuple[int, int]:
    if long is None and short is None:
        raise BadValue("long and short are both blank; write 0 if nothing is held", "long", "missing_value")
    return long or 0, short or 0

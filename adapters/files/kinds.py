"""The kinds of table, and the columns of each."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from exdate.adapters.files import builders, cells
from exdate.adapters.files.cells import Parser, choice
from exdate.domain import rows
from exdate.domain.statements import StatedTerms

SERIES_PARTS: dict[str, Parser] = {
    "code": cells.code,
    "expiry": cells.text,
    "right": choice("right"),
    "strike": cells.price,
}


class Kind(NamedTuple):
    name: str
    build: Callable[..., Any] | None  # a row, or a list of rows, from one line's values. Trades stay columns
    required: Mapping[str, Parser]  # `series` may come as its four parts
    optional: Mapping[str, Parser] = {}
    one_of: tuple[str, ...] = ()  # optional columns, of which the header needs at least one
    may_be_blank: tuple[str, ...] = ()  # required columns
    never: tuple[str, ...] = ()  # columns that show the table to be something else
    borrows: Mapping[str, str] = {}  # here, a column may go by this other one's names
    foundation: bool = False  # other rows rest on these

    @property
    def parsers(self) -> dict[str, Parser]:
        return {**self.required, **self.optional, **(SERIES_PARTS if "series" in self.required else {})}

    def needs(self, column: str) -> bool:
        """Whether the column's cell must be filled."""
        if "series" in self.required and column in ("code", "expiry"):
            return True
        return column in self.required and column not in self.may_be_blank


_DATE: dict[str, Parser] = {"date": cells.date}
_SERIES: dict[str, Parser] = {**_DATE, "series": cells.text}
_HOLDING: dict[str, Parser] = {**_DATE, "account": cells.account, **_SERIES}
_POSITION: dict[str, Parser] = {**_HOLDING, "long": cells.count, "short": cells.count}
_TICK: dict[str, Parser] = {**_DATE, "time": cells.time, "stock": cells.stock}
_NEW_TERMS: dict[str, Parser] = {"series": cells.text, "new_price": cells.positive_price, "new_size": cells.size}
_OLD_TERMS: dict[str, Parser] = {
    **_DATE,
    "to_code": cells.code,
    "ratio": cells.ratio,
    "old_price": cells.positive_price,
    "old_size": cells.size,
}

TRADES = Kind(
    "trades",
    None,
    {
        "id": cells.label,
        **_HOLDING,
        "side": choice("side"),
        "quantity": cells.positive_count,
        "price": cells.price_text,
    },
    {"open_close": choice("open_close")},
)
SHARE_TRADES = Kind(
    "share trades",
    builders.share_trade,
    {**_TICK, "price": cells.positive_price, "quantity": cells.shares, "trade_type": cells.trade_type},
    may_be_blank=("trade_type",),
    borrows={"quantity": "shares"},
)
OPENING_POSITIONS = Kind(
    "opening positions",
    builders.opening_position,
    _POSITION,
    {"price": cells.price, "size": cells.size},
    may_be_blank=("long", "short"),
    borrows={"price": "settlement_price"},
)
PUBLISHED_TERMS = Kind("adjusted terms", builders.published_terms, {"action": cells.label, **_NEW_TERMS}, _OLD_TERMS)

# Where two kinds fit a header equally well, the earlier is taken.
INPUTS = (
    TRADES,
    Kind(
        "contracts",
        builders.contract,
        {"code": cells.code, "product": choice("product"), "underlying": cells.stock, "size": cells.size},
        {"standard_code": cells.code, "position_limit": cells.positive_count, "fee_tier": cells.count},
        may_be_blank=("size",),
        foundation=True,
    ),
    Kind(
        "accounts",
        rows.Account,
        {"account": cells.account, "type": choice("type")},
        {"name": cells.text},
        never=("amount", "quantity"),
        foundation=True,
    ),
    OPENING_POSITIONS,
    Kind("settlement prices", builders.settlement_price, {**_SERIES, "settlement_price": cells.price}, never=("side",)),
    Kind(
        "share prices",
        builders.share_prices,
        {**_DATE, "stock": cells.stock},
        dict.fromkeys(("open", "close", "vwap"), cells.positive_price),
        one_of=("open", "close", "vwap"),
    ),
    SHARE_TRADES,
    Kind("share quotes", builders.share_quote, {**_TICK, "bid": cells.positive_price, "ask": cells.positive_price}),
    Kind(
        "exercises",
        builders.exercise,
        {"id": cells.label, **_HOLDING, "instruction": choice("instruction"), "quantity": cells.count},
    ),
    Kind(
        "cover",
        builders.cover,
        {**_HOLDING, "shares": cells.shares},
        {"quantity": cells.count},
        never=("amount", "side"),
    ),
    PUBLISHED_TERMS,
    Kind("series sizes", rows.SeriesSize, {**_SERIES, "size": cells.size}, never=("account",)),
    Kind(
        "calendar changes",
        builders.calendar_change,
        {**_DATE, "status": choice("status")},
        never=("account", "code", "series", "stock"),
        foundation=True,
    ),
    Kind(
        "futures margin rates",
        rows.FuturesMarginRate,
        {**_DATE, "code": cells.code, "outright_rate": cells.price, "spread_rate": cells.price},
    ),
    Kind(
        "option margin rates",
        builders.option_margin_rate,
        {
            **_DATE,
            "code": cells.code,
            "price_scan": cells.percent,
            "volatility_scan": cells.percent,
            "spread_rate": cells.price,
            "short_option_minimum": cells.price,
        },
        {"interest_rate": cells.signed_percent},
    ),
    Kind(
        "risk arrays",
        builders.risk_array,
        {**_SERIES, **dict.fromkeys(builders.LOSSES, cells.signed), "delta": cells.signed},
    ),
    Kind(
        "client margin rates",
        rows.ClientMarginRate,
        {**_DATE, "initial_factor": cells.factor, "maintenance_factor": cells.factor},
    ),
    Kind("volatilities", builders.volatility, {**_SERIES, "volatility": cells.percent}),
)

POSITION_STATEMENT = OPENING_POSITIONS._replace(
    name="position statement", build=builders.stated_position, optional={"size": cells.size}
)
CASH_STATEMENT = Kind(
    "cash statement",
    builders.stated_cash,
    {"value_date": cells.date, "account": cells.label},
    {
        "amount": cells.amount,
        "debit": cells.debit_or_credit,
        "credit": cells.debit_or_credit,
        "code": cells.code,
        "kind": choice("kind"),
    },
    one_of=("amount", "debit", "credit"),
)
TERMS_STATEMENT = Kind("adjusted terms", StatedTerms, _NEW_TERMS, {"action": cells.label, **_OLD_TERMS})
STATEMENTS = (POSITION_STATEMENT, CASH_STATEMENT, TERMS_STATEMENT)

# Positions and adjusted terms look the same in either use, so the use decides.
KNOWN_TO_LOAD = (*INPUTS, CASH_STATEMENT)
KNOWN_TO_RECONCILE = (*STATEMENTS, *(kind for kind in INPUTS if kind not in (OPENING_POSITIONS, PUBLISHED_TERMS)))

KIND_NAMES = tuple(dict.fromkeys(kind.name for kind in (*INPUTS, *STATEMENTS)))
COLUMN_NAMES = tuple(dict.fromkeys(column for kind in (*INPUTS, *STATEMENTS) for column in kind.parsers))

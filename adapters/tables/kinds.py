"""Each table that the domain declares, with a parser for each of its columns."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells.parsers import Parser, choice
from exdate.adapters.tables.vocabulary import RIGHTS
from exdate.domain.inputs import statements
from exdate.domain.inputs.catalogue import TABLES
from exdate.domain.inputs.table import Cell, Columns, InputTable

SERIES_PARTS: dict[str, Parser] = {
    "code": cells.code,
    "expiry": cells.text,
    "right": choice(RIGHTS),
    "strike": cells.price,
}
# Where two kinds fit a header equally well, the earlier is taken. Those not named here come last.
PREFERRED = (
    "trades",
    "contracts",
    "accounts",
    "opening positions",
    "settlement prices",
    "share prices",
    "share trades",
    "share quotes",
    "exercises",
    "cover",
    "adjusted terms",
    "series sizes",
    "calendar changes",
    "futures margin rates",
    "option margin rates",
    "risk arrays",
    "client margin rates",
    "volatilities",
)


class Kind(NamedTuple):
    name: str
    build: Callable[..., Any] | None
    required: Mapping[str, Parser]
    optional: Mapping[str, Parser] = {}
    one_of: tuple[str, ...] = ()
    may_be_blank: tuple[str, ...] = ()
    never: tuple[str, ...] = ()
    borrows: Mapping[str, str] = {}
    foundation: bool = False

    @property
    def parsers(self) -> dict[str, Parser]:
        return {**self.required, **self.optional, **(SERIES_PARTS if "series" in self.required else {})}

    def needs(self, column: str) -> bool:
        """Whether the column's cell must be filled."""
        if "series" in self.required and column in ("code", "expiry"):
            return True
        return column in self.required and column not in self.may_be_blank


def _kind(table: InputTable) -> Kind:
    fields = {name: getattr(table, name) for name in Kind._fields}
    return Kind(**fields)._replace(required=_parsers(table.required), optional=_parsers(table.optional))


def kinds_of(table: InputTable) -> tuple[Kind, ...]:
    return (_kind(table),)


def _parsers(columns: Columns) -> dict[str, Parser]:
    return {name: cells.PARSERS[cell] if isinstance(cell, Cell) else choice(cell) for name, cell in columns.items()}


_BY_NAME = {name: _kind(TABLES[name]) for name in dict.fromkeys((*PREFERRED, *TABLES))}
INPUTS = tuple(_BY_NAME.values())
TRADES, SHARE_TRADES = _BY_NAME["trades"], _BY_NAME["share trades"]
OPENING_POSITIONS, PUBLISHED_TERMS = _BY_NAME["opening positions"], _BY_NAME["adjusted terms"]
POSITION_STATEMENT, CASH_STATEMENT, TERMS_STATEMENT = map(
    _kind, (statements.POSITIONS, statements.CASH, statements.TERMS)
)
STATEMENTS = (POSITION_STATEMENT, CASH_STATEMENT, TERMS_STATEMENT)

# Positions and adjusted terms look the same in either use, so the use decides.
KNOWN_TO_LOAD = (*INPUTS, CASH_STATEMENT)
KNOWN_TO_RECONCILE = (*STATEMENTS, *(kind for kind in INPUTS if kind not in (OPENING_POSITIONS, PUBLISHED_TERMS)))

KIND_NAMES = tuple(dict.fromkeys(kind.name for kind in (*INPUTS, *STATEMENTS)))
COLUMN_NAMES = tuple(dict.fromkeys(column for kind in (*INPUTS, *STATEMENTS) for column in kind.parsers))

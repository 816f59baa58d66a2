"""Each table that the domain declares, with a parser for each of its columns, in each shape that it may take."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from exdate.adapters.tables import shapes
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells.parsers import Parser, choice
from exdate.adapters.tables.names import RIGHTS
from exdate.adapters.tables.vocabulary import Names, names_in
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
    """A table in one shape. The fields from `required` to `borrows` are the table's, as the shape changes them."""

    table: InputTable
    required: Mapping[str, Parser]
    optional: Mapping[str, Parser]
    may_be_blank: tuple[str, ...]
    never: tuple[str, ...]
    borrows: Mapping[str, str]
    shape: Callable[[shapes.Setting], shapes.Shape] = shapes.Shape
    needs_id: bool = False  # otherwise rows without ids are given some

    @property
    def name(self) -> str:
        return self.table.name

    @property
    def parsers(self) -> dict[str, Parser]:
        return {**self.required, **self.optional, **(SERIES_PARTS if "series" in self.required else {})}

    def needs(self, column: str) -> bool:
        """Whether the column's cell must be filled."""
        if "series" in self.required and column in ("code", "expiry"):
            return True
        return column in self.required and column not in self.may_be_blank

    def names(self, column: str) -> Names:
        return names_in(self.table, column)

    def with_columns(self, gone: tuple[str, ...], **columns: Parser) -> "Kind":
        kept = {name: parse for name, parse in self.required.items() if name not in gone}
        return self._replace(required=kept | columns)


def kinds_of(table: InputTable, *, statement: bool = False) -> tuple[Kind, ...]:
    """The table as it is declared comes first."""
    kind = Kind(
        table, _parsers(table.required), _parsers(table.optional), table.may_be_blank, table.never, table.borrows
    )
    if {"side", "quantity"} <= table.required.keys():
        return tuple(_with_sides(kind))
    if {"account", "long", "short"} <= table.required.keys():
        return tuple(_with_positions(kind, statement))
    if Cell.AMOUNT in (*table.required.values(), *table.optional.values()):
        return (kind._replace(optional={**kind.optional, "debit_credit": shapes.debit_credit}, shape=shapes.Amounts),)
    return (kind,)


def _with_sides(kind: Kind) -> Iterator[Kind]:
    signed = cells.Contracts(0, 0, zero=False, negative=True)
    side = shapes.side_and_effect(kind.required["side"])
    yield kind.with_columns((), side=side, quantity=signed)._replace(shape=shapes.Sides)
    yield kind.with_columns(("side", "quantity"), bought=cells.count, sold=cells.signed_count)._replace(
        may_be_blank=("bought", "sold"), shape=shapes.BoughtAndSold
    )
    yield kind.with_columns(("side",), quantity=signed)._replace(never=("side",), shape=shapes.SignedQuantities)


def _with_positions(kind: Kind, statement: bool) -> Iterator[Kind]:
    yield kind.with_columns((), short=cells.signed_count)._replace(shape=shapes.LongAndShort)
    net = kind.with_columns(("long", "short"), position=cells.signed_count)._replace(shape=shapes.Positions)
    signed = net._replace(optional={**net.optional, "long_short": shapes.long_short})
    yield signed
    # To `load`, a quantity is a trade's unless a column says long or short.
    borrows = {**kind.borrows, "position": "quantity"}
    if statement:
        yield signed._replace(borrows=borrows | {"long_short": "side"}, never=("id", "shares", "instruction"))
    else:
        yield net.with_columns((), long_short=shapes.long_short_alone)._replace(borrows=borrows, never=("id", "side"))


def _parsers(columns: Columns) -> dict[str, Parser]:
    return {name: cells.PARSERS[cell] if isinstance(cell, Cell) else choice(cell) for name, cell in columns.items()}


INPUTS = tuple(kind for name in dict.fromkeys((*PREFERRED, *TABLES)) for kind in kinds_of(TABLES[name]))
STATEMENTS = tuple(
    kind
    for table in (statements.POSITIONS, statements.CASH, statements.TERMS)
    for kind in kinds_of(table, statement=True)
)

# Positions and adjusted terms look the same in either use, so the use decides.
KNOWN_TO_LOAD = (*INPUTS, *(kind for kind in STATEMENTS if kind.table is statements.CASH))
KNOWN_TO_RECONCILE = (
    *STATEMENTS,
    *(
        kind._replace(needs_id=kind.shape is shapes.SignedQuantities)
        for kind in INPUTS
        if kind.name not in ("opening positions", "adjusted terms")
    ),
)

KIND_NAMES = tuple(dict.fromkeys(kind.name for kind in (*INPUTS, *STATEMENTS)))
COLUMN_NAMES = tuple(dict.fromkeys(column for kind in (*INPUTS, *STATEMENTS) for column in kind.parsers))

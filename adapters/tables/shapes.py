"""The ways in which a table may say which way a figure goes: a side, a sign, or a column for each way."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from exdate.adapters.tables.cells.memo import Values
from exdate.adapters.tables.cells.parsers import Notation, Parser, choice
from exdate.adapters.tables.meaning.phrases import says_withdrawal
from exdate.adapters.tables.names import DEBIT_CREDIT, LONG_SHORT, LONG_SHORT_AS_SIDES, SIDES_WITH_EFFECT
from exdate.adapters.tables.vocabulary import meanings, word
from exdate.domain.inputs.table import BadValue, Cell, InputTable

long_short_alone = choice(LONG_SHORT)
long_short = choice({way: f"{words} {LONG_SHORT_AS_SIDES[way]}" for way, words in LONG_SHORT.items()})
_debit_credit = choice(DEBIT_CREDIT)
_WITH_EFFECT = meanings(SIDES_WITH_EFFECT)
_SIDES_BY_SIGN = {"+": "buy", "-": "sell"}


def debit_credit(cell: str, notation: Notation) -> object:
    return {"+": "credit", "-": "debit"}.get(cell) or _debit_credit(cell, notation)


def side_and_effect(side: Parser) -> Parser:
    """`Buy to Open` gives `buy_open`."""
    return lambda cell, notation: _WITH_EFFECT.get(word(cell)) or _SIDES_BY_SIGN.get(cell) or side(cell, notation)


class Setting(NamedTuple):
    table: InputTable
    given: frozenset[str]  # our columns that the file has
    notation: Notation
    signed: bool  # the header, the figures or the mapping say that quantities carry their sign


class Shape:
    """Turns the values of a file's columns into those of the table's own. One serves one table, block by block."""

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._first_line: dict[bool, int] = {}  # of the figures that go out: with a minus, and without

    def convert(self, lines: Sequence[int], values: Values) -> dict[int, BadValue]:
        """The rows that cannot be converted."""
        return {}

    def last_faults(self) -> Iterator[tuple[int, BadValue]]:
        """Those that show only in the whole table, each with its line."""
        yield from ()

    def _each(
        self,
        lines: Sequence[int],
        values: Values,
        sources: Sequence[str],
        targets: Sequence[str],
        one: Callable[..., tuple[object, ...]],
    ) -> dict[int, BadValue]:
        faults: dict[int, BadValue] = {}
        rows: list[tuple[object, ...]] = []
        for n, (line, *row) in enumerate(zip(lines, *(values.pop(source) for source in sources), strict=True)):
            try:
                rows.append(one(line, *row))
            except BadValue as fault:
                faults[n] = fault
                rows.append((None,) * len(targets))
        values.update(zip(targets, zip(*rows, strict=True), strict=True))
        return faults

    def _mixed_signs(self, what: str, column: str) -> Iterator[tuple[int, BadValue]]:
        if len(self._first_line) == 2:
            cause = (
                f"this {what} is negative but that of line {self._first_line[False]} is not, so one may be a reversal"
            )
            yield self._first_line[True], BadValue(f"{cause}; write every {what} one way", column, "mixed_signs")


class Sides(Shape):
    def convert(self, lines: Sequence[int], values: Values) -> dict[int, BadValue]:
        sides = set(values["side"])
        if sides <= {"buy", "sell"} and min(values["quantity"]) > 0:
            if "sell" in sides:
                self._first_line.setdefault(False, lines[values["side"].index("sell")])
            return {}
        columns = ("side", "quantity", "open_close") if "open_close" in values else ("side", "quantity")
        return self._each(lines, values, columns, columns, lambda *row: self._trade(*row)[: len(columns)])

    def _trade(self, line: int, said: str, quantity: int, open_close: str | None = None) -> tuple[object, ...]:
        side, _, effect = said.partition("_")
        if effect and open_close not in (None, effect):
            raise BadValue(f"the side says {effect}, but this column says {open_close}; make them agree", "open_close")
        if side == "sell":
            self._first_line.setdefault(quantity < 0, line)
        elif quantity < 0:
            advice = "write it above 0, or if it reverses a trade, remove the row and cancel that trade"
            raise BadValue(f"the quantity of a purchase is negative; {advice}", "quantity")
        return side, abs(quantity), effect or open_close

    def last_faults(self) -> Iterator[tuple[int, BadValue]]:
        return self._mixed_signs("sale", "quantity")


class SignedQuantities(Shape):
    def convert(self, lines: Sequence[int], values: Values) -> dict[int, BadValue]:
        return self._each(lines, values, ["quantity"], ["side", "quantity"], self._trade)

    def _trade(self, line: int, quantity: int) -> tuple[object, ...]:
        self._first_line.setdefault(quantity < 0, line)
        return "sell" if quantity < 0 else "buy", abs(quantity)

    @property
    def lacks_side(self) -> bool:
        """With no sale among them, the quantities may just as well have no sign."""
        return list(self._first_line) == [False] and not self._setting.signed


class BoughtAndSold(Shape):
    def convert(self, lines: Sequence[int], values: Values) -> dict[int, BadValue]:
        return self._each(lines, values, ["bought", "sold"], ["side", "quantity"], self._trade)

    def _trade(self, line: int, bought: int | None, sold: int | None) -> tuple[object, ...]:
        if bought and sold:
            raise BadValue("the row both buys and sells; give each trade its own row", "sold")
        if sold:
            self._first_line.setdefault(sold < 0, line)
            return "sell", abs(sold)
        if not bought:
            raise BadValue("the row neither buys nor sells; fill in one of the two", "bought", "missing_value")
        return "buy", bought

    def last_faults(self) -> Iterator[tuple[int, BadValue]]:
        return self._mixed_signs("sale", "sold")


class LongAndShort(Shape):
    """Shorts may all be written with a minus."""

    def convert(self, lines: Sequence[int], values: Values) -> dict[int, BadValue]:
        return self._each(lines, values, ["short"], ["short"], self._short)

    def _short(self, line: int, short: int | None) -> tuple[object, ...]:
        if short:
            self._first_line.setdefault(short < 0, line)
        return (short and abs(short),)

    def last_faults(self) -> Iterator[tuple[int, BadValue]]:
        return self._mixed_signs("short position", "short")


class Positions(Shape):
    def convert(self, lines: Sequence[int], values: Values) -> dict[int, BadValue]:
        return self._each(lines, values, ["position", "long_short"], ["long", "short"], self._position)

    def _position(self, line: int, position: int, way: str | None) -> tuple[object, ...]:
        if position and way is None and "long_short" in self._setting.given:
            raise BadValue("the row does not say long or short; fill it in", "long_short", "missing_value")
        if position < 0 and way == "long":
            raise BadValue("a long position is negative; make the sign and the side agree", "position")
        if position and way == "short":
            self._first_line.setdefault(position < 0, line)
        return (0, abs(position)) if position < 0 or way == "short" else (position, 0)

    def last_faults(self) -> Iterator[tuple[int, BadValue]]:
        return self._mixed_signs("short position", "position")


class Amounts(Shape):
    """A column of DR and CR gives the amount its sign."""

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        columns = {**setting.table.required, **setting.table.optional}
        self._column = next(name for name, cell in columns.items() if cell is Cell.AMOUNT)
        self._withdrawals: list[int] = []  # the lines whose note calls them so
        self._is_signed = "debit_credit" in setting.given

    def convert(self, lines: Sequence[int], values: Values) -> dict[int, BadValue]:
        if "note" in values and not self._is_signed:
            self._is_signed = min(values[self._column]) < 0
            notes = zip(lines, values["note"], strict=True)
            self._withdrawals += (line for line, note in notes if note and says_withdrawal(note))
        return self._each(lines, values, [self._column, "debit_credit"], [self._column], self._amount)

    def _amount(self, line: int, amount: Decimal | None, way: str | None) -> tuple[object, ...]:
        if not amount or "debit_credit" not in self._setting.given:
            return (amount,)
        if way is None:
            advice = 'fill it in, or put "" = "credit" or "" = "debit" under [values.debit_credit] in a mapping file'
            raise BadValue(f"the row does not say debit or credit; {advice}", "debit_credit", "missing_value")
        minus = (amount < 0) != self._setting.notation.reversed_sign  # as the file has it
        if way == "debit":
            self._first_line.setdefault(minus, line)
            return (amount if minus else amount.copy_negate(),)
        if minus:
            raise BadValue("a credit is negative; make the sign and the side agree", self._column)
        return (amount,)

    def last_faults(self) -> Iterator[tuple[int, BadValue]]:
        yield from self._mixed_signs("debit", self._column)
        for line in () if self._is_signed else self._withdrawals:
            cause = "the note calls this a withdrawal, but its amount adds to the account"
            yield line, BadValue(f"{cause}; write it with a minus, or reword the note", self._column, "unclear_rows")

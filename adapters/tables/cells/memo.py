"""Each different cell is parsed once, and equal cells share their value."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from exdate.domain.inputs.table import BadValue

REMEMBERED = 250_000  # different cells of one column

Parsed = Any  # of the type that its column's parser gives, which only the table's declaration knows
Values = dict[str, Sequence[Parsed]]  # some rows, by our column


class Memo(dict[Hashable, Parsed]):
    """A cell that cannot be parsed has its BadValue as its value."""

    def __init__(self, parse: Callable[[Parsed], Parsed], column: str) -> None:
        self.parse, self.column, self.faulty = parse, column, False

    def __missing__(self, cell: Hashable) -> Parsed:
        text = cell.strip() if isinstance(cell, str) else ""
        try:
            value = self.parse(cell)
        except BadValue as fault:
            value, self.faulty = BadValue(str(fault), fault.column or self.column, fault.name, fault.cell or text), True
        except ValueError as error:
            value, self.faulty = BadValue(str(error), self.column, cell=text), True
        if len(self) >= REMEMBERED:
            self.clear()
        self[cell] = value
        return value

    def each(self, column: Sequence[str]) -> list[Parsed]:
        if column[0] == column[-1] and column.count(column[0]) == len(column):
            return [self[column[0]]] * len(column)
        return list(map(self.__getitem__, column))

"""Refusals as values, so that one run can list every one."""

from collections.abc import Iterable
from typing import NamedTuple


class Place(NamedTuple):
    """Where a figure came from."""

    file: str = ""
    line: int | None = None
    column: str | None = None
    sequence: int = 0  # the event that recorded it; 0 until then

    def at(self, column: str) -> "Place":
        return self._replace(column=column)

    def __str__(self) -> str:
        parts = (self.file, self.line and f"line {self.line}", self.column and f"column {self.column}")
        return ", ".join(part for part in parts if part)


NOWHERE = Place()


class Problem(NamedTuple):
    """One reason to refuse."""

    name: str  # stable, for programs: `series_suspended`
    message: str  # the cause, then what to do
    place: Place = NOWHERE
    waiting: bool = False  # an input that has not come yet, rather than one that is wrong
    action: str | None = None  # the corporate action whose next step it holds up

    def __str__(self) -> str:
        where = str(self.place)
        return f"{where}: {self.message}" if where else self.message


class Refused(Exception):
    """The request was refused and nothing was written."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @classmethod
    def because(cls, name: str, message: str, place: Place = NOWHERE) -> "Refused":
        return cls([Problem(name, message, place)])


class BadParameter(Refused):
    """Each interface names the parameter in its own way: `as_of`, `--as-of`."""

    def __init__(self, parameter: str, cause: str) -> None:
        super().__init__([Problem("bad_parameter", f"{parameter}: {cause}")])
        self.parameter, self.cause = parameter, cause


class Missing(Exception):
    """A figure cannot be worked out until an input is loaded. The text names that input."""

"""What the rows of all input tables have in common."""

import datetime as dt
from typing import Generic, NamedTuple, Protocol, TypeVar

from exdate.domain.problems import Place

CLEARING_HOUSE = "(clearing house)"  # the other side of every posting; no account may take this name


class Row(Protocol):
    """A named tuple. The journal stores it as an array, so fields keep their order, and a new one goes last."""

    @property
    def _fields(self) -> tuple[str, ...]: ...

    @property
    def identity(self) -> str:
        """A second row with the same identity is a repeat or a correction."""


R = TypeVar("R", bound=Row)
T = TypeVar("T")


class Sourced(NamedTuple, Generic[T]):
    row: T
    place: Place


def subject_of(row: Row) -> str:
    """What a row is looked up by: its series, stock or code, or the type of an account."""
    for field in ("series", "stock", "code", "type"):
        if field in row._fields:
            return getattr(row, field) or ""
    return ""


def date_of(row: Row) -> dt.date | None:
    return getattr(row, "date", None)


def account_of(row: Row) -> str | None:
    return getattr(row, "account", None)


ACCOUNT_FIELDS = ("account", "from_account", "to_account")


def accounts_of(row: Row) -> dict[str, str]:
    """Every account that a row names, by its column."""
    return {field: account for field in ACCOUNT_FIELDS if (account := getattr(row, field, None))}

"""The identity of a series, and the names of codes and stocks."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from sys import intern
from typing import Literal

from pydantic_core import core_schema

from exdate.domain.numbers import padded

Product = Literal["future", "option"]


class Series(str):
    """A series, with its parts as attributes. Make one with `Series.of` or `series_of`.

    It is also its own name, `CKH 2015-06` or `GWM 2015-10 C 23.00`, which is how events and tables store it.
    """

    __slots__ = ("code", "contract", "expiry", "is_future", "order", "product", "right", "strike")

    code: str
    expiry: str  # a month, or the day of a weekly expiry: `2025-10-17`
    right: str | None  # C or P; None for a future
    strike: Decimal | None
    is_future: bool
    product: Product
    contract: str
    order: tuple[str, str, str, Decimal]  # sorts strikes as numbers

    def __init__(self, name: str) -> None:
        self.code, self.expiry, *option = map(intern, name.split(" ") if name else ("", ""))
        self.right, self.strike = (option[0], Decimal(option[1])) if option else (None, None)
        self.is_future, self.product = not option, "option" if option else "future"
        self.contract = intern(contract_name(self.code, self.product))
        self.order = self.code, self.expiry, self.right or "", self.strike or Decimal(0)

    @staticmethod
    def of(code: str, expiry: str, right: str | None = None, strike: Decimal | None = None) -> "Series":
        name = f"{code} {expiry}" if strike is None else f"{code} {expiry} {right} {padded(strike, 2):f}"
        return series_of(name.strip())

    def in_code(self, code: str, strike: Decimal | None = None) -> "Series":
        """The same expiry and right in another code, and for an option at this strike if one is given."""
        return Series.of(code, self.expiry, self.right, self.strike and (self.strike if strike is None else strike))

    @property
    def parts(self) -> tuple[str, str, str | None, Decimal | None]:
        return self.code, self.expiry, self.right, self.strike

    def differs_in_strike_alone(self, other: "Series") -> bool:
        return self.order[:3] == other.order[:3]

    def __reduce__(self) -> tuple[Callable[[str], "Series"], tuple[str]]:
        return series_of, (str(self),)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: object, handler: object) -> core_schema.CoreSchema:
        return core_schema.no_info_after_validator_function(series_of, core_schema.str_schema())


@lru_cache(maxsize=1 << 17)
def series_of(name: str) -> Series:
    """For the edges alone: a stored name, or one in the columns of `Trades`."""
    try:
        return Series(name)
    except (IndexError, ArithmeticError):
        raise ValueError(f"{name!r} is not the name of a series") from None


def contract_name(code: str, product: str) -> str:
    """Futures and options share codes but are separate contracts: `HEH future`, `HEH option`."""
    return f"{code} {product}"


def code_of(name: str) -> str:
    """The code in the name of a contract, or in a stored key."""
    return name.partition(" ")[0]


def hkats_code(text: str) -> str:
    code = text.strip().upper()
    if not re.fullmatch(r"[A-Z][A-Z0-9]{1,5}", code):
        raise ValueError(f"{text!r} is not an HKATS code; write 2 to 6 letters or digits, such as CKH")
    return code


def stock_code(text: str) -> str:
    """`1`, `0001` and `0001.HK` are all `00001`."""
    found = re.fullmatch(r"0*([1-9][0-9]{0,4})(?:[. ]HK)?", text.strip().upper())
    if not found:
        raise ValueError(f"{text!r} is not a stock code; write up to five digits, such as 00001")
    return found[1].zfill(5)


NO_SERIES = series_of("")  # of cash that belongs to an account alone, such as a deposit

"""The identity of a series, and the names of codes and stocks."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from exdate.domain.numbers import padded

Product = Literal["future", "option"]


class Series(NamedTuple):
    """Events and tables hold a series by its name: `CKH 2015-06`, `GWM 2015-10 C 23.00`."""

    code: str
    expiry: str  # a month, or the day of a weekly expiry: `2025-10-17`
    right: str | None = None  # C or P; None for a future
    strike: Decimal | None = None

    @property
    def name(self) -> str:
        if self.strike is None:
            return f"{self.code} {self.expiry}"
        return f"{self.code} {self.expiry} {self.right} {padded(self.strike, 2):f}"

    @property
    def product(self) -> Product:
        return "future" if self.right is None else "option"

    @property
    def contract(self) -> str:
        return contract_name(self.code, self.product)

    @property
    def order(self) -> tuple[str, str, str, Decimal]:
        return self.code, self.expiry, self.right or "", self.strike or Decimal(0)


@lru_cache(maxsize=1 << 17)
def series_of(name: str) -> Series:
    code, expiry, *option = name.split(" ")
    return Series(code, expiry, option[0], Decimal(option[1])) if option else Series(code, expiry)


def contract_name(code: str, product: str) -> str:
    """Futures and options share codes but are separate contracts: `HEH future`, `HEH option`."""
    return f"{code} {product}"


def code_of(name: str) -> str:
    """The code in the name of a series or a contract."""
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

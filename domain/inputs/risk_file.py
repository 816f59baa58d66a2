"""HKEX's risk parameter file: each class's charges, and each series' risk array and price."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.market.series import Product
from exdate.domain.numbers import EXACT
from exdate.domain.problems import Problem

LOSS_WIDTH = 6  # five digits and a sign
WHOLE_DELTA = 10_000


class RiskClass(NamedTuple):
    """Its series are in columns, which keeps a whole market quick to load. With none, it withdraws an earlier one."""

    date: dt.date
    code: str
    product: Product
    created: str  # when HKEX made the file: 201903042359
    stage: int  # among files made at one time: 0 intraday, 1 preliminary, 2 final
    exponent: int = 0  # losses and charges are in HK$ times 10 to this
    spread_rate: int | None = None
    short_option_minimum: int | None = None
    minimum_adds_sides: bool = False  # short calls plus short puts, where otherwise the greater counts
    spread_line: int = 0
    minimum_line: int = 0
    delta_scaling: dict[str, int] = {}  # by expiry, in ten-thousandths, where it is not 1
    names: tuple[str, ...] = ()  # without the code: `2019-03 C 50.00`
    losses: tuple[str, ...] = ()  # of one long contract in the 16 scenarios, as the file has them: `00002-00698+...`
    deltas: tuple[int, ...] = ()  # ten-thousandths
    prices: tuple[int, ...] = ()  # without the decimal point
    price_places: int = 2
    lines: tuple[int, ...] = ()

    @property
    def identity(self) -> str:
        return f"{self.date} {self.code} {self.product}"

    def price_of(self, n: int) -> Decimal:
        return Decimal(self.prices[n]).scaleb(-self.price_places, EXACT)

    def losses_of(self, n: int) -> list[int]:
        """In cents."""
        text, unit = self.losses[n], 100 * 10**self.exponent
        return [int(text[at + 5] + text[at : at + 5]) * unit for at in range(0, len(text), LOSS_WIDTH)]


class RiskFile(NamedTuple):
    """As read, before the ledger has picked its own classes."""

    file: str
    date: dt.date
    created: str
    stage: int
    classes: dict[str, RiskClass]  # by contract name
    faults: dict[str, Problem]  # by contract name: why a class cannot be used. It matters only if it is declared

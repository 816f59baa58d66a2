"""PRiME's 16 scenarios, in the order of a risk array."""

from fractions import Fraction
from typing import NamedTuple


class Scenario(NamedTuple):
    price_move: Fraction  # in price scan ranges
    volatility_move: int  # in volatility scan ranges
    weight: Fraction  # the share of the loss that counts


SCENARIOS = (
    *(Scenario(Fraction(thirds, 3), move, Fraction(1)) for thirds in (0, 1, -1, 2, -2, 3, -3) for move in (1, -1)),
    *(Scenario(Fraction(ranges), 0, Fraction(3, 10)) for ranges in (3, -3)),
)

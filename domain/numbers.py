"""Exact arithmetic that ignores the caller's decimal context. Halves round away from zero."""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from math import gcd

EXACT = Context(prec=80, rounding=ROUND_HALF_UP)

PRICE_PLACES = 6  # the most that a price, strike or size may have
MICROS_A_UNIT = 1_000_000
LARGEST_FIGURE = 10**9  # of a price, size or number of contracts
LARGEST_POSTING = 10**15  # in cents; keeps every sum inside a 64-bit column

# A size in millionths times a price in millionths, over this, is cents.
MICROS_SQUARED_A_CENT = 10**10


def divide(numerator: int, denominator: int) -> int:
    """The nearest whole number, for a positive denominator."""
    if numerator < 0:
        return -((-2 * numerator + denominator) // (2 * denominator))
    return (2 * numerator + denominator) // (2 * denominator)


def cents_of(size: int, prices: Iterable[int]) -> list[int]:
    """A size times each of these, all in millionths. It rounds as `divide` does, without a call for each."""
    half = MICROS_SQUARED_A_CENT // 2
    common = gcd(size, half)  # smaller integers are quicker
    size, half, cent = size // common, half // common, MICROS_SQUARED_A_CENT // common
    return [(size * each + half) // cent if each > 0 else -((half - size * each) // cent) for each in prices]


def rounded(value: Fraction | Decimal | int, places: int) -> Decimal:
    numerator, denominator = value.as_integer_ratio()
    return Decimal(divide(numerator * 10**places, denominator)).scaleb(-places, EXACT)


def to_cents(value: Fraction | Decimal | int) -> int:
    numerator, denominator = value.as_integer_ratio()
    return divide(numerator * 100, denominator)


def dollars(cents: int) -> Decimal:
    return Decimal(cents).scaleb(-2, EXACT)


def micros(value: Decimal) -> int:
    """Millionths, so that the loops over accounts run on integers."""
    numerator, denominator = value.as_integer_ratio()
    whole, rest = divmod(numerator * MICROS_A_UNIT, denominator)
    if rest:
        raise ValueError(f"{value} has more than {PRICE_PLACES} decimal places")
    return whole


@lru_cache(maxsize=1 << 16)
def micros_in(text: str) -> int:
    """A trade's price stays text, and a day's trades have few different ones."""
    return micros(Decimal(text))


def padded(value: Decimal, places: int) -> Decimal:
    """The same number with at least this many places, and no trailing zeros beyond them."""
    short = rounded(value, places)
    return short if short == value else value.normalize(EXACT)


def counted(count: int, noun: str) -> str:
    plural = noun if noun.endswith("s") else f"{noun[:-1]}ies" if noun.endswith("ry") else f"{noun}s"
    return f"{count:,} {noun if count == 1 else plural}"

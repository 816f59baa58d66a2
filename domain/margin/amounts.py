"""Margin is worked in exact cents and rounded once.

Amounts stay plain integers until an odd size or rate makes a fraction of them, which keeps a whole book quick.
"""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from exdate.domain.numbers import divide

Exact = int | Fraction


def exact(value: Decimal | Exact, over: Decimal | int = 1) -> Exact:
    (top, bottom), (over_top, over_bottom) = value.as_integer_ratio(), over.as_integer_ratio()
    whole, rest = divmod(top * over_bottom, bottom * over_top)
    return Fraction(top * over_bottom, bottom * over_top) if rest else whole


def exact_cents(amount: Decimal) -> Exact:
    return exact(amount, Decimal("0.01"))


def whole_cents(cents: Exact) -> int:
    return cents if isinstance(cents, int) else divide(cents.numerator, cents.denominator)


def long_and_short(by_expiry: Iterable[Exact]) -> tuple[Exact, Exact]:
    """The sum of the net long expiries, and that of the net short ones. The lesser is the number of spreads."""
    long: Exact = 0
    short: Exact = 0
    for net in by_expiry:
        if net > 0:
            long += net
        else:
            short -= net
    return long, short

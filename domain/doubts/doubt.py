"""What a doubt is, and the words and sums that the rules share."""

import datetime as dt
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal, NamedTuple

from exdate.domain.events.doubts import Citation
from exdate.domain.inputs.rows import R, Sourced
from exdate.domain.numbers import rounded, to_cents
from exdate.domain.problems import NOWHERE, Place, Problem

MOST_CITED = 20  # inputs, by one doubt

DoubtName = Literal[
    "price_against_share",
    "price_jump",
    "trade_price",
    "entitlement",
    "ratio",
    "out_of_step",
    "exercise",
    "close_on_net_account",
    "another_trade",
    "time",
    "missed_action",
    "share_price",
    "repeated_action",
    "small_percent",
    "overlap",
]


class Source(NamedTuple):
    """An input that a doubt rests on."""

    kind: str
    key: str
    place: Place

    @classmethod
    def of(cls, each: Sourced[R]) -> "Source":
        return cls(type(each.row).__name__, each.row.identity, each.place)

    @property
    def citation(self) -> Citation:
        return Citation(self.kind, self.key, self.place.sequence)


class Doubt(NamedTuple):
    name: DoubtName
    date: dt.date
    finding: str  # the figure, and what it was held against
    subject: str  # with the name and the date, it tells this doubt from any other
    at_stake: Decimal | None = None  # HK$; None where no sum can be put on it
    doubted: tuple[Source, ...] = ()
    against: tuple[Source, ...] = ()
    codes: tuple[str, ...] = ()
    accounts: tuple[str, ...] = ()
    stands_for: tuple[str, ...] = ()  # the keys of the doubts that it sums up

    @property
    def key(self) -> str:
        return f"{self.name} {self.date} {self.subject}"

    @property
    def place(self) -> Place:
        return next((each.place for each in (*self.doubted, *self.against)), NOWHERE)

    @property
    def newest(self) -> int:
        """The sequence of the last input that it rests on."""
        return max((each.place.sequence for each in (*self.doubted, *self.against)), default=0)

    @property
    def cents(self) -> int | None:
        return None if self.at_stake is None else to_cents(self.at_stake)

    @property
    def message(self) -> str:
        if self.at_stake is None:
            return self.finding
        stake = f"HK${rounded(self.at_stake, 2):,} is" if self.at_stake else "No money is yet"
        return f"{self.finding}. {stake} at stake"

    @property
    def problem(self) -> Problem:
        return Problem(self.name, self.message, self.place)

    def __str__(self) -> str:
        return str(self.problem)


def is_far(figure: Decimal, other: Decimal, percent: Decimal) -> bool:
    return abs(figure - other) * 100 > percent * other


def distance(figure: Decimal, other: Decimal) -> str:
    """`12.5% above`"""
    share = f"{rounded(abs(figure - other) * 100 / other, 1):,}% " if other else ""
    return share + ("above" if figure > other else "below")


def found_in(sources: Iterable[Source]) -> str:
    """` (prices.csv, line 3)`, or nothing."""
    places = "; ".join(filter(None, dict.fromkeys(str(each.place) for each in sources)))
    return f" ({places})" if places else ""

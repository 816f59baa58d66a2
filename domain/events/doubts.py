"""Figures that were questioned. No decision rests on these events."""

import datetime as dt
from typing import Literal, NamedTuple

from exdate.domain.events.event import Event
from exdate.domain.numbers import counted

# Confirmed by a person; cleared by later inputs; or superseded by the same doubt with another sum at stake.
Answer = Literal["confirmed", "cleared", "superseded"]


class Citation(NamedTuple):
    """One version of an input."""

    kind: str  # the name of its row: `Trade`, `SettlementPrice`, `Action`
    key: str
    sequence: int


class DoubtEvent(Event):
    date: dt.date  # the business day in question


class DoubtRaised(DoubtEvent):
    name: str
    message: str
    keys: tuple[str, ...]  # by which it is known again: one, or those of all the doubts that it stands for
    codes: tuple[str, ...]
    accounts: tuple[str, ...]
    cents: int | None  # at stake
    file: str
    line: int | None
    doubted: tuple[Citation, ...]
    against: tuple[Citation, ...]
    confirmed: bool

    def summary(self) -> str:
        return f"{self.name}: {self.message}"


class DoubtsAnswered(DoubtEvent):
    raised: tuple[int, ...]  # the sequences of their events
    answer: Answer

    def summary(self) -> str:
        return f"{counted(len(self.raised), 'doubt')} {self.answer}"


class AdjustedClassesSeen(DoubtEvent):
    """HKEX's report shows that these were listed by `date`, before the ledger's first dealings."""

    last_months: dict[str, str]  # by code

    def summary(self) -> str:
        return f"{', '.join(self.last_months)}: adjusted before the ledger began"

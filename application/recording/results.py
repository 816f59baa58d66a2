"""What the commands that write answer."""

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.doubts.doubt import Doubt
from exdate.domain.market.series import Series
from exdate.domain.problems import Problem, Refused
from exdate.projections.reports.kinds.cash import CashRow


class AccountDifference(NamedTuple):
    """Over all the closed days."""

    account: str
    cash: Decimal  # HK$; positive where the account receives
    positions: Mapping[Series, tuple[int, int]]  # contracts more, long and short
    shares: Mapping[str, int]  # more to receive, by stock


@dataclass(frozen=True)
class Recorded:
    """A load, a cancellation or a reopening. The counts are of rows, by what they are: `{"trade": 13}`."""

    sequence: int  # the journal's last, afterwards
    new: Mapping[str, int] = field(default_factory=dict)
    corrected: Mapping[str, int] = field(default_factory=dict)
    cancelled: Mapping[str, int] = field(default_factory=dict)
    repeated: int = 0  # rows that the ledger already had
    postings: int = 0  # differences posted for closed days
    notes: tuple[str, ...] = ()  # rows, files and classes that were skipped
    warnings: tuple[str, ...] = ()
    differences: tuple[AccountDifference, ...] = ()
    restated: tuple[str, ...] = ()  # what changed in each action, in words
    reopened: tuple[dt.date, ...] = ()
    doubts: tuple[Doubt, ...] = ()


@dataclass(frozen=True)
class ClosedDay:
    date: dt.date
    postings: int
    steps: tuple[str, ...]  # of corporate actions
    warnings: tuple[str, ...]
    cash: tuple[CashRow, ...] = ()  # in a dry run
    doubts: tuple[Doubt, ...] = ()
    earlier_doubts: tuple[Doubt, ...] = ()  # that a load raised, and that nobody has confirmed or mended


class CloseRefused(Refused):
    """The day `date` was refused. Those in `closed` came before it, and stay closed."""

    def __init__(self, problems: Iterable[Problem], date: dt.date, closed: Iterable[ClosedDay]) -> None:
        super().__init__(problems)
        self.date, self.closed = date, tuple(closed)

"""What others say the books should show. Statements are held against the ledger, never recorded."""

import datetime as dt
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.events.base import CashKind
from exdate.domain.inputs import OptionReport
from exdate.domain.rows import Sourced


class StatedPosition(NamedTuple):
    date: dt.date
    account: str
    series: str
    long: int
    short: int
    size: Decimal | None = None


class StatedCash(NamedTuple):
    value_date: dt.date
    account: str
    amount: Decimal  # HK$, to the cent; positive where the account receives
    code: str | None = None
    kind: CashKind | None = None


class StatedTerms(NamedTuple):
    """One line of an old-to-new table, such as report TP011's."""

    series: str  # the old series
    new_price: Decimal
    new_size: Decimal
    action: str | None = None
    to_code: str | None = None
    date: dt.date | None = None
    ratio: Decimal | None = None
    old_price: Decimal | None = None
    old_size: Decimal | None = None


@dataclass
class Statements:
    """Each list of rows is one file's, or one sheet's."""

    positions: list[list[Sourced[StatedPosition]]] = field(default_factory=list)
    cash: list[list[Sourced[StatedCash]]] = field(default_factory=list)
    terms: list[list[Sourced[StatedTerms]]] = field(default_factory=list)
    option_reports: list[OptionReport] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # rows and files that were skipped

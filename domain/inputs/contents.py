"""What the files of one load hold, once read and before the book has checked it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.actions import Action
from exdate.domain.inputs.reported import ReportedClass
from exdate.domain.inputs.risk_file import RiskFile
from exdate.domain.inputs.rows import Row, Sourced
from exdate.domain.inputs.trades import Trades
from exdate.domain.market.series import Series
from exdate.domain.problems import Place, Problem


class Table(NamedTuple):
    """Rows of one type from one file."""

    file: str
    rows: Sequence[Row]
    lines: Sequence[int]


class OptionReport(NamedTuple):
    """HKEX's Stock Options Daily Market Report. Its closing prices are left out: on an eve they are not S."""

    file: str
    date: date
    classes: dict[str, ReportedClass]  # by code
    stocks: Mapping[str, str] = {}  # each class's stock code, where the report tells it
    adjusted: frozenset[str] = frozenset()  # the classes that it labels as adjusted
    first_day: frozenset[str] = frozenset()  # the classes that it shows for the first time

    def pack(self) -> None:
        for each in self.classes.values():
            each.pack()


class StatedSize(NamedTuple):
    """The multiplier that a row gives in passing. It is held against the contract, never recorded."""

    series: Series
    size: Decimal
    place: Place
    advice: str  # for a column that is no multiplier after all


class DeadRow(NamedTuple):
    """A row that was left out because its file marks it so. An earlier export may have booked it."""

    table: str
    id: str
    date: date
    said: str  # the file's word, quoted
    place: Place


@dataclass
class Inputs:
    tables: list[Table] = field(default_factory=list)
    trades: list[Trades] = field(default_factory=list)
    actions: list[Sourced[Action]] = field(default_factory=list)
    option_reports: list[OptionReport] = field(default_factory=list)
    risk_files: list[RiskFile] = field(default_factory=list)
    sizes: list[StatedSize] = field(default_factory=list)
    dead: list[DeadRow] = field(default_factory=list)
    digests: dict[str, str] = field(default_factory=dict)  # SHA-256 of each file
    notes: list[str] = field(default_factory=list)  # rows and files that were skipped
    problems: list[Problem] = field(default_factory=list)  # of rows and files that are not above
    # Set when a file, or a row that others rest on, is unreadable: checking the rest would only echo it.
    broken: bool = False

"""What the ledger was told."""

import datetime as dt
from typing import Annotated, ClassVar

from pydantic import PlainSerializer, PlainValidator

from exdate.domain.actions import Action, action_from
from exdate.domain.events.event import Event, Nested
from exdate.domain.events.rows import RowsRecorded
from exdate.domain.events.seal import Seal
from exdate.domain.inputs.kinds.calendar_changes import CalendarChange
from exdate.domain.inputs.kinds.exercises import Exercise
from exdate.domain.inputs.trades import COLUMNS, Trade, Trades
from exdate.domain.market.calendar import Year
from exdate.domain.numbers import counted

AnyAction = Annotated[
    Action,
    PlainValidator(lambda terms: terms if isinstance(terms, Action) else action_from(terms)),
    PlainSerializer(lambda action: action.model_dump(mode="json")),
]


class LedgerOpened(Event):
    format: int

    def summary(self) -> str:
        return f"format {self.format}"


class InputsAccepted(Event):
    """Ends a load or a cancellation, as `DayClosed` ends a close. The books are whole only after one of them."""

    version: ClassVar[int] = 2  # 2 has the seal

    first: int  # the sequence at which it began
    seal: Seal | None = None

    def summary(self) -> str:
        return f"all from event {self.first}"


class CalendarAdopted(Event):
    """A year's closures as first used, so that a later holiday list cannot change history."""

    year: int
    closures: tuple[dt.date, ...]
    half_days: tuple[dt.date, ...]

    @property
    def days(self) -> Year:
        return Year(self.closures, self.half_days)

    def summary(self) -> str:
        return f"{self.year}: {counted(len(self.closures), 'closure')}"


class RulesAdopted(Event):
    """The edition of the rules that decides the days closed from here on."""

    edition: int

    def summary(self) -> str:
        return f"edition {self.edition}"


class TradesBooked(Event):
    date: dt.date
    ids: tuple[str, ...]
    accounts: tuple[str, ...]
    series: tuple[str, ...]
    quantities: tuple[int, ...]  # positive bought, negative sold
    prices: tuple[str, ...]  # decimal text
    closing: tuple[bool, ...]
    lines: tuple[int, ...]

    @classmethod
    def of(cls, trades: Trades) -> "TradesBooked":
        return cls(date=trades.date, **{name: getattr(trades, name) for name in COLUMNS})

    def trades(self, file: str, sequence: int) -> Trades:
        return Trades(self.date, file=file, sequence=sequence, **{name: getattr(self, name) for name in COLUMNS})

    def summary(self) -> str:
        return f"trade {self.ids[0]}" if len(self.ids) == 1 else counted(len(self.ids), "trade")


class TradesCancelled(Event):
    """An amended trade is cancelled and then booked again under its id."""

    trades: tuple[Trade, ...]

    def summary(self) -> str:
        return f"trade {self.trades[0].id}" if len(self.trades) == 1 else counted(len(self.trades), "trade")


class ExerciseCancelled(Event):
    exercise: Exercise

    def summary(self) -> str:
        return f"{self.exercise.instruction} {self.exercise.id}"


class RowsCancelled(Event):
    """Rows of any other table that should never have been loaded."""

    cancelled: Nested[RowsRecorded]

    def summary(self) -> str:
        return f"{self.cancelled.noun} {', '.join(row.identity for row in self.cancelled.rows)}"


class ActionAnnounced(Event):
    version: ClassVar[int] = 2  # 2 has a spin-off's choices for options

    terms: AnyAction

    def summary(self) -> str:
        return f"{self.terms.id}: {self.terms.kind} of {self.terms.underlying}, ex-date {self.terms.ex_date}"


class ActionAmended(ActionAnnounced):
    pass


class ActionWithdrawn(Event):
    action: str

    def summary(self) -> str:
        return self.action


class RestatementRequested(Event):
    """Asks that the rows of this commit, old or new, count as if the ledger had had them from the start."""

    edition: int
    through: dt.date  # the last closed day
    days: dict[str, tuple[dt.date, dt.date]]  # by code or stock: the first and the last day that the rows fed
    linked: tuple[tuple[str, ...], ...]  # the codes and stocks that any version of an action's terms has named
    contracts: tuple[str, ...]
    actions: tuple[str, ...]
    calendar: tuple[CalendarChange, ...]  # the changes that closed days were decided without

    def summary(self) -> str:
        names = [*self.actions] or sorted(filter(None, self.days))
        since = f" from {min(first for first, _ in self.days.values())}" if self.days else ""
        return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "") + since


class DaysReopened(Event):
    """The closes of these days are reversed. Their inputs stay."""

    first: dt.date
    last: dt.date

    def summary(self) -> str:
        return f"{self.first} to {self.last}"

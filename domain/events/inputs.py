"""What the ledger was told."""

import datetime as dt
from typing import Annotated, Any, ClassVar

from pydantic import PlainSerializer, PlainValidator

from exdate.domain import rows as r
from exdate.domain.actions import Action, action_from
from exdate.domain.calendar import Year
from exdate.domain.events.base import Event, counted
from exdate.domain.trades import COLUMNS, Trade, Trades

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

    first: int  # the sequence at which it began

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
    exercise: r.Exercise

    def summary(self) -> str:
        return f"{self.exercise.instruction} {self.exercise.id}"


class ActionAnnounced(Event):
    terms: AnyAction

    def summary(self) -> str:
        return f"{self.terms.id}: {self.terms.kind} of {self.terms.underlying}, ex-date {self.terms.ex_date}"


class ActionAmended(ActionAnnounced):
    pass


class ActionWithdrawn(Event):
    action: str

    def summary(self) -> str:
        return self.action


class RowsRecorded(Event):
    """Rows of one input table. `replaced` holds the rows that they correct."""

    by_row: ClassVar[dict[type, type["RowsRecorded"]]] = {}
    row_type: ClassVar[Any]
    noun: ClassVar[str]

    rows: tuple[Any, ...]
    lines: tuple[int, ...]
    replaced: tuple[Any, ...] = ()

    def __init_subclass__(cls, noun: str) -> None:
        cls.noun = noun
        cls.row_type = cls.__annotations__["rows"].__args__[0]
        RowsRecorded.by_row[cls.row_type] = cls

    def summary(self) -> str:
        return counted(len(self.rows), self.noun) + (f", {len(self.replaced):,} corrected" if self.replaced else "")


class AccountsDeclared(RowsRecorded, noun="account"):
    rows: tuple[r.Account, ...]
    replaced: tuple[r.Account, ...] = ()


class ContractsDeclared(RowsRecorded, noun="contract"):
    rows: tuple[r.Contract, ...]
    replaced: tuple[r.Contract, ...] = ()


class CalendarChanged(RowsRecorded, noun="calendar change"):
    rows: tuple[r.CalendarChange, ...]
    replaced: tuple[r.CalendarChange, ...] = ()


class OpeningPositionsRecorded(RowsRecorded, noun="opening position"):
    rows: tuple[r.OpeningPosition, ...]
    replaced: tuple[r.OpeningPosition, ...] = ()


class SizesPublished(RowsRecorded, noun="series size"):
    rows: tuple[r.SeriesSize, ...]
    replaced: tuple[r.SeriesSize, ...] = ()


class TermsPublished(RowsRecorded, noun="adjusted term"):
    rows: tuple[r.PublishedTerms, ...]
    replaced: tuple[r.PublishedTerms, ...] = ()


class SettlementPricesPublished(RowsRecorded, noun="settlement price"):
    rows: tuple[r.SettlementPrice, ...]
    replaced: tuple[r.SettlementPrice, ...] = ()


class VolatilitiesPublished(RowsRecorded, noun="volatility figure"):
    rows: tuple[r.Volatility, ...]
    replaced: tuple[r.Volatility, ...] = ()


class SharePricesPublished(RowsRecorded, noun="share price"):
    rows: tuple[r.SharePrice, ...]
    replaced: tuple[r.SharePrice, ...] = ()


class ShareTradesReported(RowsRecorded, noun="share trade"):
    rows: tuple[r.ShareTrade, ...]
    replaced: tuple[r.ShareTrade, ...] = ()


class ShareQuotesReported(RowsRecorded, noun="share quote"):
    rows: tuple[r.ShareQuote, ...]
    replaced: tuple[r.ShareQuote, ...] = ()


class ExercisesRecorded(RowsRecorded, noun="exercise"):
    rows: tuple[r.Exercise, ...]
    replaced: tuple[r.Exercise, ...] = ()


class CoverLodged(RowsRecorded, noun="cover row"):
    rows: tuple[r.Cover, ...]
    replaced: tuple[r.Cover, ...] = ()


class FuturesMarginRatesPublished(RowsRecorded, noun="futures margin rate"):
    rows: tuple[r.FuturesMarginRate, ...]
    replaced: tuple[r.FuturesMarginRate, ...] = ()


class OptionMarginRatesPublished(RowsRecorded, noun="option margin rate"):
    rows: tuple[r.OptionMarginRate, ...]
    replaced: tuple[r.OptionMarginRate, ...] = ()


class RiskArraysPublished(RowsRecorded, noun="risk array"):
    rows: tuple[r.RiskArray, ...]
    replaced: tuple[r.RiskArray, ...] = ()


class ClientMarginRatesSet(RowsRecorded, noun="client margin rate"):
    rows: tuple[r.ClientMarginRate, ...]
    replaced: tuple[r.ClientMarginRate, ...] = ()

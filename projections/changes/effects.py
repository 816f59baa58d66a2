"""The cash, positions, deliveries and adjusted terms that one commit moved."""

import datetime as dt
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.events.corrections import AdjustmentsRestated, SeriesRestated
from exdate.domain.market.holdings import HoldingKind
from exdate.domain.market.series import Series
from exdate.domain.numbers import dollars
from exdate.projections.books.cash import ValueDates
from exdate.projections.changes.terms import TermsChange, terms_changes
from exdate.projections.journal.records import Record
from exdate.projections.tables.view import View

HELD: dict[HoldingKind, str] = {"open": "position", "awaiting": "pending true-up", "cover": "cover"}


class Effect(NamedTuple):
    """A difference from what stood."""

    sequence: int
    change: str  # corrected, restated or reopened
    what: str
    date: dt.date
    series: Series
    account: str | None = None
    kind: str | None = None  # of cash, or the stock delivered
    value_date: dt.date | None = None
    amount: Decimal | None = None
    long: int | None = None
    short: int | None = None
    shares: int | None = None
    terms: TermsChange | None = None


def effects(view: View, records: Iterable[Record]) -> Iterator[Effect]:
    value_dates = ValueDates(view)
    for record in records:
        sequence, event = record.sequence, record.event
        if isinstance(event, AdjustmentsRestated):
            for each in terms_changes(view, sequence):
                yield Effect(sequence, "restated", "adjustment", event.date, each.series, terms=each)
        elif isinstance(event, SeriesRestated):
            yield from _of_series(sequence, event, value_dates)


def _of_series(sequence: int, event: SeriesRestated, value_dates: ValueDates) -> Iterator[Effect]:
    base = Effect(sequence=sequence, change=event.change, what="cash", date=event.date, series=event.series)
    for held in (each for each in event.positions if each.kind in HELD):
        for account, long, short in zip(held.accounts, held.long, held.short, strict=True):
            yield base._replace(what=HELD[held.kind], series=held.series, account=account, long=long, short=short)
    for cash in event.cash:
        posted = base._replace(date=cash.date, kind=cash.kind, value_date=value_dates(cash.value_date, sequence))
        for account, cents in zip(cash.accounts, cash.cents, strict=True):
            yield posted._replace(account=account, amount=dollars(cents))
    for each in event.deliveries:
        yield base._replace(
            what="delivery",
            account=each.account,
            kind=each.stock,
            value_date=value_dates(each.value_date, sequence),
            amount=dollars(each.cents),
            shares=each.shares,
        )

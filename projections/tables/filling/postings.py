"""Fills `entries`, and each account's cash, position changes and deliveries."""

from exdate.domain.events.corrections import SeriesRestated
from exdate.domain.events.decision import SeriesDecision
from exdate.domain.inputs.rows import CLEARING_HOUSE
from exdate.domain.market.series import Series
from exdate.projections.tables import schema as t
from exdate.projections.tables.bulk import Rows


def fill(rows: Rows, event: SeriesDecision, sequence: int) -> None:
    day, change = t.day_number(event.date), event.change if isinstance(event, SeriesRestated) else ""
    ids = iter(range(sequence * t.ENTRIES_AN_EVENT, (sequence + 1) * t.ENTRIES_AN_EVENT))

    def add_entry(series: Series, kind: str, date: int, value_date: int = 0, long: int = 0, short: int = 0) -> int:
        entry = next(ids)
        rows[t.entries].add(
            id=entry,
            sequence=sequence,
            day=day,
            date=date,
            value_date=value_date,
            series=series,
            code=series.code,
            kind=kind,
            long=long,
            short=short,
            change=change,
        )
        return entry

    for cash in event.cash:
        date = t.day_number(cash.date)
        entry = add_entry(event.series, cash.kind, date, t.day_number(cash.value_date))
        rows.cash.add_columns(cash.accounts, date=date, entry=entry, cents=cash.cents)
        if cash.clearing_house:
            rows.cash.add_columns([CLEARING_HOUSE], date=date, entry=entry, cents=cash.clearing_house)
    for kind, series, accounts, long, short in event.changes():
        if accounts:
            entry = add_entry(series, kind, day, long=sum(long), short=sum(short))
            rows.position_changes.add_columns(accounts, entry=entry, long=long, short=short)
    for n, delivery in enumerate(event.delivered()):
        if n == 0:
            rows[t.delivering].add(date=day, sequence=sequence, code=event.series.code)
        rows[t.deliveries].add(
            date=day,
            account=delivery.account,
            sequence=sequence,
            n=n,
            value_date=t.day_number(delivery.value_date),
            series=event.series,
            code=event.series.code,
            stock=delivery.stock,
            cause=delivery.cause,
            shares=delivery.shares,
            cents=delivery.cents,
        )

"""Fills the tables from events. It applies what an event says, and never recomputes."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache, singledispatchmethod
from typing import Any

from pydantic import TypeAdapter
from sqlalchemy import ColumnElement, Connection, Table, bindparam, func, select, update

from exdate.domain.events import inputs
from exdate.domain.events.clearing import DayClosed
from exdate.domain.events.corporate import SeriesAdjusted, ValueDatesMoved
from exdate.domain.events.corrections import AdjustmentsRestated, MarketRestated, RestatementCarried, SeriesRestated
from exdate.domain.events.decision import Decision, SeriesDecision
from exdate.domain.events.doubts import DoubtEvent
from exdate.domain.events.event import Event
from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.kinds.calendar_changes import CalendarChange
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.inputs.kinds.exercises import Exercise
from exdate.domain.inputs.rows import CLEARING_HOUSE, Row, accounts_of, date_of, subject_of
from exdate.domain.market.series import code_of, series_of
from exdate.projections.journal.records import Record
from exdate.projections.tables import schema as t
from exdate.projections.tables.bulk import Bulk
from exdate.projections.tables.schema import day_number
from exdate.projections.tables.view import last_closed_day

# Kinds of input beside the row types. A BACKDATED key holds from the start, since it was restated.
ACTION, WITHDRAWAL, YEAR, EDITION = "Action", "Withdrawal", "Year", "Edition"
BACKDATED, REOPENING, RESTATEMENT = "Backdated", "Reopening", "Restatement"


@cache
def row_adapter(row_type: type) -> TypeAdapter[Any]:
    return TypeAdapter(row_type)


class Projector:
    """Writes in bulk, so nothing is certain to be in the tables before `flush`."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._rows = {table: Bulk(connection, table) for table in t.metadata.tables.values()}
        self._closed_through: dt.date | None = last_closed_day(connection)

    def project(self, record: Record) -> None:
        envelope, event = record.envelope, record.event
        self._apply(event, record.sequence)
        self._rows[t.events].add(
            *(record.sequence, envelope.name, day_number(getattr(event, "date", None))),
            *(*_code_and_action(event), event.summary()),
            *(envelope.time, envelope.actor, envelope.reason, envelope.source, record.hash),
        )
        if record.ends_a_commit:
            self._rows[t.commits].add(record.sequence, envelope.time, day_number(self._closed_through))

    def flush(self) -> None:
        for rows in self._rows.values():
            rows.flush()

    @singledispatchmethod
    def _apply(self, event: Event, sequence: int) -> None:
        pass

    @_apply.register
    def _trades(self, event: inputs.TradesBooked, sequence: int) -> None:
        count, date = len(event.ids), day_number(event.date)
        self._rows[t.trades].add_columns(
            *(count, event.ids, sequence, date, event.accounts, event.series),
            *(event.quantities, event.prices, list(map(int, event.closing)), event.lines),
        )
        self._rows[t.account_trades].add_columns(count, date, event.accounts, event.ids, sequence)
        for series, trades in Counter(event.series).items():
            self._rows[t.traded].add(date, series, sequence, series_of(series).code, trades)

    @_apply.register
    def _cancelled_trades(self, event: inputs.TradesCancelled, sequence: int) -> None:
        self._supersede(t.trades, sequence, t.trades.c.id, [trade.id for trade in event.trades])
        for (date, series), trades in Counter((trade.date, trade.series) for trade in event.trades).items():
            self._rows[t.traded].add(day_number(date), series, sequence, series.code, -trades)

    @_apply.register
    def _input_rows(self, event: RowsRecorded, sequence: int) -> None:
        kind, adapter = event.row_type.__name__, row_adapter(event.row_type)
        self._supersede_inputs(kind, sequence, [row.identity for row in event.replaced])
        row: Row
        for row, line in zip(event.rows, event.lines, strict=True):
            subject = subject_of(row)
            self._rows[t.inputs].add(
                *(kind, row.identity, sequence, day_number(date_of(row)), subject, code_of(subject)),
                *(next(iter(accounts_of(row).values()), ""), line, adapter.dump_json(row).decode()),
            )

    @_apply.register
    def _cancelled_exercise(self, event: inputs.ExerciseCancelled, sequence: int) -> None:
        self._supersede_inputs(Exercise.__name__, sequence, [event.exercise.id])

    @_apply.register
    def _action(self, event: inputs.ActionAnnounced, sequence: int) -> None:
        self._supersede_inputs(ACTION, sequence, [event.terms.id])
        self._supersede_inputs(WITHDRAWAL, sequence, [event.terms.id])
        self._standing_input(ACTION, event.terms.id, sequence, event.terms.model_dump_json())

    @_apply.register
    def _withdrawal(self, event: inputs.ActionWithdrawn, sequence: int) -> None:
        self._standing_input(WITHDRAWAL, event.action, sequence, "null")

    @_apply.register
    def _year(self, event: inputs.CalendarAdopted, sequence: int) -> None:
        self._standing_input(YEAR, str(event.year), sequence, event.model_dump_json())

    @_apply.register
    def _cancelled_rows(self, event: inputs.RowsCancelled, sequence: int) -> None:
        kind = event.cancelled.row_type.__name__
        self._supersede_inputs(kind, sequence, [row.identity for row in event.cancelled.rows])

    @_apply.register
    def _doubt(self, event: DoubtEvent, sequence: int) -> None:
        row = event.model_dump_json()
        self._rows[t.inputs].add(type(event).__name__, "", sequence, day_number(event.date), "", "", "", 0, row)

    @_apply.register
    def _edition(self, event: inputs.RulesAdopted, sequence: int) -> None:
        self._standing_input(EDITION, "", sequence, str(event.edition))

    @_apply.register
    def _restatement(self, event: inputs.RestatementRequested, sequence: int) -> None:
        for key in backdated_keys(event):
            self._standing_input(BACKDATED, key, sequence, "null")
        self.flush()
        for change in event.calendar:
            if not change.open:
                self._take_back_days(sequence, change.date, change.date)
            elif not self._connection.scalar(select(func.count()).where(t.days.c.date == change.date, _stands(t.days))):
                self._rows[t.days].add(day_number(change.date), sequence)

    @_apply.register
    def _reopening(self, event: inputs.DaysReopened, sequence: int) -> None:
        self._take_back_days(sequence, event.first, event.last)
        if self._closed_through is None:  # with what corrections put before the first closed day
            self._take_back_days(sequence, dt.date.min, event.last)
        self._standing_input(REOPENING, "", sequence, str(self._closed_through or dt.date.min))

    def _take_back_days(self, sequence: int, first: dt.date, last: dt.date) -> None:
        for table in (t.days, t.market_facts, t.adjustments):
            self._supersede_where(table, sequence, table.c.date.between(first, last))
        self._closed_through = last_closed_day(self._connection)

    def _supersede_where(self, table: Table, sequence: int, *where: ColumnElement[bool]) -> None:
        self._rows[table].flush()
        self._connection.execute(update(table).where(_stands(table), *where).values(superseded=sequence))

    @_apply.register
    def _decision(self, event: Decision, sequence: int) -> None:
        date = day_number(event.date)
        for (part, key), value in {fact[:2]: fact.value for fact in event.facts()}.items():
            month = series_of(key).expiry[:7] if part == "sizes" else ""
            text = value if value is None else str(value) if isinstance(value, Decimal) else value.model_dump_json()
            self._rows[t.market_facts].add(part, key, date, sequence, code_of(key), month, text)
        match event:
            case SeriesDecision():
                self._accounts(event, sequence)
            case SeriesAdjusted():
                self._adjustments([event], sequence)
            case MarketRestated():
                self._adjustments(event.late_adjustments, sequence)
            case AdjustmentsRestated():
                a = t.adjustments.c
                self._supersede_where(t.adjustments, sequence, a.date == event.date, a.from_code.in_(event.codes))
                self._adjustments(event.adjustments, sequence)
            case RestatementCarried():
                self._standing_input(RESTATEMENT, "", sequence, event.model_dump_json())
            case ValueDatesMoved():
                for old, new in event.moves.items():
                    self._rows[t.value_date_moves].add(sequence, day_number(old), day_number(new))
            case DayClosed():
                self._rows[t.days].add(date, sequence)
                self._closed_through = event.date
                self._rows[t.cash].flush()  # its key begins with the date

    def _accounts(self, event: SeriesDecision, sequence: int) -> None:
        day, series, code = day_number(event.date), event.series, event.series.code
        change = event.change if isinstance(event, SeriesRestated) else ""
        ids = iter(range(sequence * t.ENTRIES_AN_EVENT, (sequence + 1) * t.ENTRIES_AN_EVENT))
        for cash in event.cash:
            entry, date = next(ids), day_number(cash.date)
            due = day_number(cash.value_date)
            self._rows[t.entries].add(entry, sequence, day, date, due, series, code, cash.kind, 0, 0, change)
            self._rows[t.cash].add_columns(len(cash.accounts), date, cash.accounts, entry, cash.cents)
            if cash.clearing_house:
                self._rows[t.cash].add(date, CLEARING_HOUSE, entry, cash.clearing_house)
        for kind, moved, accounts, long, short in event.changes():
            if accounts:
                entry = next(ids)
                totals = (sum(long), sum(short))
                self._rows[t.entries].add(entry, sequence, day, day, 0, moved, moved.code, kind, *totals, change)
                self._rows[t.position_changes].add_columns(len(accounts), accounts, entry, long, short)
        for n, (account, stock, cause, value_date, shares, cents) in enumerate(event.delivered()):
            row = (day, account, sequence, n, day_number(value_date), series, code, stock, cause, shares, cents)
            self._rows[t.deliveries].add(*row)

    def _adjustments(self, events: Iterable[SeriesAdjusted], sequence: int) -> None:
        for n, (event, line) in enumerate((each, line) for each in events for line in each.adjustments):
            figures = (event.ratio, line.old_price, line.new_price, line.old_size, line.new_size)
            self._rows[t.adjustments].add(
                *(sequence, n, day_number(event.date), event.action),
                *(code_of(event.contract), code_of(event.to_contract), line.series, line.new_series),
                *(*map(str, figures), int(line.published), "\n".join(event.also)),
            )

    def _standing_input(self, kind: str, key: str, sequence: int, row: str) -> None:
        self._rows[t.inputs].add(kind, key, sequence, 0, "", "", "", 0, row)

    def _supersede_inputs(self, kind: str, sequence: int, keys: Sequence[str]) -> None:
        self._supersede(t.inputs, sequence, t.inputs.c.key, keys, t.inputs.c.kind == kind)

    def _supersede(self, table: Table, sequence: int, key: Any, keys: Sequence[str], *where: Any) -> None:
        if keys:
            self._rows[table].flush()
            standing = update(table).where(key == bindparam("old"), table.c.superseded == t.STANDING, *where)
            self._connection.execute(standing.values(superseded=sequence), [{"old": old} for old in keys])


def backdated_keys(event: inputs.RestatementRequested) -> list[str]:
    keys = {
        Contract.__name__: event.contracts,
        ACTION: event.actions,
        CalendarChange.__name__: [each.identity for each in event.calendar],
    }
    return [f"{kind} {key}" for kind, of_kind in keys.items() for key in of_kind]


def _stands(table: Table) -> ColumnElement[bool]:
    return table.c.superseded == t.STANDING


def _code_and_action(event: Event) -> tuple[str, str]:
    if isinstance(event, inputs.ActionAnnounced):
        return "", event.terms.id
    fields = vars(event)
    subject = (fields.get("series") or fields.get("contract")) if isinstance(event, Decision) else None
    return code_of(subject or ""), fields.get("action") or ""

"""Fills `inputs`."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Any

from pydantic import TypeAdapter
from sqlalchemy import literal

from exdate.domain.batches import batches
from exdate.domain.events import inputs
from exdate.domain.events.corrections import RestatementCarried
from exdate.domain.events.doubts import DoubtEvent
from exdate.domain.events.event import Event
from exdate.domain.events.option_reports import OptionClassesPriced
from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.kinds.calendar_changes import CalendarChange
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.volatilities import Volatility
from exdate.domain.inputs.rows import Row, accounts_of, date_of, subject_of
from exdate.domain.market.series import code_of
from exdate.projections.tables import schema as t
from exdate.projections.tables.bulk import Rows
from exdate.projections.tables.view import VALUES_A_QUERY

# Kinds of input beside the row types. A BACKDATED key holds from the start, since it was restated.
ACTION, WITHDRAWAL, YEAR, EDITION = "Action", "Withdrawal", "Year", "Edition"
BACKDATED, REOPENING, RESTATEMENT = "Backdated", "Reopening", "Restatement"
# A class of a daily report. Its figures have no rows to supersede, so a row of another kind says that one has ended.
OPTION_CLASS = "OptionClass"
ENDED: dict[type, str] = {SettlementPrice: "SettlementPriceEnded", Volatility: "VolatilityEnded"}

_i = t.inputs.c


@cache
def row_adapter(row_type: type) -> TypeAdapter[Any]:
    return TypeAdapter(row_type)


class InputRows:
    """Of one event."""

    def __init__(self, rows: Rows, sequence: int, closed_through: dt.date | None) -> None:
        self._rows, self._sequence, self._closed_through = rows[t.inputs], sequence, t.day_number(closed_through)

    def fill(self, event: Event) -> None:
        match event:
            case RowsRecorded():
                self._end(event.row_type, event.replaced)
                adapter = row_adapter(event.row_type)
                for row, line in zip(event.rows, event.lines, strict=True):
                    self._add_row(event.row_type.__name__, row, line, adapter.dump_json(row).decode())
            case inputs.RowsCancelled():
                self._end(event.cancelled.row_type, event.cancelled.rows)
            case inputs.ExerciseCancelled():
                self._end(type(event.exercise), [event.exercise])
            case OptionClassesPriced():
                for code in event.classes:
                    self.add(OPTION_CLASS, code, "", date=event.date, subject=code)
            case inputs.ActionAnnounced():
                self._rows.supersede(self._sequence, _i.kind.in_((ACTION, WITHDRAWAL)), _i.key == event.terms.id)
                self.add(ACTION, event.terms.id, event.terms.model_dump_json())
            case inputs.ActionWithdrawn():
                self.add(WITHDRAWAL, event.action, "null")
            case inputs.CalendarAdopted():
                self.add(YEAR, str(event.year), event.model_dump_json())
            case inputs.RulesAdopted():
                self.add(EDITION, "", str(event.edition))
            case inputs.RestatementRequested():
                for key in backdated_keys(event):
                    self.add(BACKDATED, key, "null")
            case DoubtEvent():
                self.add(type(event).__name__, "", event.model_dump_json(), date=event.date)
            case RestatementCarried():
                self.add(RESTATEMENT, "", event.model_dump_json())

    def add(
        self,
        kind: str,
        key: str,
        text: str,
        date: dt.date | None = None,
        subject: str = "",
        account: str = "",
        line: int = 0,
    ) -> None:
        self._rows.add(
            kind=kind,
            date=t.day_number(date),
            key=key,
            sequence=self._sequence,
            subject=subject,
            code=code_of(subject),
            account=account,
            line=line,
            row=text,
            closed_through=self._closed_through,
        )

    def _add_row(self, kind: str, row: Row, line: int, text: str) -> None:
        account = next(iter(accounts_of(row).values()), "")
        self.add(kind, row.identity, text, date=date_of(row), subject=subject_of(row), account=account, line=line)

    def _end(self, row_type: type, ended: Iterable[Row]) -> None:
        keys: defaultdict[dt.date | None, list[str]] = defaultdict(list)
        for row in ended:
            keys[date_of(row)].append(row.identity)
            if row_type in ENDED:
                self._add_row(ENDED[row_type], row, 0, "null")
        for date, of_date in keys.items():
            for some in batches(of_date, VALUES_A_QUERY):
                ours = (_i.kind == row_type.__name__, _i.date == literal(date, t.DayNumber), _i.key.in_(some))
                self._rows.supersede(self._sequence, *ours)


def backdated_keys(event: inputs.RestatementRequested) -> list[str]:
    keys = {
        Contract.__name__: event.contracts,
        ACTION: event.actions,
        CalendarChange.__name__: [each.identity for each in event.calendar],
    }
    return [f"{kind} {key}" for kind, of_kind in keys.items() for key in of_kind]

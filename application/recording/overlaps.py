"""Says what became of rows without ids whose day the ledger also has from another file.

Such a row is known by what it says, so an equal row in a second file is taken for the same one. That is right for a
later export of the same day, and wrong for a second batch. Only the first holds every row of the earlier file.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache

from exdate.domain.doubts.doubt import Doubt, Source
from exdate.domain.inputs.contents import Inputs
from exdate.domain.inputs.made_ids import MADE_ID, marks_of
from exdate.domain.inputs.rows import Row, Sourced, account_of, accounts_of, date_of, subject_of
from exdate.domain.inputs.trades import Trade
from exdate.domain.numbers import counted
from exdate.projections.books.inputs import dated, reference
from exdate.projections.books.trades import days_with_ids_from, days_with_ids_of_two_forms, trades_on
from exdate.projections.journal import stream
from exdate.projections.tables.view import View

CITED = 5
Rows = Sequence[Sourced[Row]]


@dataclass
class Overlaps:
    view: View  # with the load's own rows in it
    first: int  # the load's first sequence
    correction: bool
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._digest = cache(lambda sequence: stream.record(self.view.journal, sequence).envelope.source_sha256)
        self._repeats: defaultdict[tuple[str, str], int] = defaultdict(int)  # by file and earlier file

    def look_at(self, inputs: Inputs) -> "Overlaps":
        for (row_type, day), files in self._days(inputs).items():
            standing = {each.row.identity: each for each in self._standing(row_type, day)}
            if any(key.startswith(MADE_ID) or "/" in key for key in standing):
                for file, ids in files.items():
                    self._day(file, inputs.digests.get(file), day, ids, standing)
        self.notes += (
            f"{file}: it overlaps {other} in {counted(count, 'row')}, which with no ids count once; "
            "to record further rows that are equal to these, give them ids"
            for (file, other), count in self._repeats.items()
        )
        return self

    def _days(self, inputs: Inputs) -> dict[tuple[type, dt.date], dict[str, set[str]]]:
        """The ids that each file gives."""
        days: dict[tuple[type, dt.date], dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        dates = {trades.date for trades in inputs.trades}
        unclear = days_with_ids_from(self.view, MADE_ID, dates) | days_with_ids_of_two_forms(self.view, dates)
        for trades in inputs.trades:
            if trades.date in unclear:
                days[Trade, trades.date][trades.file].update(trades.ids)
        for table in inputs.tables:
            for row in table.rows if table.rows and "id" in table.rows[0]._fields else ():
                days[type(row), date_of(row) or dt.date.min][table.file].add(row.identity)
        return days

    def _standing(self, row_type: type, day: dt.date) -> Iterator[Sourced[Row]]:
        if row_type is not Trade:
            yield from dated(self.view, row_type, day)
            return
        for trades in trades_on(self.view, day):
            rows: Iterator[Row] = map(trades.trade, range(len(trades.ids)))
            yield from (Sourced(row, trades.place(n)) for n, row in enumerate(rows))

    def _day(
        self, file: str, digest: str | None, day: dt.date, ids: set[str], standing: Mapping[str, Sourced[Row]]
    ) -> None:
        own = [each for key, each in standing.items() if key in ids]
        absent = [each for key, each in standing.items() if key not in ids]
        new = [each for each in own if each.place.sequence >= self.first and each.place.file == file]
        shared = [each for each in own if _is_made(each) and self._digest(each.place.sequence) != digest]
        sources = {self._digest(each.place.sequence) for each in shared}
        lacking = [each for each in absent if _is_made(each) and self._digest(each.place.sequence) in sources]
        if lacking:
            finding = (
                f"this file shares {counted(len(shared), 'row')} of {day} with {shared[0].place.file}, which "
                f"with no ids count once, but it lacks {_named(lacking)}. If it is a further batch, the equal rows "
                "are lost: load them with ids. If it replaces the earlier file, cancel what it lacks"
            )
            if new:
                self._doubt(day, finding, new, lacking)
            else:
                self.warnings.append(f"{file}: {finding}")
        elif shared:
            self._repeats[file, shared[0].place.file] += len(shared)
        # Two files of one load would each find the other's rows.
        earlier = [each for each in absent if new and each.place.sequence < new[0].place.sequence]
        if rebuilt := _rebuilt(new, earlier):
            finding = (
                f"this file adds {counted(len(rebuilt), 'row')} of {day} equal to {_named(list(rebuilt.values()))}, "
                "whose ids differ only in how a mapping builds them, so both count. If they are the same, load each "
                "file with the mapping that it first had, or cancel one of each pair"
            )
            self._doubt(day, finding, list(rebuilt), list(rebuilt.values()))
        if twins := _twins(new, earlier):
            finding = (
                f"this file adds {counted(len(twins), 'row')} of {day} equal to {_named(list(twins.values()))}. No id "
                "or time shows them to be the same, so both count. If they are the same, cancel one of each pair"
            )
            self._doubt(day, finding, list(twins), list(twins.values()))
        elif self.correction and not lacking and (kept := _not_replaced(new, earlier)):
            finding = (
                f"a row with no id cannot correct another, so it is added beside {_named(kept)}. "
                "If it was meant to replace one, cancel that one"
            )
            self._doubt(day, finding, new, kept)

    def _doubt(self, day: dt.date, finding: str, new: Rows, others: Rows) -> None:
        rows = [each.row for each in others]
        self.doubts.append(
            Doubt(
                "overlap",
                day,
                finding,
                subject=f"{new[0].row.identity} {rows[0].identity}",
                at_stake=self._value([row for row in rows if isinstance(row, Trade)]),
                doubted=tuple(map(Source.of, new[:CITED])),
                against=tuple(map(Source.of, others[:CITED])),
                codes=tuple(sorted({row.series.code for row in rows if hasattr(row, "series")})),
                accounts=tuple(sorted({account for row in rows for account in accounts_of(row).values()})),
            )
        )

    def _value(self, trades: Sequence[Trade]) -> Decimal | None:
        contract = cache(reference(self.view).contract)
        sized = ((trade, contract(trade.series.contract)) for trade in trades)
        values = [abs(trade.quantity) * trade.price * each.size for trade, each in sized if each and each.size]
        return sum(values, Decimal(0)) if values else None


def _is_made(each: Sourced[Row]) -> bool:
    return each.row.identity.startswith(MADE_ID)


def _named(rows: Rows) -> str:
    named = ", ".join(f"{each.row.identity} ({each.place})" for each in rows[:CITED])
    return named + (f" and {len(rows) - CITED:,} more" if rows[CITED:] else "")


def _twins(new: Rows, earlier: Rows) -> dict[Sourced[Row], Sourced[Row]]:
    """Equal rows that could not have been given one id: only one has an id or a time of its own."""
    by_content: defaultdict[tuple[object, ...], list[Sourced[Row]]] = defaultdict(list)
    for each in earlier:
        by_content[_content(each.row)].append(each)
    twins = {}
    for each in new:
        equal = by_content.get(_content(each.row))
        if equal and marks_of(equal[-1].row.identity) != marks_of(each.row.identity):
            twins[each] = equal.pop()
    return twins


def _rebuilt(new: Rows, earlier: Rows) -> dict[Sourced[Row], Sourced[Row]]:
    """Equal rows of which one has the other's id as a part of its own, as `2025-03-18/T1` has `T1`."""
    whole = {each.row.identity: each for each in earlier}
    by_part = {part: each for key, each in whole.items() for part in key.split("/")}
    return {
        each: other
        for each in new
        for other in (by_part.get(each.row.identity), *map(whole.get, each.row.identity.split("/")))
        if other and _content(other.row) == _content(each.row)
    }


def _content(row: Row) -> tuple[object, ...]:
    return tuple(getattr(row, name) for name in row._fields if name not in ("id", "note"))


def _not_replaced(new: Rows, earlier: Rows) -> Rows:
    accounts = {account_of(each.row) for each in new if _is_made(each)}
    subjects = {subject_of(each.row) for each in new if _is_made(each)}
    return [
        each
        for each in earlier
        if account_of(each.row) in accounts and subject_of(each.row) in subjects and _is_made(each)
    ]

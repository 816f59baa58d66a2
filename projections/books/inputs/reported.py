"""Reads the prices and volatilities of daily reports from the journal, as if each were a row of its own."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import chain, repeat
from typing import Any, NamedTuple

from exdate.domain.events.option_reports import OptionClassesPriced
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.reported import Strikes, names_in, rows_from_columns
from exdate.domain.inputs.rows import Sourced
from exdate.domain.market.series import series_of
from exdate.domain.problems import Place
from exdate.projections.books.inputs.stored import Version, dates_in
from exdate.projections.journal import stream
from exdate.projections.tables import schema as t
from exdate.projections.tables.filling.inputs import ENDED, OPTION_CLASS
from exdate.projections.tables.lookup import Condition, known_rows
from exdate.projections.tables.view import Scope, View


class RecordedClass(NamedTuple):
    code: str
    event: OptionClassesPriced
    place: Place
    ended: Collection[str]  # the series whose figure has since been corrected or cancelled

    @property
    def parts(self) -> tuple[Strikes, ...]:
        return self.event.classes[self.code]

    def names(self) -> list[str]:
        """Of the series whose figure stands."""
        names = names_in(self.code, self.parts)
        return [name for name in names if name not in self.ended] if self.ended else names

    def rows(self, row_type: type) -> Iterator[Sourced[Any]]:
        """The ended ones included."""
        rows, lines = (self.event.prices if row_type is SettlementPrice else self.event.volatilities)(self.code)
        file, sequence = repeat(self.place.file), repeat(self.place.sequence)
        places = rows_from_columns(Place, file=file, line=lines, column=repeat(None), sequence=sequence)
        return rows_from_columns(Sourced, row=rows, place=places)


@dataclass(frozen=True)
class ReportedNames:
    """The series that a day's reports price. Read on each pass, so that many days' are never all in memory."""

    view: View
    day: dt.date
    codes: Scope

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(each.names() for each in recorded_classes(self.view, self.day, self.codes).values())


def recorded_classes(view: View, day: dt.date, codes: Scope = None) -> dict[str, RecordedClass]:
    """By code, with their prices."""
    return {each.code: each for each in _classes(view, SettlementPrice, date=day, code=codes)}


def reported_standing(view: View, row_type: type, keys: Scope, **where: Condition) -> list[Sourced[Any]]:
    """In the order in which they were recorded."""
    found: list[Sourced[Any]] = []
    for rows, ended in _rows(view, row_type, keys, where):
        found += (each for each in rows if each.row.series not in ended) if ended else rows
    return found


def reported_versions(view: View, row_type: type, keys: Scope) -> list[Version]:
    classes = _rows(view, row_type, keys, {})
    return [Version(row, place, row.series not in ended) for rows, ended in classes for row, place in rows]


def codes_with_rows(view: View, day: dt.date) -> set[str]:
    """Those in which an option has ever had a price or a volatility of that day in a row, or had one taken back."""
    kinds = [*(row_type.__name__ for row_type in ENDED), *ENDED.values()]
    subjects = known_rows(view, t.inputs, "code subject", kind=kinds, date=day)
    return {code for code, series in subjects if not series_of(series).is_future}


def _rows(
    view: View, row_type: type, keys: Scope, where: dict[str, Condition]
) -> Iterator[tuple[Iterator[Sourced[Any]], Collection[str]]]:
    if keys is None:
        yield from ((each.rows(row_type), each.ended) for each in _classes(view, row_type, **where))
        return
    wanted: defaultdict[tuple[str, str], set[str]] = defaultdict(set)  # series, by date and code
    for date, _, series in (key.partition(" ") for key in keys):
        if series.count(" ") > 1:  # an option
            wanted[date, series.partition(" ")[0]].add(series)
    where = {"date": dates_in({date for date, _ in wanted}), "code": {code for _, code in wanted}, **where}
    for each in _classes(view, row_type, **where) if wanted else ():
        if names := wanted.get((str(each.event.date), each.code)):
            yield iter([sourced for sourced in each.rows(row_type) if sourced.row.series in names]), each.ended


def _classes(view: View, row_type: type, **where: Condition) -> Iterator[RecordedClass]:
    rows = known_rows(view, t.inputs, "kind sequence date code subject", kind=(OPTION_CLASS, ENDED[row_type]), **where)
    codes: defaultdict[int, set[str]] = defaultdict(set)
    ended: defaultdict[tuple[dt.date, str], set[str]] = defaultdict(set)
    for kind, sequence, day, code, subject in rows:
        if kind == OPTION_CLASS:
            codes[sequence].add(code)
        else:
            ended[day, code].add(subject)
    for envelope, event, _ in stream.records(view.journal, sorted(codes)):
        assert isinstance(event, OptionClassesPriced)
        place = Place(envelope.source or "", sequence=envelope.sequence)
        for code in (code for code in event.classes if code in codes[envelope.sequence]):
            yield RecordedClass(code, event, place, ended.get((event.date, code), ()))

"""Reads the prices and volatilities of daily reports from the journal, as if each were a row of its own."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import repeat
from typing import Any

from sqlalchemy import ColumnElement, select

from exdate.domain.events.option_reports import OptionClassesPriced
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.reported import rows_from_columns
from exdate.domain.inputs.rows import Sourced
from exdate.domain.problems import Place
from exdate.projections.books.inputs.stored import Version, dates_in
from exdate.projections.journal import stream
from exdate.projections.tables import schema as t
from exdate.projections.tables.filling.inputs import ENDED, OPTION_CLASS
from exdate.projections.tables.view import Scope, View

_i = t.inputs.c


def reported_standing(view: View, row_type: type, *where: ColumnElement[bool], keys: Scope) -> list[Sourced[Any]]:
    """In the order in which they were recorded."""
    found: list[Sourced[Any]] = []
    for rows, ended in _classes(view, row_type, where, keys):
        found += (each for each in rows if each.row.series not in ended) if ended else rows
    return found


def reported_versions(view: View, row_type: type, keys: Scope) -> list[Version]:
    classes = _classes(view, row_type, (), keys)
    return [Version(row, place, row.series not in ended) for rows, ended in classes for row, place in rows]


def reported_classes(view: View, day: dt.date) -> Iterator[tuple[OptionClassesPriced, int]]:
    """The events of that day's reports, with their sequences."""
    query = select(_i.sequence).distinct().where(_i.kind == OPTION_CLASS, _i.date == day, view.known(t.inputs))
    for record in stream.records(view.journal, sorted(view.connection.scalars(query))):
        assert isinstance(record.event, OptionClassesPriced)
        yield record.event, record.sequence


def codes_with_rows(view: View, day: dt.date) -> set[str]:
    """Those that have ever had a price or a volatility of that day in a row of its own, or had one taken back."""
    kinds = [*(row_type.__name__ for row_type in ENDED), *ENDED.values()]
    options = _i.subject.like("% % % %")
    query = select(_i.code).distinct().where(_i.kind.in_(kinds), _i.date == day, options, view.known(t.inputs))
    return set(view.connection.scalars(query))


def _classes(
    view: View, row_type: type, where: tuple[ColumnElement[bool], ...], keys: Scope
) -> Iterator[tuple[Iterator[Sourced[Any]], Collection[str]]]:
    """The rows of each class, and the series whose figure has since been corrected or cancelled."""
    wanted: defaultdict[tuple[str, str], set[str]] = defaultdict(set)  # series, by date and code
    if keys is not None:
        for date, _, series in (key.partition(" ") for key in keys):
            if series.count(" ") > 1:  # an option
                wanted[date, series.partition(" ")[0]].add(series)
        if not wanted:
            return
        where += (_i.date.in_(dates_in({date for date, _ in wanted})),)
    query = select(_i.kind, _i.sequence, _i.date, _i.code, _i.subject).where(view.known(t.inputs), *where)
    codes: defaultdict[int, set[str]] = defaultdict(set)
    ended: defaultdict[tuple[dt.date, str], set[str]] = defaultdict(set)
    for kind, sequence, day, code, subject in view.all(query.where(_i.kind.in_((OPTION_CLASS, ENDED[row_type])))):
        if kind != OPTION_CLASS:
            ended[day, code].add(subject)
        elif keys is None or (str(day), code) in wanted:
            codes[sequence].add(code)
    for envelope, event, _ in stream.records(view.journal, sorted(codes)):
        assert isinstance(event, OptionClassesPriced)
        for code in (code for code in event.classes if code in codes[envelope.sequence]):
            rows, lines = event.prices(code) if row_type is SettlementPrice else event.volatilities(code)
            file, sequence = repeat(envelope.source or ""), repeat(envelope.sequence)
            places = rows_from_columns(Place, file=file, line=lines, column=repeat(None), sequence=sequence)
            sourced: Iterator[Sourced[Any]] = rows_from_columns(Sourced, row=rows, place=places)
            if keys is not None:
                sourced = (each for each in sourced if each.row.series in wanted[str(event.date), code])
            yield sourced, ended[event.date, code]

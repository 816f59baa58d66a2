"""Runs the open days ahead of time, so that a load refuses now what a close would refuse later."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress

from exdate.application.recording.affected import last_step, of_event, rows_of
from exdate.domain.close import Day, DayInputs, close_day
from exdate.domain.close.listing import untradable_rows
from exdate.domain.events import inputs
from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.kinds.opening_positions import OpeningPosition
from exdate.domain.inputs.trades import Trades
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import code_of
from exdate.domain.problems import Problem
from exdate.projections.books.book import family_book
from exdate.projections.books.days import day_inputs, first_open_day, open_dates
from exdate.projections.books.inputs import gross_accounts
from exdate.projections.journal.records import Record
from exdate.projections.tables.view import Scope, View

MOST_WARNINGS = 20


@dataclass
class Forecast:
    problems: list[Problem] = field(default_factory=list)  # of the new rows
    warnings: list[str] = field(default_factory=list)


@dataclass
class _Question:
    """What to look at. Most trades can be judged from the market alone, without following their accounts."""

    names: set[str] = field(default_factory=set)  # codes and stocks
    accounts: set[str] = field(default_factory=set)
    dates: set[dt.date] = field(default_factory=set)
    trades: defaultdict[dt.date, list[Trades]] = field(default_factory=lambda: defaultdict(list))
    new_terms: bool = False
    upsets_later_rows: bool = False
    restates: bool = False


def forecast(view: View, reference: Reference, records: Sequence[Record]) -> Forecast:
    """Only the new rows are refused: an older one that they upset can be mended before its close.

    A restatement is refused for older rows too, since a row that it strands was written for the wrong terms.
    """
    question, first = _question(view, reference, records), first_open_day(view, reference)
    if not (question.names and first):
        return Forecast()
    family = reference.family(question.names)
    days = list(_look(view, reference, family, question, None if question.restates else question.accounts, first))
    if question.new_terms and not question.restates and any(day.reuses_a_listed_code for day in days):
        days = list(_look(view, reference, family, question, None, first))

    found = Forecast()
    for day in days:
        new_trades = list(untradable_rows(day, question.trades[day.date]))
        for problem in (*new_trades, *day.problems):
            if problem.waiting:
                continue
            if problem.place.sequence >= records[0].sequence or question.restates:
                found.problems.append(problem)
            else:
                found.warnings.append(f"the close of {day.date} will be refused: {problem}")
        if question.upsets_later_rows and not new_trades:
            found.warnings += (f"the close of {day.date} will refuse trades: {p}" for p in day.untradable.values())
        found.warnings += day.warnings
    found.warnings = list(dict.fromkeys(found.warnings))
    if (rest := len(found.warnings) - MOST_WARNINGS) > 0:
        found.warnings[MOST_WARNINGS:] = [f"and {rest:,} more warnings, which `exdate close --dry-run` shows"]
    return found


def _question(view: View, reference: Reference, records: Sequence[Record]) -> _Question:
    question, gross = _Question(), gross_accounts(view)
    for record in records:
        event = record.event
        if isinstance(event, inputs.TradesBooked):
            question.names.update(map(code_of, set(event.series)))
            question.dates.add(event.date)
            question.accounts.update(gross.intersection(compress(event.accounts, event.closing)))
            question.trades[event.date].append(event.trades(record.envelope.source or "", record.sequence))
        elif isinstance(event, inputs.ActionAnnounced | inputs.ActionWithdrawn):
            action = reference.actions[event.action if isinstance(event, inputs.ActionWithdrawn) else event.terms.id]
            question.names.add(action.terms.underlying)
            question.dates.add(last_step(action.terms))
            question.new_terms = question.upsets_later_rows = True
        elif isinstance(event, inputs.RestatementRequested):
            question.names.update(event.days, *event.linked)
            question.dates.add(event.through)
            question.restates = question.upsets_later_rows = True
        else:
            for date, name, accounts in of_event(event):
                question.names.add(name)
                question.dates.add(date)
                question.accounts.update(accounts or ())
            question.accounts.update(row.account for row in rows_of(event) if isinstance(row, OpeningPosition))
            question.upsets_later_rows |= not isinstance(event, RowsRecorded) or bool(event.replaced)
    return question


def _look(
    view: View, reference: Reference, family: frozenset[str], question: _Question, accounts: Scope, first: dt.date
) -> Iterator[Day]:
    with_inputs = open_dates(view, family)
    last = max(question.dates | with_inputs if question.upsets_later_rows else question.dates)
    if last < first:
        return
    book = family_book(view, reference, family, accounts, first)
    book.forecast = True
    for date in reference.calendar().days(first, last):
        day = close_day(book, date, day_inputs(view, date, family, accounts) if date in with_inputs else DayInputs())
        day.decisions.clear()  # only its problems are wanted, and a year of decisions is large
        yield day

"""Runs the open days ahead of time, so that a load refuses now what a close would refuse later."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import TypeGuard

from exdate.application.recording.affected import last_step, of_event, rows_of
from exdate.application.recording.doubts.finder import DoubtFinder
from exdate.application.recording.stranded import with_ids
from exdate.domain.close import Day, DayInputs, close_day
from exdate.domain.close.listing import untradable_rows
from exdate.domain.doubts.doubt import Doubt
from exdate.domain.events import inputs
from exdate.domain.events.option_reports import OptionClassesPriced
from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.kinds.opening_positions import OpeningPosition
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.share_prices import SharePrice
from exdate.domain.inputs.trades import Trades
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import code_of
from exdate.domain.problems import Problem
from exdate.projections.books.book import family_book
from exdate.projections.books.days import day_inputs, first_open_day, open_dates
from exdate.projections.books.inputs import gross_accounts
from exdate.projections.books.trades import trade_dates, trades_on
from exdate.projections.doubts.evidence import RecordedEvidence
from exdate.projections.journal.records import Record
from exdate.projections.tables.lookup import Between
from exdate.projections.tables.view import Scope, View

MOST_WARNINGS = 20
MOST_FOLLOWED = 200  # net accounts whose trades say `close`; beyond that the close checks them, which is cheaper


@dataclass
class Forecast:
    problems: list[Problem] = field(default_factory=list)  # of the new rows
    warnings: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)


@dataclass
class _Question:
    """What to look at. Most trades can be judged from the market alone, without following their accounts."""

    names: set[str] = field(default_factory=set)  # codes and stocks
    accounts: set[str] = field(default_factory=set)
    dates: set[dt.date] = field(default_factory=set)
    trades: defaultdict[dt.date, list[Trades]] = field(default_factory=lambda: defaultdict(list))
    priced: set[dt.date] = field(default_factory=set)  # days with a new price to hold their trades against
    new_terms: bool = False
    upsets_later_rows: bool = False
    restates: bool = False


def forecast(view: View, reference: Reference, records: Sequence[Record], evidence: RecordedEvidence) -> Forecast:
    """Only the new rows are refused: an older one that they upset can be mended before its close.

    A restatement is refused for older rows too, since a row that it strands was written for the wrong terms.
    """
    question, first = _question(view, reference, records), first_open_day(view, reference)
    if not (question.names and first):
        return Forecast()
    family = reference.family(question.names)
    since = 0 if question.upsets_later_rows else records[0].sequence
    traded_before = trade_dates(view, date=question.priced, sequence=Between(high=records[0].sequence - 1))

    def trades_of(date: dt.date) -> Iterable[Trades]:
        return trades_on(view, date, family) if date in traded_before else question.trades[date]

    def look(accounts: Scope) -> tuple[list[Day], DoubtFinder]:
        finder = DoubtFinder(evidence, since)
        days = _look(view, reference, family, question, accounts, first)
        return _seen(days, lambda day: finder.open_day(day, trades_of(day.date))), finder

    accounts = None if question.restates else question.accounts
    days, finder = look(accounts)
    if question.new_terms and accounts is not None and any(day.reuses_a_listed_code for day in days):
        days, finder = look(accounts := None)
    if finder.market and accounts is not None:  # only everyone's positions tell the money at stake
        doubted = reference.family(code for doubt in finder.market for code in doubt.codes)
        again = DoubtFinder(evidence, since)
        _seen(_look(view, reference, doubted, question, None, first), again.open_day)
        finder.market = again.market

    found = Forecast(doubts=[*finder.market, *finder.dealings])
    for day in days:
        new_trades = list(untradable_rows(day, question.trades[day.date]))
        for problem in (*new_trades, *(with_ids(day) if question.restates else day.problems)):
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
    question, closing = _Question(), set[str]()
    for record in records:
        event = record.event
        if isinstance(event, inputs.TradesBooked):
            question.names.update(map(code_of, set(event.series)))
            question.dates.add(event.date)
            closing.update(compress(event.accounts, event.closing))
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
        elif isinstance(event, OptionClassesPriced):
            question.names.update(event.classes)
            question.dates.add(event.date)
        else:
            for date, name, accounts in of_event(event):
                question.names.add(name)
                question.dates.add(date)
                question.accounts.update(accounts or ())
            question.accounts.update(row.account for row in rows_of(event) if isinstance(row, OpeningPosition))
            question.priced.update(row.date for row in rows_of(event) if _is_a_yardstick(row))
            question.upsets_later_rows |= not isinstance(event, RowsRecorded) or bool(event.replaced)
    gross = closing & gross_accounts(view) if closing else closing
    question.accounts |= closing if len(closing - gross) <= MOST_FOLLOWED else gross
    return question


def _is_a_yardstick(row: object) -> TypeGuard[SharePrice | SettlementPrice]:
    return isinstance(row, SharePrice) or (isinstance(row, SettlementPrice) and row.series.is_future)


def _seen(days: Iterable[Day], see: Callable[[Day], None]) -> list[Day]:
    kept = []
    for day in days:
        see(day)
        day.decisions.clear()  # only its problems are wanted from here on, and a year of decisions is large
        kept.append(day)
    return kept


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
        yield close_day(book, date, day_inputs(view, date, family, accounts) if date in with_inputs else DayInputs())

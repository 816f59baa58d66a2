"""Closes business days, each in a commit of its own."""

import datetime as dt
from dataclasses import replace

from exdate.application.journal.writer import Writer
from exdate.application.recording.doubts.closing import question_day
from exdate.application.recording.doubts.questions import Questions
from exdate.application.recording.results import ClosedDay, CloseRefused
from exdate.domain.close import Book, Day, close_day
from exdate.domain.events.clearing import DayClosed
from exdate.domain.events.corporate import ActionStep, SeriesAdjusted
from exdate.domain.events.decision import SeriesDecision
from exdate.domain.market.holdings import Holdings
from exdate.domain.market.reference import Reference
from exdate.projections.books import inputs
from exdate.projections.books.days import day_inputs, first_dealing_day, first_open_day
from exdate.projections.books.market import market_at
from exdate.projections.books.snapshot import catch_up, read_snapshot
from exdate.projections.reports.kinds.cash import cash_rows_of
from exdate.projections.tables.view import View


def decide(view: View, reference: Reference, holdings: Holdings, date: dt.date) -> Day:
    """Moves `holdings` on. Verification calls this too."""
    book = Book(reference, inputs.RecordedStockMarket(view), market_at(view), holdings, inputs.gross_accounts(view))
    day = close_day(book, date, day_inputs(view, date))
    day.decisions.append(DayClosed(date=date))
    return day


class Closing:
    """Keeps the open positions from one day to the next. Another process may write between two days."""

    def __init__(self, through: dt.date, dry_run: bool, questions: Questions | None = None) -> None:
        self.through, self.dry_run, self.questions = through, dry_run, questions or Questions()
        self.closed: list[ClosedDay] = []
        self.finished = False
        self._held: tuple[Holdings, int] | None = None  # with the sequence that they reflect

    def close_next(self, writer: Writer) -> ClosedDay | None:
        view = writer.view()
        years = inputs.Years(view)
        reference = inputs.reference(view, years)
        date = first_open_day(view, reference)
        starts = view.closed_through or first_dealing_day(view)
        if date is None or starts is None or max(date, starts) > self.through:
            self.finished = True
            return None
        writer.progress(f"closing {date}")
        holdings = self._holdings(view)
        self._held = None  # should the day be rolled back to ask about a doubt
        day = decide(view, reference, holdings, date)
        if day.problems:
            raise CloseRefused(day.problems, date, self.closed)
        doubted = question_day(writer, day, self.through, self.questions, self.closed)
        writer.progress(f"posting {date}")
        for event in (*inputs.to_adopt(view, years), *day.decisions[:-1]):
            writer.record(event)
        writer.end_day(DayClosed(date=date), holdings)
        self._held, self.finished = (holdings, writer.sequence), day.next_day > self.through
        return replace(self._summary(day), doubts=doubted.new, earlier_doubts=doubted.earlier)

    def rehearse(self, writer: Writer) -> None:
        """Every day in one transaction, for the caller to roll back."""
        while not self.finished:
            if day := self.close_next(writer):
                self.closed.append(day)

    def _holdings(self, view: View) -> Holdings:
        if self._held:
            holdings, reflected = self._held
        else:
            reflected, positions = read_snapshot(view)
            holdings = Holdings(positions)
        catch_up(holdings, reflected, view)
        return holdings

    def _summary(self, day: Day) -> ClosedDay:
        posting = [decision for decision in day.decisions if isinstance(decision, SeriesDecision)]
        steps = [each for each in day.decisions if isinstance(each, ActionStep | SeriesAdjusted)]
        return ClosedDay(
            date=day.date,
            postings=sum(decision.count_postings() for decision in posting),
            steps=tuple(f"{type(step).__name__} {step.summary()}" for step in steps),
            warnings=tuple(day.warnings),
            cash=tuple(cash_rows_of(posting)) if self.dry_run else (),
        )

"""What is due next, and which inputs the next close still needs."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass

from sqlalchemy import select

from exdate.application.queries.action_needs import lacking_inputs
from exdate.domain.actions import Action
from exdate.domain.actions.needs import Need
from exdate.domain.actions.timeline import Step, steps_of
from exdate.domain.close import Book, close_day
from exdate.domain.inputs.kinds.exercises import Exercise
from exdate.domain.inputs.kinds.opening_positions import OpeningPosition
from exdate.domain.market.calendar import Calendar
from exdate.domain.market.holdings import Changes, HoldingKind
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import Series, code_of
from exdate.domain.market.state import Market
from exdate.projections.books import inputs
from exdate.projections.books.days import day_inputs, first_open_day
from exdate.projections.books.holdings import holders, holdings_at, open_interest
from exdate.projections.books.market import market_at
from exdate.projections.books.trades import traded_series
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

STAND_IN = "(any account)"


@dataclass(frozen=True)
class Outlook:
    next_day: dt.date | None  # the first open business day
    needs: tuple[str, ...]  # the inputs without which its close is refused
    suspended: dict[str, str]  # codes, with the action that suspends each
    true_ups_pending: tuple[str, ...]  # held series that ended in a suspension and await the entitlement
    steps: tuple[Step, ...]  # of corporate actions, still to come
    inputs: tuple[Need, ...] = ()  # that those steps will need, and the ledger lacks


def outlook(view: View) -> Outlook:
    reference, market = inputs.reference(view), market_at(view)
    calendar = reference.calendar()
    next_day = calendar.next(view.as_of) if view.closed_through else first_open_day(view, reference)
    pending = [action for action in reference.live_actions() if _steps_left(action, market, calendar)]
    steps = [step for action in pending for step in _steps_left(action, market, calendar)]
    suspended = {code_of(name): code.action or "" for name, code in market.codes.items() if code.status == "suspended"}
    return Outlook(
        next_day=next_day,
        suspended=dict(sorted(suspended.items())),
        true_ups_pending=tuple(sorted(open_interest(view, kind="awaiting"))),
        steps=tuple(sorted(steps, key=lambda step: step.date or dt.date.max)),
        inputs=tuple(need for action in pending for need in lacking_inputs(view, reference, action)),
        needs=tuple(_needs(view, reference, market, next_day)) if next_day and not view.is_closed(next_day) else (),
    )


def _needs(view: View, reference: Reference, market: Market, day: dt.date) -> Iterator[str]:
    """Rehearses the close. One stand-in holds every future, so the cost does not grow with the book."""
    traded, calendar = traded_series(view, day), reference.calendar()
    opened = inputs.dated(view, OpeningPosition, day)
    arriving = traded | {row.series for row, _ in opened}
    options = (name for name in {*market.sizes, *arriving} if not name.is_future)
    expiring = {name for name in options if calendar.expires_by(name.expiry, day)}

    accounts = holders(view, expiring) | {row.account for row, _ in inputs.dated(view, Exercise, day)}
    accounts |= {row.account for row, _ in opened if row.series in expiring}
    dealers = select(t.trades.c.account).distinct().where(t.trades.c.date == day)
    accounts |= {account for (account,) in view.rows(dealers, t.trades.c.series, expiring & traded)}

    holdings = holdings_at(view, accounts=accounts)
    futures = [name for name in {*open_interest(view), *arriving} if name.is_future]
    kinds: dict[HoldingKind, list[Series]] = {"open": futures, "awaiting": list(open_interest(view, kind="awaiting"))}
    holdings.apply(Changes(kind, name, [STAND_IN], [1], [0]) for kind, names in kinds.items() for name in names)
    book = Book(reference, inputs.RecordedStockMarket(view), market, holdings, inputs.gross_accounts(view), accounts)
    problems = close_day(book, day, day_inputs(view, day, accounts=accounts)).problems
    return (problem.message for problem in dict.fromkeys(problems) if problem.waiting)


def _steps_left(action: Action, market: Market, calendar: Calendar) -> list[Step]:
    progress, steps = market.actions.get(action.id), steps_of(action, calendar)
    return steps if progress is None else steps[1:] if progress.stage == "suspended" else []

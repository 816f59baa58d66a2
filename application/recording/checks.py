"""The checks that a new row must pass whatever anyone holds: its day, account, code and standing."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

from exdate.domain.actions.amendments import AS_A_RESTATEMENT, check_amendment, check_missed, check_terms, is_applied
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.close.listing import unknown_code
from exdate.domain.events.inputs import ActionAnnounced, TradesBooked
from exdate.domain.events.option_reports import OptionClassesPriced
from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.kinds.accounts import Account
from exdate.domain.inputs.kinds.adjusted_terms import PublishedTerms
from exdate.domain.inputs.kinds.calendar_changes import CalendarChange
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.inputs.rows import Row, Sourced, accounts_of, date_of
from exdate.domain.inputs.trades import Trades
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import contract_name, series_of
from exdate.domain.problems import Missing, Place, Problem
from exdate.projections.books.days import day_inputs
from exdate.projections.books.inputs import RecordedStockMarket, declared_accounts, has_any
from exdate.projections.books.market import action_states, used_contracts
from exdate.projections.journal.records import Record
from exdate.projections.tables.view import View


class RowChecks:
    """`view` and `reference` have the new rows in them already; `before` does not."""

    def __init__(self, view: View, before: Reference, reference: Reference, restate: bool) -> None:
        self.view, self.before, self.reference, self.restate = view, before, reference, restate
        self.calendar, self.contracts = reference.calendar(), reference.known_contracts()
        self.states = action_states(view)

    def problems(self, records: Sequence[Record]) -> Iterator[Problem]:
        undeclared = self._undeclared(records)
        for record in records:
            event, file = record.event, record.envelope.source or ""
            if isinstance(event, TradesBooked):
                yield from self._trades(event.trades(file, record.sequence), undeclared)
            elif isinstance(event, ActionAnnounced):
                yield from self._action(event, Place(file, sequence=record.sequence))
            elif isinstance(event, OptionClassesPriced) and not self.calendar.is_open(event.date):
                yield _not_a_business_day(event.date, Place(file, sequence=record.sequence))
            elif isinstance(event, RowsRecorded):
                for row, line in zip(event.rows, event.lines, strict=True):
                    yield from self._row(row, Place(file, line, None, record.sequence), undeclared)

    def _undeclared(self, records: Sequence[Record]) -> set[str]:
        if not has_any(self.view, Account):
            return set()
        named: set[str] = set()
        for _, event, _ in records:
            if isinstance(event, TradesBooked):
                named.update(event.accounts)
            elif isinstance(event, RowsRecorded):
                named.update(account for row in event.rows for account in accounts_of(row).values())
        return named - declared_accounts(self.view, named)

    def _trades(self, trades: Trades, undeclared: set[str]) -> Iterator[Problem]:
        unknown = {name for name in set(trades.series) if series_of(name).contract not in self.contracts}
        if unknown or not self.calendar.is_open(trades.date) or not undeclared.isdisjoint(trades.accounts):
            for n in range(len(trades.ids)):
                yield from self._dealing(trades.trade(n), trades.place(n), undeclared)

    def _dealing(self, row: Row, place: Place, undeclared: set[str]) -> Iterator[Problem]:
        date, series, code = date_of(row), getattr(row, "series", None), getattr(row, "code", None)
        kind = RowsRecorded.by_row.get(type(row), RowsRecorded)
        if date and not kind.holds_from_its_date and not self.calendar.is_open(date):
            yield _not_a_business_day(date, place)
        for column, account in accounts_of(row).items() if undeclared else ():
            if account in undeclared:
                message = f"the account {account} is not declared; correct it, or add it to the accounts"
                yield Problem("unknown_account", message, place.at(column))
        if series and series.contract not in self.contracts:
            yield unknown_code(series, place.at("code"))
        product = getattr(row, "product", kind.product)
        if code and product and contract_name(code, product) not in self.contracts:
            message = f"no {product} has the code {code}; correct it, or declare the contract"
            yield Problem("unknown_code", message, place.at("code"))

    def _row(self, row: Row, place: Place, undeclared: set[str]) -> Iterator[Problem]:
        yield from self._dealing(row, place, undeclared)
        if isinstance(row, Contract):
            yield from self._contract(row, place)
        elif isinstance(row, CalendarChange):
            yield from self._calendar_change(row, place)
        elif isinstance(row, PublishedTerms):
            yield from self._published_terms(row, place)

    def _action(self, event: ActionAnnounced, place: Place) -> Iterator[Problem]:
        terms, earlier = event.terms, self.before.actions.get(event.terms.id)
        yield from check_terms(terms, place, self.reference, earlier and earlier.terms)
        state = self.states.get(terms.id)
        if self.restate:
            return
        if earlier and earlier.withdrawn_after is not None:
            message = f"{terms.id} was withdrawn; give these terms a new id, or to bring it back {AS_A_RESTATEMENT}"
            yield Problem("action_withdrawn", message, place.at("id"))
        elif earlier and state:
            closed = self.view.closed_through
            yield from check_amendment(earlier.terms, terms, state, self.calendar, closed, place, self._close)
        elif self.view.is_closed(terms.first_day(self.calendar)):
            begun = [each for each in self.reference.live_actions() if each.id in self.states]
            yield from check_missed(terms, begun, self.calendar, place)

    def _close(self, stock: str, day: dt.date) -> Decimal:
        if (price := RecordedStockMarket(self.view).share_price(stock, day, "close")) is None:
            raise Missing(f"the close of {stock} on {day}")
        return price

    def _contract(self, row: Contract, place: Place) -> Iterator[Problem]:
        if row.standard_code:
            standard = self.reference.contract(contract_name(row.standard_code, row.product))
            if standard is None or standard.standard_code or standard.underlying != row.underlying:
                message = f"{row.standard_code} is no standard {row.product} on {row.underlying}; declare it as one"
                yield Problem("unknown_code", message, place.at("standard_code"))
        else:
            for action in self.before.live_actions():
                if any(product == row.product and row.code in (leg.via, leg.to) for product, leg in action.legs):
                    message = f"{action.id} fills {row.code}, so it is no standard code; give its standard_code"
                    yield Problem("target_code_in_use", message, place.at("standard_code"))
        earlier = self.before.contract(row.identity)
        for column in ("underlying", "size", "standard_code") if earlier and not self.restate else ():
            if getattr(row, column) != getattr(earlier, column) and row.identity in self._used_contracts:
                message = (
                    f"closed days have used the {column} of {row.code}. If HKEX changed it, load the action; "
                    f"if it was mistyped, {AS_A_RESTATEMENT}"
                )
                yield Problem("contract_in_use", message, place.at(column))

    @cached_property
    def _used_contracts(self) -> set[str]:
        return used_contracts(self.view)

    def _calendar_change(self, row: CalendarChange, place: Place) -> Iterator[Problem]:
        if self.before.calendar().is_open(row.date) == row.open:
            return
        if not self.restate and self.view.is_closed(row.date) and row.date >= self.view.closed_days()[0]:
            message = f"{row.date} is not after the last closed day; to change it, {AS_A_RESTATEMENT}"
            yield Problem("day_closed", message, place.at("date"))
        elif not row.open and (dealt := _first_dealing(self.view, row.date)):
            message = f"{row.date} has dealings, the first in {dealt}; cancel or correct them before closing the day"
            yield Problem("day_has_dealings", message, place.at("date"))

    def _published_terms(self, row: PublishedTerms, place: Place) -> Iterator[Problem]:
        action = next((each for each in self.reference.live_actions() if each.id == row.action), None)
        if action is None:
            message = f"no action has the id {row.action}; correct it, or load the action"
            yield Problem("unknown_action", message, place.at("action"))
            return
        product = row.series.product
        legs = [leg for each, leg in action.legs if each == product]
        adjusted = [code for leg in legs if (code := leg.via if isinstance(action, SpinOff) else leg.source)]
        if row.series.code not in adjusted:
            message = (
                f"{action.id} adjusts the {product}s of {', '.join(adjusted) or 'no code'}; name the old series so"
            )
            yield Problem("code_not_adjusted", message, place.at("code"))
        elif is_applied(self.states.get(action.id)) and not self.restate:
            yield Problem(
                "adjustment_final", f"{action.id} has been applied; to use these terms, {AS_A_RESTATEMENT}", place
            )


def _not_a_business_day(date: dt.date, place: Place) -> Problem:
    message = f"{date:%A} {date} is not a business day; correct the date, or open the day with a calendar change"
    return Problem("not_a_business_day", message, place.at("date"))


def _first_dealing(view: View, day: dt.date) -> Place | None:
    inputs = day_inputs(view, day)
    rows: Iterable[Sourced[Any]] = (
        *(each for each in inputs.openings if each.row.long or each.row.short),
        *inputs.exercises,
        *inputs.transfers,
        *inputs.net_downs,
        *inputs.cash_entries,
        *(each for each in inputs.cover if each.row.shares),
    )
    places = [*(trades.place(0) for trades in inputs.trades if trades.ids), *(place for _, place in rows)]
    return places[0] if places else None

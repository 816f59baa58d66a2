"""Which open days a live report counts, and what the accounts hold at the end of them."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sqlalchemy import select

from exdate.application.queries.margin.opening import Opening
from exdate.application.queries.margin.run_ahead import RunAhead
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.inputs.kinds.accounts import Account
from exdate.domain.inputs.kinds.cash_entries import CashEntry
from exdate.domain.inputs.kinds.client_margin_rates import ClientMarginRate
from exdate.domain.inputs.kinds.collateral import Collateral
from exdate.domain.inputs.kinds.futures_margin_rates import FuturesMarginRate
from exdate.domain.inputs.kinds.option_margin_rates import OptionMarginRate
from exdate.domain.inputs.kinds.risk_arrays import RiskArray
from exdate.domain.inputs.kinds.share_prices import SharePrice
from exdate.domain.inputs.kinds.volatilities import Volatility
from exdate.domain.inputs.risk_file import RiskClass
from exdate.domain.inputs.rows import Sourced
from exdate.domain.margin.proposals import Proposal
from exdate.domain.market.calendar import YEARS
from exdate.domain.market.reference import Reference
from exdate.domain.problems import BadParameter, Problem, Refused
from exdate.projections.books import inputs
from exdate.projections.books.days import DAILY_ROWS, first_dealing_day, first_open_day
from exdate.projections.books.holdings import Holding
from exdate.projections.books.trades import trade_dates
from exdate.projections.margin.held import Held, Memory, Source, closed_source
from exdate.projections.tables import schema as t
from exdate.projections.tables.lookup import after
from exdate.projections.tables.view import Scope, View

DAYS_AHEAD = 31  # that `as_of` may lie beyond the latest input
STATES_REMEMBERED = 2
NEVER = dt.date(YEARS[-1], 12, 1)

_OF_A_DAY = (*(each for each in DAILY_ROWS if each is not CashEntry), RiskClass, RiskArray, Volatility, SharePrice)
_FROM_A_DAY = (FuturesMarginRate, OptionMarginRate, ClientMarginRate, Collateral)

_memories: dict[str, Memory] = {}


def memory_of(view: View) -> Memory:
    """A server is asked again and again between two loads. An event's hash stands for all that came before it."""
    head = view.connection.scalar(select(t.events.c.hash).where(t.events.c.sequence == view.sequence))
    if head is None:
        return Memory()
    memory = _memories.setdefault(head, Memory())
    for old in list(_memories)[:-STATES_REMEMBERED]:
        _memories.pop(old, None)
    return memory


class OpenDays:
    def __init__(self, view: View, until: dt.date | None, proposals: Sequence[Sourced[Proposal]]) -> None:
        self._view, self._proposals, self._memory = view, proposals, memory_of(view)
        self._reference = self._memory.recall("reference", lambda: inputs.reference(view))
        self._days = self._days_until(until)
        self._openings: dict[tuple[str, ...] | None, Opening] = {}
        self.day = self._days[-1] if self._days else view.day
        self._check_accounts()

    def source(self, proposed: bool = True) -> Source:
        if not self._days:
            return closed_source(self._view)

        def read(accounts: Scope, first: str, codes: Scope) -> Held:
            return self._held(accounts, first, proposed)

        return Source(self._view, self._memory, read)

    def _days_until(self, until: dt.date | None) -> list[dt.date]:
        """Through the latest that has an input. A rate loaded ahead of its day does not take the report there."""
        view, calendar = self._view, self._reference.calendar()
        first, dates, paid, changes = self._memory.recall("open days", self._read_dates)
        latest = max(dates | paid, default=None)
        if until and view.is_closed(until):
            raise BadParameter("as_of", f"{until} is closed, and a live report is of open days; give one of the two")
        if first is None:
            if self._proposals:
                raise Refused.because("nothing_open", "the ledger has no day yet; load a day's prices or risk file")
            return []
        if until and until > (latest or first) + dt.timedelta(DAYS_AHEAD):
            raise BadParameter(
                "as_of", f"{until} is over {DAYS_AHEAD} days after {latest or first}, the latest open day"
            )
        last = until or self._last_reached(first, self._with_cash_days(first, dates, paid))
        last = last or (first if self._proposals or any(day <= first for day in changes) else None)
        if later := [day for day in changes if day > (last or first)]:
            self._note(f"rates or collateral dated {min(later)} or later are not in force yet")
        days = calendar.days(first, last) if last else []
        if self._proposals and not days:
            raise BadParameter("as_of", f"the first open day is {first}")
        return days

    def _with_cash_days(self, first: dt.date, dates: set[dt.date], paid: set[dt.date]) -> set[dt.date]:
        """Cash alone takes a report no further than the next day, or a post-dated deposit would meet today's call."""
        calendar, reached = self._reference.calendar(), max(dates, default=None)
        for day in sorted(paid):
            if day > (calendar.next(reached) if reached else first):
                self._note(f"the cash entries dated {day} or later are left out; --as-of {day} counts that day's")
                return dates | {each for each in paid if each < day}
            reached = max(day, reached or day)
        return dates | paid

    def _last_reached(self, first: dt.date, dates: set[dt.date]) -> dt.date | None:
        """An expiry day with no input is not passed, or one post-dated row would expire everyone's contracts."""
        view, calendar, latest = self._view, self._reference.calendar(), max(dates, default=dt.date.min)
        held_from = first if view.closed_through else self._memory.recall("dealing", lambda: first_dealing_day(view))
        day = held_from or latest
        while day < latest and (day in dates or day != calendar.last_trading_day(f"{day:%Y-%m}")):
            day = calendar.next(day)
        if later := [each for each in dates if each > day]:
            self._note(
                f"the rows dated {min(later)} or later are left out, since contracts expire on {day}, which has no "
                f"prices yet. Check their dates, or count them with --as-of {latest}"
            )
        return max(dates.difference(later), default=None)

    def _read_dates(self) -> tuple[dt.date | None, set[dt.date], set[dt.date], set[dt.date]]:
        """The first open day, and the open days with a day's inputs, with cash entries, and with new rates."""
        view = self._view
        is_open = after(view.closed_through or dt.date.min)
        dates = trade_dates(view, date=is_open) | inputs.dates_of(view, _OF_A_DAY, date=is_open)
        paid = inputs.dates_of(view, (CashEntry,), date=is_open)
        first = first_open_day(view, self._reference)
        if not view.closed_through:
            first = min(filter(None, (first, *dates)), default=None)
        return first, dates, paid, inputs.dates_of(view, _FROM_A_DAY, date=is_open)

    def _check_accounts(self) -> None:
        named = {row.account for row, _ in self._proposals}
        undeclared = named and named - inputs.declared_accounts(self._view, named)
        if undeclared and inputs.has_any(self._view, Account):
            raise Refused(
                Problem("unknown_account", f"the account {row.account} is not declared", place.at("account"))
                for row, place in self._proposals
                if row.account in undeclared
            )

    def _held(self, accounts: Scope, first: str, proposed: bool) -> Held:
        proposals = [each for each in self._proposals if accounts is None or each.row.account in accounts]
        if others := sorted({row.account for row, _ in self._proposals} - {row.account for row, _ in proposals}):
            self._note(f"the proposed trades of {', '.join(others)} are left out, since other accounts are asked for")
        # All the accounts of a large book are too much to keep from one question to the next.
        memory, key = (Memory(), None) if accounts is None else (self._memory, tuple(sorted(accounts)))
        if key not in self._openings:
            self._openings[key] = Opening(self._view, memory, self._reference, self._days, accounts, proposals)
        opening, proposals = self._openings[key], proposals if proposed else []
        run = RunAhead(opening, opening.reference, proposals)
        if run.held_up:
            # Tonight's adjustment needs a price that may not exist yet. Margin is on the old terms in any case.
            for problem in run.held_up:
                self._note(f"tonight's step of {problem.action} is left out: {problem.message}")
            run = RunAhead(opening, _postponed(opening.reference, run.held_up), proposals)
        for note in run.notes:
            self._note(note)
        market = run.book.market
        market.actions = opening.other_actions | market.actions
        return Held(
            view=self._view.on(self._days[-1]),
            market=market,
            accounts=_by_account(run, first),
            whole_market=accounts is None,
            days=opening.priced_days,
            memory=memory,
            gross=run.book.gross,
            open_moves=run.moves,
            open_codes=run.codes,
            open_cash=run.cash,
            cash_lacks=run.cash_lacks,
        )

    def _note(self, note: str) -> None:
        if note not in self._view.notes:
            self._view.notes.append(note)


def _postponed(reference: Reference, problems: Sequence[Problem]) -> Reference:
    actions = dict(reference.actions)
    for name in {problem.action or "" for problem in problems}:
        terms = actions[name].terms
        later = {"listing_date": None} if isinstance(terms, SpinOff) else {"ex_date": NEVER}
        actions[name] = actions[name]._replace(terms=terms.model_copy(update=later))
    return replace(reference, actions=actions)


def _by_account(run: RunAhead, first: str) -> Iterator[tuple[str, Holding]]:
    found: defaultdict[str, Holding] = defaultdict(lambda: Holding({}, {}, {}))
    market = run.book.market
    for kind, series, accounts, longs, shorts in run.book.holdings.everything():
        # A month that expired without its final price is still in the book, but is no longer at risk.
        if series in (market.awaiting if kind == "awaiting" else market.sizes):
            for account, long, short in zip(accounts, longs, shorts, strict=True):
                holding = found[account]
                if kind in ("open", "awaiting"):
                    (holding.open if kind == "open" else holding.awaiting)[series] = (long, short)
                else:
                    holding.covered[series] = short
    return ((account, found[account]) for account in sorted(found) if account >= first)

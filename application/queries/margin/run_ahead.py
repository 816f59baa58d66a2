"""Closes the open days in memory, at the latest prices. Nothing is recorded."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import chain, groupby

from exdate.application.queries.margin.opening import Opening
from exdate.domain.close import Day, DayInputs, close_day
from exdate.domain.close.adjustment import STAND_IN_PRICE
from exdate.domain.close.listing import is_unsure, why_closed
from exdate.domain.close.settlement_prices import parent_mark, settlement_mark
from exdate.domain.events.clearing import VariationSettled
from exdate.domain.events.corporate import SeriesAdjusted
from exdate.domain.events.decision import SeriesDecision
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.thresholds import Thresholds
from exdate.domain.inputs.rows import Sourced
from exdate.domain.inputs.trades import Trades
from exdate.domain.margin.proposals import Proposal
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import Series
from exdate.domain.market.state import Code
from exdate.domain.numbers import MICROS_A_UNIT, PRICE_PLACES, rounded
from exdate.domain.problems import NOWHERE, Missing, Problem, Refused
from exdate.projections.margin.held import Moved, closed_moves

MOST_NOTES = 10
FAR_FUTURE = Thresholds().trade_price / 100  # of its latest price
FAR_OPTION = 5  # times its latest premium, either way


class RunAhead:
    """The proposed trades are the last day's. Raises Refused if the close would refuse one."""

    def __init__(self, opening: Opening, reference: Reference, proposals: Sequence[Sourced[Proposal]]) -> None:
        self._opening, self._proposals, self.book = opening, proposals, opening.book(reference)
        self.moves: list[Moved] = []
        self.codes: dict[dt.date, dict[str, Code]] = {}  # as each day began
        self.cash: Counter[str] = Counter()
        self.cash_lacks: defaultdict[str, list[str]] = defaultdict(list)
        self.notes: list[str] = []
        self.held_up: list[Problem] = []  # the steps of actions that wait for an input on the last day
        self._waiting: list[Problem] = []  # and on the days before
        # Futures that have never had a price: what they lack, and the accounts that have traded them.
        self._unpriced: dict[Series, tuple[str, set[str]]] = {}
        for date in opening.days:
            self._close(date, proposals if date == opening.days[-1] else ())
        for series, (lacks, traders) in self._unpriced.items():
            holders = self.book.holdings.of(series).keys() if series in self.book.market.sizes else traders
            for account in holders - ({row.account for row, _ in proposals} - traders):
                self.cash_lacks[account].append(lacks)

    def _close(self, date: dt.date, proposals: Sequence[Sourced[Proposal]]) -> None:
        self._waiting += self.held_up
        inputs = self._opening.inputs[date]
        if proposals:
            inputs = inputs._replace(traded={*inputs.traded, *(row.series for row, _ in proposals)})
        today = Day(self.book, date, inputs)  # only to look things up in
        dealt = [*self._opening.own_trades[date], *(row.series for row, _ in proposals)]
        self._check_terms_are_known(today, dealt)
        if date == self._opening.days[-1] and any(map(today.expires, {*self.book.holdings.series(), *dealt})):
            self.notes.append(f"contracts that expire on {date} are taken as expired, and so have no margin")
        inputs = self._at_latest_prices(today, inputs)
        if proposals:
            inputs = inputs._replace(trades=[*inputs.trades, *self._as_trades(today, proposals)])
        self.codes[date] = dict(self.book.market.codes)
        day = close_day(self.book, date, inputs)
        self._take_problems(day, proposals)
        self._note_far_prices(day)
        for decision in day.decisions:
            if isinstance(decision, SeriesDecision):
                for cash in decision.cash:
                    if cash.date <= self._opening.days[-1]:
                        for account, cents in zip(cash.accounts, cash.cents, strict=True):
                            self.cash[account] += cents
            elif isinstance(decision, SeriesAdjusted):
                for line in decision.adjustments:
                    self.moves.append(Moved(date, line.series, line.new_series, line.old_size))
                    if line.series in self._unpriced:
                        self._unpriced[line.new_series] = self._unpriced.pop(line.series)
        for series in self.book.holdings.series():
            if series not in self.book.market.sizes:
                for account in self.book.holdings.of(series):
                    self.cash_lacks[account].append(f"the final settlement price of {series}")

    def _take_problems(self, day: Day, proposals: Sequence[Sourced[Proposal]]) -> None:
        files = {place.file for _, place in proposals}
        if refused := [each for each in day.problems if each.place.file in files and not each.place.sequence]:
            raise Refused(refused)
        self.held_up = [each for each in day.problems if each.waiting and each.action]
        faults = [f"left out, and the close of {day.date} will refuse it: {p}" for p in day.problems if not p.waiting]
        self.notes += faults[:MOST_NOTES]
        if len(faults) > MOST_NOTES:
            self.notes.append(f"and {len(faults) - MOST_NOTES:,} more, which `exdate close --dry-run` shows")

    def _note_far_prices(self, day: Day) -> None:
        """A slip in a price turns into equity, and no doubt has been raised on a proposal or an unpriced day."""
        marks = {each.series: each.mark for each in day.decisions if isinstance(each, VariationSettled)}
        proposed = {row.series for row, _ in self._proposals if row.price is not None}
        far: list[str] = []
        for series, ends in sorted(day.price_ranges.items()):
            if (mark := marks.get(series)) and series not in self._unpriced:
                latest = mark.price
                low, high = latest * (1 - FAR_FUTURE), latest * (1 + FAR_FUTURE)
            elif not series.is_future and series in proposed and (premium := self._premium(series)):
                latest, low, high = premium, premium / FAR_OPTION, premium * FAR_OPTION
            else:
                continue
            prices = (Decimal(each) / MICROS_A_UNIT for each in set(ends))
            far += (
                f"{series} is traded at {price:f} on {day.date}, far from its latest price of {latest:f}. "
                "Equity counts the trade at that price, so check it"
                for price in sorted(prices)
                if not low <= price <= high
            )
        self.notes += far[:MOST_NOTES]

    def _check_terms_are_known(self, today: Day, traded: list[Series]) -> None:
        """Past an adjustment that lacks an input, sizes and strikes would be guesses."""
        if not (self._waiting or self.book.unsure):
            return
        dealt = {
            series.code for series in (*traded, *self.book.holdings.series(), *self.book.holdings.series("awaiting"))
        }
        problems = [
            each._replace(message=f"{each.message}. Until then a live report can go no further than that evening")
            for each in self._waiting
            if any(not dealt.isdisjoint((leg.via, leg.to)) for _, leg in today.actions[each.action or ""].legs)
        ]
        problems = problems or [
            Problem("unknown_series", f"{series} is not listed on {today.date}, since its code was adjusted empty")
            for series in traded
            if is_unsure(today, series)
            and series not in chain(today.prices, self.book.market.sizes, today.inputs.reported)
        ]
        if problems:
            raise Refused(problems)

    def _at_latest_prices(self, today: Day, inputs: DayInputs) -> DayInputs:
        """A future without today's settlement price takes that of today's risk parameter file, or keeps its last."""
        market, date = self.book.market, today.date
        opened = {row.series: row.price for row, _ in inputs.openings if row.price}
        futures = [each for each in {*market.sizes, *inputs.traded, *opened} if each.is_future]
        added: dict[Series, Decimal] = {}
        kept = []
        for series in sorted(futures):
            code = None if series in today.prices or why_closed(today, series) else today.code(series.contract)
            if code is None or self._has_a_mark(today, series, code):
                self._unpriced.pop(series, None)
            elif filed := self._filed_price(series, code, date):
                added[series] = filed
                self._unpriced.pop(series, None)
            else:
                last = market.prices.get(series) or opened.get(series)
                if last is None or series in self._unpriced:
                    self._note_unpriced(series, date, inputs)
                elif self.book.holdings.of(series) or series in inputs.traded:
                    kept.append(series)
                proposed = (row.price for row, _ in self._proposals if row.series == series and row.price)
                added[series] = last or next(proposed, STAND_IN_PRICE)
        if expired := [series for series in kept if today.expires(series)]:
            self.notes.append(f"{', '.join(expired)}: no final price yet, so settled on {date} at the last price")
        today.prices |= added
        rows = (Sourced(SettlementPrice(date, series, price), NOWHERE) for series, price in added.items())
        return inputs._replace(prices=[*inputs.prices, *rows])

    @staticmethod
    def _has_a_mark(today: Day, series: Series, code: Code) -> bool:
        try:
            (parent_mark if code.role == "temporary" else settlement_mark)(today, series, code)
        except Missing:
            return False
        return True

    def _filed_price(self, series: Series, code: Code, date: dt.date) -> Decimal | None:
        found = self._opening.published.price(series, date)
        if found is None and code.role == "adjusted" and code.standard_code:
            found = self._opening.published.price(series.in_code(code.standard_code), date)
        return found.price if found else None

    def _note_unpriced(self, series: Series, date: dt.date, inputs: DayInputs) -> None:
        _, traders = self._unpriced.setdefault(series, (f"the settlement price of {series} on {date}", set()))
        if series in self._opening.own_trades[date]:
            for trades in inputs.trades:
                traders.update(a for a, name in zip(trades.accounts, trades.series, strict=True) if name == series)

    def _as_trades(self, today: Day, proposals: Sequence[Sourced[Proposal]]) -> list[Trades]:
        batches = []
        for file, group in groupby(proposals, lambda each: each.place.file):
            rows, places = zip(*group, strict=True)
            batches.append(
                Trades(
                    date=today.date,
                    ids=["proposed"] * len(rows),
                    accounts=[row.account for row in rows],
                    series=[row.series for row in rows],
                    quantities=[row.quantity for row in rows],
                    prices=[f"{self._price(today, row) if row.price is None else row.price:f}" for row in rows],
                    closing=[row.closing for row in rows],
                    lines=[place.line for place in places],
                    file=file,
                )
            )
        return batches

    def _price(self, today: Day, row: Proposal) -> Decimal:
        """The latest, for a proposal that gives none."""
        series = row.series
        if series.is_future:
            try:
                code = today.code(series.contract)
                return settlement_mark(today, series, code).price if code else STAND_IN_PRICE
            except Missing:
                return STAND_IN_PRICE  # it cannot be traded today, and the close will say why
        premium = self._premium(series)
        if premium is None:
            self.cash_lacks[row.account].append(f"the settlement price of {series} on {today.date}")
        return Decimal(0) if premium is None else premium

    def _premium(self, series: Series) -> Decimal | None:
        opening = self._opening
        moves = [*closed_moves(opening.view, opening.memory, opening.priced_days[-1]), *self.moves]
        for day in opening.priced_days:
            priced, share = series, Fraction(1)
            for move in reversed(moves):
                if move.date >= day and move.new_series == priced and series in self.book.market.sizes:
                    priced, share = move.series, Fraction(move.old_size) / Fraction(self.book.market.sizes[series])
            if found := opening.published.price(priced, day):
                return rounded(Fraction(found.price) * share, PRICE_PLACES)
        return None

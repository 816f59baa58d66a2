"""Finds where each figure of a formula came from."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from sqlalchemy import func, select

from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.events.clearing import Mark, VariationSettled
from exdate.domain.events.corporate import EntitlementEstimated, EntitlementValued
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.inputs.kinds.exercises import Exercise
from exdate.domain.inputs.kinds.net_downs import NetDown
from exdate.domain.inputs.kinds.opening_positions import OpeningPosition
from exdate.domain.inputs.kinds.series_sizes import SeriesSize
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.share_prices import SharePrice
from exdate.domain.inputs.kinds.share_quotes import ShareQuote
from exdate.domain.inputs.kinds.share_trades import ShareTrade
from exdate.domain.inputs.kinds.transfers import Transfer
from exdate.domain.inputs.rows import R, Sourced
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import Series
from exdate.domain.problems import NOWHERE, Place
from exdate.projections.books import inputs
from exdate.projections.books.trades import trades_on
from exdate.projections.journal import stream
from exdate.projections.journal.search import records_where
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

_e, _f = t.events.c, t.market_facts.c

MOST_LISTED = 50  # share trades under a VWAP


class Figure(NamedTuple):
    name: str
    value: str
    how: str = ""  # its own formula, or what it is
    sequence: int | None = None  # the event that recorded or decided it
    file: str = ""
    line: int | None = None
    depth: int = 0  # 1 and more: it went into the nearest figure above of less depth

    def under(self) -> "Figure":
        return self._replace(depth=self.depth + 1)


class Dealing(NamedTuple):
    contracts: int  # signed
    price: Decimal
    figure: Figure


def figure(name: str, value: object, how: str = "", place: Place = NOWHERE) -> Figure:
    text = f"{value:f}" if isinstance(value, Decimal) else str(value)
    return Figure(name, text, how, place.sequence or None, place.file, place.line)


class Sources:
    """`view` is the ledger as known when the decision was made, so that a later correction does not show."""

    def __init__(self, view: View) -> None:
        self.view = view

    def as_known_at(self, sequence: int) -> "Sources":
        return Sources(replace(self.view, sequence=sequence))

    def to_end_of_commit(self) -> "Sources":
        ends = t.commits.c.sequence
        return self.as_known_at(self.view.connection.scalar(select(func.min(ends)).where(ends >= self.view.sequence)))

    @cached_property
    def reference(self) -> Reference:
        return inputs.reference(self.view)

    def dealings(self, account: str, series: Series, day: dt.date) -> list[Dealing]:
        opened_and_moved = (each for each in self.transfers(account, series, day) if each.price)
        return [*self.openings(account, series, day), *opened_and_moved, *self.trades(account, series, day)]

    def transfers(self, account: str, series: Series, day: dt.date) -> Iterator[Dealing]:
        """One has a price only where it moves contracts that were opened that day."""
        for row, place in inputs.dated(self.view, Transfer, day, [series.code]):
            if row.series == series and account in (row.from_account, row.to_account):
                price = next((each.price for each in self.openings(row.from_account, series, day)), Decimal(0))
                contracts = (row.long - row.short) * (1 if account == row.to_account else -1)
                way = f"from {row.from_account} to {row.to_account}"
                yield Dealing(
                    contracts, price, figure(f"transfer {row.id}", f"long {row.long}, short {row.short}", way, place)
                )

    def net_downs(self, account: str, series: Series, day: dt.date) -> Iterator[Figure]:
        for row, place in self._of_account(NetDown, account, series, day):
            yield figure(f"net-down {row.id}", row.net_down, "", place)

    def openings(self, account: str, series: Series, day: dt.date) -> Iterator[Dealing]:
        for row, place in self._of_account(OpeningPosition, account, series, day):
            held = f"long {row.long}, short {row.short}" + (f" at {row.price}" if row.price else "")
            yield Dealing(row.long - row.short, row.price or Decimal(0), figure("opening position", held, "", place))

    def trades(self, account: str, series: Series, day: dt.date) -> Iterator[Dealing]:
        for batch in trades_on(self.view, day, [series.code], [account]):
            for n in (n for n, name in enumerate(batch.series) if name == series):
                trade = batch.trade(n)
                dealt = f"{'buy' if trade.quantity > 0 else 'sell'} {abs(trade.quantity)} at {trade.price}"
                how = "to close" if trade.closing else ""
                yield Dealing(trade.quantity, trade.price, figure(f"trade {trade.id}", dealt, how, batch.place(n)))

    def instructions(self, account: str, series: Series, day: dt.date) -> Iterator[Figure]:
        for row, place in self._of_account(Exercise, account, series, day):
            yield figure(f"{row.instruction} {row.id}", row.quantity, "", place)

    def contract(self, series: Series) -> Place:
        name = series.contract
        return next((place for _, place in inputs.standing(self.view, Contract, keys=[name])), NOWHERE)

    def size(self, series: Series, size: Decimal, day: dt.date) -> Figure:
        a = t.adjustments.c
        moved = select(t.adjustments).where(a.new_series == series, a.date < day, self.view.standing(t.adjustments))
        for row in self.view.all(moved.order_by(a.date.desc()).limit(1)):
            how = f"{row.old_price} x {row.old_size} / {row.new_price}" if row.old_price != row.new_price else "moved"
            how = f"{'published' if row.published else how}, from {row.series} in {row.action}"
            return figure("size", size, how, Place(sequence=row.sequence))
        for row_type in (SeriesSize, OpeningPosition):
            stated: Sequence[Any] = inputs.standing(self.view, row_type, subject=series)
            if place := next((place for each, place in stated if each.size == size), None):
                return figure("size", size, "", place)
        return figure("size", size, "", self.contract(series))

    def share_price(self, name: str, stock: str, day: dt.date, which: str = "close") -> Iterator[Figure]:
        for row, place in inputs.standing(self.view, SharePrice, keys=[f"{day} {stock} {which}"]):
            yield figure(name, row.price, f"{which} of {stock} on {day}", place)

    def mark(self, name: str, mark: Mark, series: Series, day: dt.date) -> Iterator[Figure]:
        if mark.estimate is None:
            yield from self._parent_mark(name, mark, mark.price)
            return
        yield figure(name, mark.price, f"{mark.price - mark.estimate} + {mark.estimate}")
        parts = (
            *self._parent_mark("parent's price", mark, mark.price - mark.estimate),
            *self.estimate(self.spin_off_of(series, day), mark.estimate, day),
        )
        yield from map(Figure.under, parts)

    def last_price(self, series: Series, price: Decimal, day: dt.date) -> Figure:
        ours = (_f.part == "prices", _f.key == series, _f.date < day, self.view.standing(t.market_facts))
        latest = select(_f.date, _f.sequence).where(*ours).order_by(_f.date.desc(), _f.sequence.desc()).limit(1)
        date, sequence = self.view.all(latest)[0]
        event = stream.record(self.view.journal, sequence).event
        if isinstance(event, VariationSettled) and event.mark and event.mark.estimate is None:
            return next(self._parent_mark("last price", event.mark, price))
        return figure("last price", price, f"after the close of {date}", Place(sequence=sequence))

    def spin_off_of(self, series: Series, day: dt.date) -> SpinOff:
        """The one that has this temporary series suspended."""
        action = self.reference.spin_off_through(series, day)
        assert action is not None, f"{series} was in no spin-off on {day}"
        return action

    def estimate(self, action: SpinOff, estimate: Decimal, day: dt.date) -> Iterator[Figure]:
        calendar = self.reference.calendar(day)
        decided = self._decided(EntitlementEstimated, action.id, "estimate", estimate)
        if any(each.date <= day for each in action.estimates):
            yield figure("estimate", estimate, "the clearing house's own", self.reference.actions[action.id].place)
            return
        eve = next(self.share_price("S", action.underlying, calendar.previous(action.ex_date)))
        ex_date = calendar.on_or_after(action.ex_date)
        after = next(self.share_price("ex-date's price", action.underlying, ex_date, action.estimate_from))
        yield figure("estimate", estimate, f"max(0, {eve.value} - {after.value})", decided)
        yield from (eve.under(), after.under())

    def entitlement(self, action: SpinOff, entitlement: Decimal, vwap: Decimal | None) -> Iterator[Figure]:
        decided = self._decided(EntitlementValued, action.id, "entitlement", entitlement)
        how = f"{action.entitlement_ratio:f} x {vwap}" if vwap else "the spin-off was called off"
        yield figure("entitlement", entitlement, how, decided)
        yield from map(Figure.under, self.new_shares(action, vwap))

    def new_shares(self, action: SpinOff, vwap: Decimal | None) -> Iterator[Figure]:
        """How many a parent share gets, and their VWAP."""
        if not (vwap and action.spun_off and action.listing_date):
            return
        place = self.reference.actions[action.id].place
        yield figure("entitlement ratio", action.entitlement_ratio, "new shares a parent share", place)
        stock, day = action.spun_off, self.reference.calendar().on_or_after(action.listing_date)
        if published := [*self.share_price("VWAP", stock, day, "vwap")]:
            yield from published
            return
        trades = inputs.standing(self.view, ShareTrade, date=day, subject=stock)
        counted = [each for each in trades if each.row.trade_type in action.vwap_trade_types]
        turnover = sum(row.price * row.quantity for row, _ in counted)
        how = f"{turnover:,f} / {sum(row.quantity for row, _ in counted):,}, over {len(counted):,} of {len(trades):,}"
        yield figure("VWAP", vwap, f"{how} trades in {stock}", counted[0].place)
        if len(counted) <= MOST_LISTED:
            for row, place in counted:
                yield figure(f"{row.time}", f"{row.quantity:,} at {row.price}", "", place).under()

    def _parent_mark(self, name: str, mark: Mark, price: Decimal) -> Iterator[Figure]:
        match mark.basis:
            case "published":
                [(_, place)] = inputs.standing(self.view, SettlementPrice, keys=[f"{mark.date} {mark.source}"])
                yield figure(name, price, f"of {mark.source} on {mark.date}", place)
            case "close":
                yield from self.share_price(name, mark.source, mark.date)
            case "readings":
                quotes = inputs.standing(self.view, ShareQuote, date=mark.date, subject=mark.source)
                how = f"mean of the five-minute midpoints of {mark.source} on {mark.date} and its close"
                yield figure(name, price, how, quotes[0].place)
                yield from map(Figure.under, self.share_price("close", mark.source, mark.date))
            case "kept":
                yield figure(name, price, f"kept since the shares' last trading day, {mark.date}")
            case "offer":
                yield figure(name, price, f"the cash price of {mark.source}", self.reference.actions[mark.source].place)

    def _decided(self, kind: type, action: str, field: str, value: Decimal) -> Place:
        """The event that decided this value. A corrected value has none of its own."""
        records = records_where(self.view, _e.name == kind.__name__, _e.action == action)
        return next((Place(sequence=r.sequence) for r in records if getattr(r.event, field) == value), NOWHERE)

    def _of_account(self, row_type: type[R], account: str, series: Series, day: dt.date) -> list[Sourced[R]]:
        return inputs.standing(self.view, row_type, date=day, subject=series, account=account)

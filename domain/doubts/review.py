"""One closed day as the rules of doubt see it: its figures, where they came from, and who holds what."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Protocol, TypeVar

from exdate.domain.actions import Action
from exdate.domain.close.day import Day
from exdate.domain.doubts.doubt import Source
from exdate.domain.events.clearing import FinalSettled, OptionsLapsed, TradesCleared, VariationSettled
from exdate.domain.events.corporate import PositionsTransferred, SeriesAdjusted
from exdate.domain.events.decision import Decision
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.share_prices import ShareFigure, SharePrice
from exdate.domain.inputs.kinds.thresholds import Thresholds
from exdate.domain.inputs.rows import R, Sourced
from exdate.domain.market.series import Series, code_of

D = TypeVar("D", bound=Decision)
DAYS_BACK = 20  # business days in which an earlier close still says something


class Evidence(Protocol):
    """The recorded inputs, with their places."""

    def rows(self, row_type: type[R], day: dt.date, code: str) -> Sequence[Sourced[R]]: ...
    def share_price(self, stock: str, day: dt.date, figure: ShareFigure) -> Sourced[SharePrice] | None: ...
    def thresholds(self, day: dt.date) -> Thresholds: ...
    def last_raised(self, key: str, day: dt.date) -> int:
        """The sequence at which that doubt was last recorded, or 0."""


class Review:
    def __init__(self, day: Day, evidence: Evidence) -> None:
        self.day, self.date, self.evidence = day, day.date, evidence
        self.limits = evidence.thresholds(day.date)

    def decided(self, kind: type[D]) -> Iterator[D]:
        return (each for each in self.day.decisions if isinstance(each, kind))

    @cached_property
    def settled(self) -> Mapping[Series, VariationSettled]:
        return {each.series: each for each in self.decided(VariationSettled)}

    def close(self, stock: str, day: dt.date | None = None) -> Sourced[SharePrice] | None:
        return self.evidence.share_price(stock, day or self.date, "close")

    def earlier_close(self, stock: str) -> Sourced[SharePrice] | None:
        """The last before today, unless an action has gone ex since."""
        date, ex_dates = self.date, {each.ex_date for each in self.day.actions.values() if each.underlying == stock}
        for _ in range(DAYS_BACK):
            if date in ex_dates:
                return None
            date = self.day.calendar.previous(date)
            if close := self.close(stock, date):
                return close
        return None

    def price_sources(self, series: str, day: dt.date) -> tuple[Source, ...]:
        rows = self.evidence.rows(SettlementPrice, day, code_of(series))
        return tuple(Source.of(each) for each in rows if each.row.series == series)

    def action_source(self, action: str) -> Source:
        return Source(Action.__name__, action, self.day.reference.actions[action].place)

    def size(self, series: Series) -> Decimal:
        """As it was traded today. 0 where a forecast cannot know."""
        code = self.day.code(series.contract)
        return self._sizes.get(series) or self.day.market.sizes.get(series) or (code and code.size) or Decimal(0)

    def shares_held(self, series: Series) -> Decimal:
        """Each account's net contracts at the close, added up without their signs, times the size."""
        left = self._left_tonight.get(series)
        held = zip(left.long, left.short, strict=True) if left else self.day.holdings.of(series).values()
        return sum(abs(long - short) for long, short in held) * self.size(series)

    def shares_moved(self, action: str) -> Decimal:
        moved = (each.series for each in self.decided(PositionsTransferred) if each.action == action)
        return sum(map(self.shares_held, moved), Decimal(0))

    def value_moved(self, action: str) -> Decimal:
        """Of the contracts that it adjusts tonight, at their old prices."""
        lines = (line for each in self.decided(SeriesAdjusted) if action in each.actions for line in each.adjustments)
        return sum((line.old_price * self.shares_held(line.series) for line in lines), Decimal(0))

    @cached_property
    def _sizes(self) -> dict[Series, Decimal]:
        moved = {line.series: line.old_size for each in self.decided(SeriesAdjusted) for line in each.adjustments}
        cleared = (each for each in self.day.decisions if isinstance(each, TradesCleared | VariationSettled))
        return moved | {each.series: each.size for each in cleared}

    @cached_property
    def _left_tonight(self) -> dict[Series, FinalSettled | OptionsLapsed | PositionsTransferred]:
        kinds = FinalSettled | OptionsLapsed | PositionsTransferred
        return {each.series: each for each in self.day.decisions if isinstance(each, kinds)}

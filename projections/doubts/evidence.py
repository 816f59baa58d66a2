"""The recorded inputs that figures are held against. Each is read when it is first wanted."""

import datetime as dt
from collections.abc import Sequence
from functools import cache, cached_property

from exdate.domain.doubts.doubt import Doubt
from exdate.domain.inputs.kinds.share_prices import ShareFigure, SharePrice
from exdate.domain.inputs.kinds.thresholds import Threshold, Thresholds
from exdate.domain.inputs.rows import R, Sourced
from exdate.projections.books.inputs import dated, standing
from exdate.projections.doubts.recorded import Raised, raised_from
from exdate.projections.tables.view import View


class RecordedEvidence:
    def __init__(self, view: View) -> None:
        self._view = view
        self._dated = cache(lambda row_type, day, code: dated(view, row_type, day, [code]))
        self._share_prices: dict[dt.date, dict[tuple[str, str], Sourced[SharePrice]]] = {}
        self._raised_from: dt.date | None = None
        self._raised: list[Raised] = []
        self._by_key: dict[str, list[Raised]] = {}

    def rows(self, row_type: type[R], day: dt.date, code: str) -> Sequence[Sourced[R]]:
        return self._dated(row_type, day, code)

    def share_price(self, stock: str, day: dt.date, figure: ShareFigure) -> Sourced[SharePrice] | None:
        if day not in self._share_prices:  # one question for every stock
            found = dated(self._view, SharePrice, day)
            self._share_prices[day] = {(each.row.stock, each.row.figure): each for each in found}
        return self._share_prices[day].get((stock, figure))

    def thresholds(self, day: dt.date) -> Thresholds:
        return Thresholds(**{row.doubt: row.threshold for row in self._thresholds if row.date <= day})

    def raised(self, first: dt.date) -> list[Raised]:
        """At least those about that day and later ones."""
        if self._raised_from is None or first < self._raised_from:
            self._raised_from, self._raised, self._by_key = first, raised_from(self._view, first), {}
            for each in self._raised:
                for key in each.event.keys if each.answer != "cleared" else ():
                    self._by_key.setdefault(key, []).append(each)
        return self._raised

    def unanswered(self, day: dt.date) -> list[Raised]:
        return [each for each in self.raised(day) if each.event.date == day and not each.answer]

    def last_raised(self, key: str, day: dt.date) -> int:
        self.raised(day)
        return self._by_key[key][-1].sequence if key in self._by_key else 0

    def records_of(self, doubt: Doubt) -> list[Raised]:
        """Those that stand for it: recorded since any of its inputs last changed."""
        self.raised(doubt.date)
        return [each for each in self._by_key.get(doubt.key, ()) if each.sequence > doubt.newest]

    @cached_property
    def _thresholds(self) -> list[Threshold]:
        return sorted(row for row, _ in standing(self._view, Threshold))

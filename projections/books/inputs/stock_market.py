"""The share prices, quotes and trades that a close asks for."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from exdate.domain.inputs.kinds.share_prices import ShareFigure, SharePrice
from exdate.domain.inputs.kinds.share_quotes import ShareQuote
from exdate.domain.inputs.kinds.share_trades import ShareTrade
from exdate.domain.inputs.rows import R
from exdate.projections.books.inputs.rows import standing
from exdate.projections.tables.view import View


class RecordedStockMarket:
    def __init__(self, view: View) -> None:
        self._view = view
        self._found: dict[tuple[type, str, dt.date], list[Any]] = {}

    def share_price(self, stock: str, day: dt.date, figure: ShareFigure) -> Decimal | None:
        return next((row.price for row in self._rows(SharePrice, stock, day) if row.figure == figure), None)

    def share_quotes(self, stock: str, day: dt.date) -> Sequence[ShareQuote]:
        return self._rows(ShareQuote, stock, day)

    def share_trades(self, stock: str, day: dt.date) -> Sequence[ShareTrade]:
        return self._rows(ShareTrade, stock, day)

    def _rows(self, row_type: type[R], stock: str, day: dt.date) -> list[R]:
        if (row_type, stock, day) not in self._found:
            found = standing(self._view, row_type, date=day, subject=stock)
            self._found[row_type, stock, day] = [row for row, _ in found]
        return self._found[row_type, stock, day]

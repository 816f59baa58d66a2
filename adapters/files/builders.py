"""Rows from the values of one line, where its cells must agree with each other."""

import datetime as dt
from decimal import Decimal
from typing import Any, get_args

from exdate.adapters.files.findings import Fault, Skipped
from exdate.domain import rows
from exdate.domain.numbers import EXACT
from exdate.domain.series import series_of
from exdate.domain.statements import StatedCash, StatedPosition

SCENARIOS = 16
LOSSES = [f"loss_{n}" for n in range(1, SCENARIOS + 1)]


def is_future(series: str) -> bool:
    return series_of(series).right is None


def futures_price_of_zero(column: str) -> Fault:
    return Fault("a future's price is zero; it must be above 0", column)


def _options_only(series: str, what: str) -> None:
    if is_future(series):
        raise Fault(f"{series} is a future, and only options have {what}; give the right and the strike", "series")


def contract(**values: Any) -> rows.Contract:
    row = rows.Contract(**values)
    if row.size is None and row.standard_code is None:
        raise Fault("a standard contract needs a size; give its shares, or standard_code if it is adjusted", "size")
    if row.fee_tier not in (None, 1, 2, 3):
        raise Fault(f"there is no fee tier {row.fee_tier}; write 1, 2 or 3", "fee_tier")
    return row


def calendar_change(date: dt.date, status: str) -> rows.CalendarChange:
    return rows.CalendarChange(date, status == "open")


def _held(long: int | None, short: int | None) -> dict[str, Any]:
    if long is None and short is None:
        raise Fault("long and short are both blank; write 0 if nothing is held", "long", "missing_value")
    return {"long": long or 0, "short": short or 0}


def opening_position(long: int | None, short: int | None, **values: Any) -> rows.OpeningPosition:
    row = rows.OpeningPosition(**values, **_held(long, short))
    if is_future(row.series) and row.price is None:
        raise Fault("a futures position needs a price; give its last settlement price", "price", "missing_value")
    if is_future(row.series) and not row.price:
        raise futures_price_of_zero("price")
    return row


def stated_position(long: int | None, short: int | None, **values: Any) -> StatedPosition:
    return StatedPosition(**values, **_held(long, short))


def settlement_price(date: dt.date, series: str, settlement_price: Decimal) -> rows.SettlementPrice:
    if not settlement_price and is_future(series):
        raise futures_price_of_zero("settlement_price")
    return rows.SettlementPrice(date, series, settlement_price)


def volatility(date: dt.date, series: str, volatility: Decimal) -> rows.Volatility:
    _options_only(series, "a volatility")
    return rows.Volatility(date, series, volatility)


def share_prices(date: dt.date, stock: str, **figures: Decimal | None) -> list[rows.SharePrice]:
    given = [(figure, figures[figure]) for figure in get_args(rows.ShareFigure)]
    prices = [rows.SharePrice(date, stock, figure, price) for figure, price in given if price]
    if not prices:
        raise Skipped("a row with no open, close or vwap")
    return prices


def share_trade(trade_type: str | None, **values: Any) -> rows.ShareTrade:
    return rows.ShareTrade(**values, trade_type=trade_type or "")


def share_quote(**values: Any) -> rows.ShareQuote:
    row = rows.ShareQuote(**values)
    if row.bid > row.ask:
        raise Fault(f"the bid of {row.bid} is above the ask of {row.ask}; check whether they are swapped", "bid")
    return row


def exercise(**values: Any) -> rows.Exercise:
    row = rows.Exercise(**values)
    _options_only(row.series, "exercises")
    if not row.quantity and row.instruction != "assign":
        raise Fault("the quantity is zero, which only an assignment may be; give the contracts", "quantity")
    return row


def cover(**values: Any) -> rows.Cover:
    _options_only(values["series"], "cover")
    return rows.Cover(**values)


def option_margin_rate(interest_rate: Decimal | None, **values: Any) -> rows.OptionMarginRate:
    return rows.OptionMarginRate(**values, interest_rate=interest_rate or Decimal(0))


def risk_array(date: dt.date, series: str, delta: Decimal, **losses: Decimal) -> rows.RiskArray:
    _options_only(series, "risk arrays")
    if delta.copy_abs() > 1:
        raise Fault(f"a delta of {delta} is not possible; write it from -1 to 1", "delta")
    return rows.RiskArray(date, series, tuple(losses[name] for name in LOSSES), delta)


def published_terms(
    series: str, old_price: Decimal | None, date: object, to_code: object, ratio: object, **values: Any
) -> rows.PublishedTerms:
    """The date, the new code and the ratio are the action's. An option's old price is in its name."""
    strike = series_of(series).strike
    if strike and old_price and strike != old_price:
        raise Fault(f"an option's old price is its strike of {strike}; make them agree", "old_price")
    return rows.PublishedTerms(series=series, old_price=None if strike else old_price, **values)


def stated_cash(amount: Decimal | None, debit: Decimal | None, credit: Decimal | None, **values: Any) -> StatedCash:
    if values["account"] == rows.CLEARING_HOUSE:
        raise Skipped("the clearing house's side of a posting")
    if amount is None:
        if debit is None and credit is None:
            raise Fault("the row has no amount; fill it in", "amount", "missing_value")
        amount = EXACT.subtract(credit or Decimal("0.00"), debit or Decimal("0.00"))
    return StatedCash(amount=amount, **values)

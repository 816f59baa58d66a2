"""HKEX's daily option report against the series, prices and open interest of the ledger."""

import datetime as dt
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.inputs.contents import ReportedSeries
from exdate.domain.market.holdings import Position
from exdate.domain.market.series import Series
from exdate.domain.problems import Place
from exdate.domain.reconciliation.breaks import UNEXPLAINED, Break, Cause, Finding
from exdate.domain.reconciliation.history import rounding

ONE_CENT = Decimal("0.01")


class OptionClass(NamedTuple):
    """One code as the ledger has it during the report's day, before that evening's adjustments."""

    standard: bool  # it lists new series freely, so one that the ledger has not met is no break
    held: Mapping[Series, Position]  # over all accounts, for every listed series
    prices: Mapping[Series, Decimal]
    has_the_days_trades: bool


def class_breaks(
    ours: OptionClass,
    reported: Collection[ReportedSeries],
    day: dt.date,
    file: str,
    tolerance: Decimal,
    whole_market: bool,
) -> Iterator[Break]:
    theirs = {each.series: each for each in reported}
    only_ours = [name for name in ours.held if name not in theirs and (not ours.standard or any(ours.held[name]))]
    only_theirs = [name for name in theirs if name not in ours.held and not ours.standard]
    for name in only_ours:
        yield Break.of((day, None, f"{name} listed"), 1, 0, _near_miss(name, only_theirs), Place(file))
    for name, each in theirs.items():
        place, price = Place(file, each.line), ours.prices.get(name)
        if name in only_theirs:
            yield Break.of((day, None, f"{name} listed"), 0, 1, _near_miss(name, only_ours), place)
            continue
        if price is not None and abs(price - each.settlement_price) > tolerance:
            finding = rounding(price, each.settlement_price)
            yield Break.of((day, None, f"{name} price"), price, each.settlement_price, finding, place)
        # One participant holds a part of the open interest, and never more than all of it.
        held, comparable = max(ours.held.get(name, (0, 0))), ours.has_the_days_trades or not each.volume
        if comparable and (held > each.open_interest or (whole_market and held < each.open_interest)):
            yield Break.of((day, None, f"{name} open interest"), held, each.open_interest, UNEXPLAINED, place)


def _near_miss(series: Series, others: Collection[Series]) -> Finding:
    for other in others:
        if (
            other.differs_in_strike_alone(series)
            and abs((other.strike or 0) - (series.strike or Decimal(0))) == ONE_CENT
        ):
            return Finding(Cause.ROUNDING, f"the other side has a strike of {other.strike}")
    return UNEXPLAINED

"""The geometry of the drawings: a balance over time, margin's scenarios, and an action's codes."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

from exdate.domain.actions import Action, Leg
from exdate.domain.actions.kinds.merger import Merger
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.timeline import dates_of
from exdate.domain.market.calendar import Calendar

WIDTH = 1200


class Point(NamedTuple):
    x: int
    y: int
    date: dt.date
    balance: Decimal
    labelled: bool


class BalanceChart(NamedTuple):
    points: list[Point]
    ticks: list[tuple[int, Decimal]]  # y and HK$
    width: int = WIDTH // 2
    height: int = 210
    left: int = 78


def balance_chart(days: Sequence[dt.date], amounts: dict[dt.date, Decimal]) -> BalanceChart | None:
    if not amounts:
        return None
    days = sorted({*amounts, *(day for day in days if day >= min(amounts))})
    balances = list(accumulate(amounts.get(day, Decimal(0)) for day in days))
    low, high = min(*balances, Decimal(0)), max(*balances, Decimal(1))
    rough = (high - low) / 4
    step = next(
        n * Decimal(1).scaleb(rough.adjusted())
        for n in (1, 2, 5, 10)
        if n * Decimal(1).scaleb(rough.adjusted()) >= rough
    )
    levels = [
        n * step
        for n in range(-int((step - low - Decimal("0.001")) // step), int((high + step - Decimal("0.001")) // step) + 1)
    ]
    chart = BalanceChart([], [])

    def y(amount: Decimal) -> int:
        return int(10 + (chart.height - 38) * (levels[-1] - amount) / (levels[-1] - levels[0]))

    every, span = -(-len(days) // 7), chart.width - chart.left - 50
    for n, (day, balance) in enumerate(zip(days, balances, strict=True)):
        x = chart.left + 14 + span * n // max(len(days) - 1, 1)
        chart.points.append(Point(x, y(balance), day, balance, (len(days) - 1 - n) % every == 0))
    chart.ticks.extend((y(level), level) for level in levels)
    return chart


class ScenarioBars(NamedTuple):
    """In percent of the width. A loss runs to the right of `zero`, and a gain to the left."""

    zero: Decimal
    bars: list[tuple[Decimal, Decimal]]  # the start and the length


def scenario_bars(losses: Sequence[Decimal]) -> ScenarioBars:
    low, high = min(*losses, Decimal(0)), max(*losses, Decimal(0))

    def percent(amount: Decimal) -> Decimal:
        return Decimal(int(amount * 1000 // (high - low or 1))).scaleb(-1)

    return ScenarioBars(percent(-low), [(percent(min(loss, Decimal(0)) - low), percent(abs(loss))) for loss in losses])


class Stretch(NamedTuple):
    """A code's days in one state. None is an open end."""

    code: str
    state: str  # trading, suspended or empty
    first: dt.date | None
    last: dt.date | None


class Bar(NamedTuple):
    x: int
    width: int
    code: str
    state: str


class Timeline(NamedTuple):
    days: list[tuple[int, dt.date, list[str], bool]]  # x, the day, what happens on it, whether days are skipped before
    lanes: list[tuple[str, list[Bar]]]
    column: int
    left: int = 70
    width: int = WIDTH


MOST_DAYS = 14


def timeline(
    action: Action, actions: Sequence[Action], calendar: Calendar, as_of: dt.date, marks: dict[dt.date, list[str]]
) -> Timeline:
    paths = [(product, list(_path(action, product, leg, actions, calendar))) for product, leg in action.legs]
    dates = dates_of(action, calendar)
    key_days = {dates.first_step, action.ex_date, *marks}
    key_days |= {day for _, path in paths for each in path for day in (each.first, each.last) if day}
    key_days |= {calendar.previous(min(key_days)), calendar.next(max(key_days))}
    every_day = calendar.days(min(key_days), max(key_days))
    days = every_day if len(every_day) <= MOST_DAYS else [day for day in every_day if day in key_days or day == as_of]
    left = Timeline._field_defaults["left"]
    column = (WIDTH - left) // len(days)

    def bar(stretch: Stretch) -> Bar:
        covered = [n for n, day in enumerate(days) if (stretch.first or day) <= day <= (stretch.last or day)] or [0]
        return Bar(left + covered[0] * column, len(covered) * column, stretch.code, stretch.state)

    skipped = [n > 0 and calendar.next(days[n - 1]) != day for n, day in enumerate(days)]
    columns = [(left + n * column, day, marks.get(day, []), skipped[n]) for n, day in enumerate(days)]
    return Timeline(columns, [(f"{product}s", [bar(each) for each in path]) for product, path in paths], column)


def _path(action: Action, product: str, leg: Leg, actions: Sequence[Action], calendar: Calendar) -> Iterator[Stretch]:
    """The codes that one leg's positions pass through, with a merger before it or a spin-off after it."""
    legs = [(other, each) for other in actions for kind, each in other.legs if kind == product]
    if leg.source is None:
        action, leg = next(
            ((a, each) for a, each in legs if isinstance(a, Merger) and each.to == leg.via), (action, leg)
        )
    dates = dates_of(action, calendar)
    if leg.source:
        yield Stretch(leg.source, "trading", None, dates.first_step)
    if dates.suspended_from:
        last = action.ex_date if action.kind == "privatisation" else dates.suspended_through
        yield Stretch(leg.via or leg.source or "", "suspended", dates.suspended_from, last)
    joined = next(
        ((a, each) for a, each in legs if isinstance(a, SpinOff) and not each.source and each.via == leg.to), None
    )
    if joined and isinstance(action, Merger):
        leg, dates = joined[1], dates_of(joined[0], calendar)
        yield Stretch(leg.via or "", "suspended", action.ex_date, dates.suspended_through)
    if leg.to and dates.trades_from:
        yield Stretch(leg.to, "trading", dates.trades_from, None)

"""A day that has not come, and a clock that is wrong. The caller reads the clock."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal

from exdate.domain.close.day import Day
from exdate.domain.doubts.doubt import Doubt
from exdate.domain.events.decision import SeriesDecision
from exdate.domain.inputs.kinds.thresholds import Thresholds
from exdate.domain.market.calendar import HONG_KONG
from exdate.domain.numbers import counted, dollars


def today(now: dt.datetime) -> dt.date:
    return now.astimezone(HONG_KONG).date()


def day_to_come(day: Day, through: dt.date, now: dt.datetime) -> Iterator[Doubt]:
    if day.date > today(now):
        posted = (cash for each in day.decisions if isinstance(each, SeriesDecision) for cash in each.cash)
        yield Doubt(
            "time",
            day.date,
            f"{day.date} has not begun in Hong Kong, where it is {now.astimezone(HONG_KONG):%Y-%m-%d %H:%M}"
            + (f", and the close runs through {through}" if through >= day.next_day else ""),
            subject="day to come",
            at_stake=dollars(sum(sum(map(abs, cash.cents)) for cash in posted)),
        )


def wrong_clock(
    date: dt.date, now: dt.datetime, last: dt.datetime, sequence: int, limits: Thresholds
) -> Iterator[Doubt]:
    """`last` is the time of the journal's last event, `sequence`."""
    days = Decimal((now - last) // dt.timedelta(seconds=1)) / (24 * 60 * 60)
    if not -limits.clock_behind <= days <= limits.clock_ahead:
        yield Doubt(
            "time",
            date,
            f"the clock says {now:%Y-%m-%d %H:%M} UTC, {counted(int(abs(days)), 'day')} "
            f"{'after' if days > 0 else 'before'} event {sequence} ({last:%Y-%m-%d %H:%M} UTC). No money rests on the "
            "clock, but the journal keeps its time for good, and --known-at goes by it",
            subject=f"clock after event {sequence}",
        )

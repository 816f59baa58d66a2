"""HKEX business days."""

from collections.abc import Callable, Mapping
from datetime import date, timedelta, timezone
from typing import NamedTuple

ONE_DAY = timedelta(days=1)
HONG_KONG = timezone(timedelta(hours=8))  # it has no summer time
YEARS = range(2000, 2100)  # that an input may be dated in


class Year(NamedTuple):
    closures: tuple[date, ...]  # weekdays without trading
    half_days: tuple[date, ...]


class Calendar:
    def __init__(self, year: Callable[[int], Year], changes: Mapping[date, bool] | None = None) -> None:
        """`changes` says whether a day is open, and wins over its year."""
        self._year = year
        self._open = dict(changes or {})
        self._last_trading_days: dict[str, date] = {}

    def is_open(self, day: date) -> bool:
        if day not in self._open:
            self._open[day] = day.weekday() < 5 and day not in self._year(day.year).closures
        return self._open[day]

    def is_half_day(self, day: date) -> bool:
        return day in self._year(day.year).half_days

    def on_or_after(self, day: date) -> date:
        while not self.is_open(day):
            day += ONE_DAY
        return day

    def next(self, day: date, count: int = 1) -> date:
        for _ in range(count):
            day = self.on_or_after(day + ONE_DAY)
        return day

    def previous(self, day: date) -> date:
        day -= ONE_DAY
        while not self.is_open(day):
            day -= ONE_DAY
        return day

    def days(self, first: date, last: date) -> list[date]:
        every_day = (first + timedelta(days=n) for n in range((last - first).days + 1))
        return [day for day in every_day if self.is_open(day)]

    def last_trading_day(self, expiry: str) -> date:
        """A month's second-last business day. A weekly expiry names its own day."""
        if len(expiry) > len("2015-06"):
            return date.fromisoformat(expiry)
        if expiry not in self._last_trading_days:
            year, month = int(expiry[:4]), int(expiry[5:])
            self._last_trading_days[expiry] = self.previous(self.previous(date(year + month // 12, month % 12 + 1, 1)))
        return self._last_trading_days[expiry]

    def expires_by(self, expiry: str, day: date) -> bool:
        # Far months are told apart by name, so a close never depends on a later year's holidays.
        return expiry[:7] <= day.isoformat()[:7] and self.last_trading_day(expiry) <= day

"""What actions share after which the company is gone."""

from datetime import date

from exdate.domain.actions.terms import Action, Day
from exdate.domain.market.calendar import Calendar


class Takeover(Action):
    last_trading_date: Day | None = None  # of the shares; the eve if left out

    @property
    def dates(self) -> dict[str, date]:
        last = {"last_trading_date": self.last_trading_date} if self.last_trading_date else {}
        return {**last, **super().dates}

    def first_day(self, calendar: Calendar) -> date:
        return self.last_trading_date or super().first_day(calendar)

    def check(self) -> None:
        if self.last_trading_date and self.last_trading_date >= self.ex_date:
            raise ValueError("last_trading_date must be before ex_date")

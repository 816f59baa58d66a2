"""What actions share after which the company is gone."""

from datetime import date

from exdate.domain.actions.terms import Action, Day
from exdate.domain.actions.wording import EFFECTIVE_DATE, EX_DATE, Term
from exdate.domain.market.calendar import Calendar

TAKEOVER_DATES = {
    "last_trading_date": Term(
        "The shares' last day of trading, if it is before the eve.",
        "2025-03-14",
        "day",
        (r"最後(?:交易|買賣)日期?|last (?:trading|dealing) (?:day|date)|last day of (?:trading|dealings?)",),
        needed=False,
        hint=r"最後(?:交易|買賣)日|last (?:trading|dealing|day of)",
    ),
    "ex_date": Term("The day on which the action takes effect.", "2025-03-19", "day", (EFFECTIVE_DATE, EX_DATE)),
}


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

"""CCMS cash, posting by posting."""

import datetime as dt
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from exdate.domain.events.decision import SeriesDecision
from exdate.domain.market.series import Series
from exdate.domain.numbers import dollars
from exdate.projections.books.cash import ValueDates, postings
from exdate.projections.reports.definition import Definition
from exdate.projections.reports.kinds.events import events_numbered
from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

_c, _e = t.cash.c, t.entries.c


class CashRow(NamedTuple):
    date: dt.date
    value_date: dt.date
    account: str
    code: str
    expiry: str
    right: str | None
    strike: Decimal | None
    kind: str
    amount: Decimal  # HK$; positive where the account receives
    sequence: int | None  # the event that posted it; None in a dry run
    # Of a row that changes a closed day: corrected, restated or reopened, and who did it, when and why.
    change: str | None = None
    actor: str | None = None
    time: str | None = None  # UTC
    reason: str | None = None

    @classmethod
    def of(
        cls,
        series: Series,
        date: dt.date,
        value_date: dt.date,
        account: str,
        kind: str,
        cents: int,
        sequence: int | None,
    ) -> "CashRow":
        # By position, since a report may make millions.
        code, expiry, right, strike = series.parts
        return cls(date, value_date, account, code, expiry, right, strike, kind, dollars(cents), sequence)

    @property
    def series(self) -> Series:
        return Series.of(self.code, self.expiry, self.right, self.strike)


def cash(view: View, selection: Selection) -> Iterator[CashRow]:
    columns = (_c.date, _c.account, _e.series, _e.kind, _e.sequence, _e.value_date, _c.cents, _e.change)
    query, value_dates = postings(view, selection, *columns), ValueDates(view)
    event = lru_cache(maxsize=10_000)(lambda sequence: next(events_numbered(view, [sequence])))
    for (date, account), group in groupby(view.rows(query.order_by(_c.date, _c.account)), itemgetter(0, 1)):
        for _, _, series, kind, sequence, due, cents, change in sorted(group, key=lambda r: (r[2].order, r[3], r[4])):
            row = CashRow.of(series, date, value_dates(due, sequence), account, kind, cents, sequence)
            if change:
                made = event(sequence)
                row = row._replace(change=change, actor=made.actor, time=made.time, reason=made.reason)
            yield row


def cash_rows_of(decisions: Iterable[SeriesDecision]) -> list[CashRow]:
    """Of decisions that are not in the tables."""
    rows = (
        CashRow.of(decision.series, cash.date, cash.value_date, account, cash.kind, cents, None)
        for decision in sorted(decisions, key=lambda each: each.series.order)
        for cash in decision.cash
        for account, cents in zip(cash.accounts, cash.cents, strict=True)
    )
    return sorted(rows, key=lambda row: (row.date, row.account))


REPORT = Definition(
    CashRow,
    cash,
    ("from_date", "kind", "clearing_house"),
    layout=Layout("account series kind amount value_date", "Dated {date}", "change by=actor at=time reason"),
    page="date account series kind amount value_date change? by=actor? time_(UTC)=time? reason?",
    summed=("amount",),
    resumes_by={"from_date": "date", "from_account": "account"},
)

"""Sets up the domain's book from the tables, to close a day again or to look ahead."""

import datetime as dt
from collections.abc import Collection

from exdate.domain.close.day import Book
from exdate.domain.market.calendar import ONE_DAY
from exdate.domain.market.reference import Reference
from exdate.projections.books.holdings import holdings_at
from exdate.projections.books.inputs import RecordedStockMarket, gross_accounts
from exdate.projections.books.market import applied, family_market
from exdate.projections.tables.view import Scope, View


def family_book(view: View, reference: Reference, family: Collection[str], accounts: Scope, day: dt.date) -> Book:
    """One family of codes at the start of a day, following only those accounts."""
    reference, before = reference.within(family), view.on(day - ONE_DAY)
    return Book(
        reference=reference,
        stock_market=RecordedStockMarket(view),
        market=family_market(before, reference, family),
        holdings=holdings_at(before, family, accounts),
        gross=gross_accounts(view),
        accounts=accounts,
        applied=applied(view, reference),
    )


def days_from(view: View, reference: Reference, first: dt.date, last: dt.date) -> list[dt.date]:
    """The days that were closed, with the business days before the ledger began and those still open."""
    closed, calendar = view.closed_days(), reference.calendar()
    if not closed:
        return calendar.days(first, last)
    days = (*calendar.days(first, closed[0] - ONE_DAY), *closed, *calendar.days(closed[-1] + ONE_DAY, last))
    return [day for day in days if first <= day <= last]

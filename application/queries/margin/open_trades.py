"""Says when a report of the last closed day leaves out trades that are already loaded."""

import datetime as dt

from sqlalchemy import select

from exdate.projections.books.trades import trade_dates
from exdate.projections.tables import schema as t
from exdate.projections.tables.lookup import after
from exdate.projections.tables.view import Scope, View


def note_open_trades(view: View, accounts: Scope) -> None:
    if view.as_of < (view.closed_through or dt.date.min):
        return
    if days := sorted(open_trade_days(view, accounts)):
        when = f"{days[0]}, which is" if len(days) == 1 else f"{days[0]} to {days[-1]}, which are"
        if (note := f"the trades of {when} not closed, are left out; --live counts them") not in view.notes:
            view.notes.append(note)


def open_trade_days(view: View, accounts: Scope) -> set[dt.date]:
    """For a few accounts, this takes no longer in a large book."""
    closed, a, traded = view.closed_through or dt.date.min, t.trades.c, t.traded.c
    if accounts is None:
        return trade_dates(view, date=after(closed))
    found: set[dt.date] = set()
    day = closed
    while later := view.connection.scalar(select(traded.date).where(traded.date > day).order_by(traded.date).limit(1)):
        day = later
        theirs = select(a.date).where(a.date == day, a.account.in_(accounts), view.standing(t.trades))
        found.update(view.connection.scalars(theirs.limit(1)))
    return found

"""The close of one business day."""

import datetime as dt

from exdate.domain.close import (
    cash_entries,
    charges,
    corporate_actions,
    cover,
    futures,
    listing,
    openings,
    options,
    trading,
    transfers,
)
from exdate.domain.close.day import Book, Day, DayInputs

__all__ = ["Book", "Day", "DayInputs", "close_day"]

STEPS = (
    corporate_actions.resume_withdrawn,
    cover.remove_lapsed_cover,
    listing.list_series,
    openings.open_positions,
    transfers.transfer_positions,
    transfers.net_down,
    trading.clear_trades,
    cover.lodge_cover,
    corporate_actions.estimate_entitlements,
    futures.settle_futures,
    options.settle_options,
    cover.release_spare_cover,
    charges.post_charges,
    cash_entries.enter_cash,
    corporate_actions.end_suspensions,
    corporate_actions.prepare_ex_dates,
)


def close_day(book: Book, date: dt.date, inputs: DayInputs) -> Day:
    """Decide the day and move the book on. Every step runs, so that every problem is found.

    If the day has problems, its decisions and the book are good for a forecast only.
    """
    day = Day(book, date, inputs)
    for step in STEPS:
        step(day)
    day.flows, day.traded = {}, {}  # as large as the book, and of no more use
    return day

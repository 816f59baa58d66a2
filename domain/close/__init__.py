"""The close of one business day."""

import datetime as dt

from exdate.domain.close import corporate_actions, cover, futures, listing, options, trading
from exdate.domain.close.day import Book, Day, DayInputs

__all__ = ["Book", "Day", "DayInputs", "close_day"]

STEPS = (
    corporate_actions.resume_withdrawn,
    cover.remove_lapsed_cover,
    listing.list_series,
    trading.open_positions,
    trading.clear_trades,
    cover.lodge_cover,
    corporate_actions.estimate_entitlements,
    futures.settle_futures,
    options.settle_options,
    cover.release_spare_cover,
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
    day.flows.clear()  # as large as the book, and of no more use
    return day

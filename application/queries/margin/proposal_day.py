"""The day on which proposed trades would be made."""

import datetime as dt

from exdate.application.books import Books
from exdate.projections.books.days import first_open_day
from exdate.projections.books.inputs import reference


def proposal_day(books: Books) -> dt.date | None:
    """The last closed day, or the first open one. It tells the year of a name such as CKHM5."""
    with books.view() as view:
        return view.day or first_open_day(view, reference(view))

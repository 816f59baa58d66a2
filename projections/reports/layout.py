"""Which columns a table for people shows, so that it reads well at 80 columns. CSV, JSON and xlsx have them all."""

from typing import NamedTuple


class Layout(NamedTuple):
    # `series` stands for code, expiry, right and strike. `label=column` renames. `column?` is left out when blank or 0.
    columns: str
    heading: str = ""  # a format string over the row, printed whenever it changes
    details: str = ""  # columns that go under the row, by name, unless they are blank or 0

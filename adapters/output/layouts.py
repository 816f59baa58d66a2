"""Which columns each table shows, so that it reads well at 80 columns. CSV, JSON and xlsx have them all."""

from typing import NamedTuple


class Layout(NamedTuple):
    # `series` stands for code, expiry, right and strike. `label=column` renames. `column?` is left out when blank or 0.
    columns: str
    heading: str = ""  # a format string over the row, printed whenever it changes


LAYOUTS = {
    "positions": Layout("account series long short size status covered?", "As of {date}"),
    "series": Layout("series size status price? long short"),
    "adjustments": Layout(
        "expiry right? old_price new_price old_size new_size terms",
        "{date}  {action}: {from_code} to {to_code} at {ratio}",
    ),
    "cash": Layout("account series kind amount value_date", "{date}"),
    "deliveries": Layout("account series stock shares amount value_date carries=entitlement?", "{date}"),
    "events": Layout("seq=sequence date event summary"),
}

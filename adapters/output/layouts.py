"""Which columns each table shows, so that it reads well at 80 columns. CSV, JSON and xlsx have them all."""

from typing import NamedTuple


class Layout(NamedTuple):
    # `series` stands for code, expiry, right and strike. `label=column` renames. `column?` is left out when blank or 0.
    columns: str
    heading: str = ""  # a format string over the row, printed whenever it changes
    details: str = ""  # columns that go under the row, by name, unless they are blank or 0


LAYOUTS = {
    "positions": Layout("account series long short size status covered?", "As of {date}"),
    "series": Layout("series size status price? long short"),
    "adjustments": Layout(
        "expiry right? old_price new_price old_size new_size terms",
        "{date}  {action}: {from_code} to {to_code} at {ratio}",
    ),
    "preview": Layout("expiry right? old_price new_price old_size new_size terms", "{date}  {from_code} to {to_code}"),
    "cash": Layout("account series kind amount value_date", "Dated {date}"),
    "deliveries": Layout("account series stock shares amount value_date", "Dated {date}", "entitlement"),
    "margin": Layout(
        "account group codes margin initial=client_initial maintenance=client_maintenance",
        "As of {date}",
        "outright spread scan_risk option_spread short_option_minimum mark_to_market basis"
        " true_up_shares estimate true_up missing",
    ),
    "limits": Layout("account stock=underlying product expiry side contracts limit %=percent status", "As of {date}"),
    "reconcile": Layout("account what ledger statement difference", "{date}", "cause evidence source"),
    "events": Layout("seq=sequence date event summary"),
}

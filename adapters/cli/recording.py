"""What the commands that write say afterwards."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from typer import Option

from exdate.adapters.cli import console

if TYPE_CHECKING:
    from exdate.application.recording.results import AccountDifference, Recorded

REASON = "Why, for the auditors."
MOST_DIFFERENCES = 20  # accounts shown once it is done; a dry run shows all
Restate = Annotated[
    bool, Option("--restate", help="Also derive again the adjustments and settlements that the rows fed.")
]


def tell_recorded(recorded: "Recorded", dry_run: bool, restate: bool = False) -> None:
    from exdate.domain.numbers import counted

    console.tell(recorded.notes, recorded.warnings)
    verbs = ("Would record", "Would correct", "Would cancel") if dry_run else ("Recorded", "Corrected", "Cancelled")
    changes = (recorded.new, recorded.corrected, recorded.cancelled)
    for verb, counts in zip(verbs, changes, strict=True):
        if counts:
            console.say(f"{verb} {', '.join(counted(count, noun) for noun, count in counts.items())}.")
    if recorded.reopened:
        first, last = recorded.reopened[0], recorded.reopened[-1]
        days = f"{counted(len(recorded.reopened), 'day')}, {first}" + (f" to {last}" if last > first else "")
        console.say(f"{'Would reopen' if dry_run else 'Reopened'} {days}.")
    for line in recorded.restated:
        console.say(f"  {line}")
    if recorded.postings:
        what = "reversal" if recorded.reopened else "difference"
        console.say(f"{'Would post' if dry_run else 'Posted'} {counted(recorded.postings, what)} for closed days.")
    if dry_run or restate:
        _show_differences(recorded, len(recorded.differences) if dry_run else MOST_DIFFERENCES)
    if recorded.repeated:
        console.say(f"Passed over {counted(recorded.repeated, 'row')} already known.")
    if dry_run:
        console.say("Nothing was written.")
    elif not (any(changes) or recorded.reopened or recorded.restated or recorded.differences):
        console.say("Nothing changed.")


def _show_differences(recorded: "Recorded", most: int) -> None:
    from exdate.adapters.output.table import aligned

    rows = [(each.account, each.cash, "; ".join(_moved(each))) for each in recorded.differences[:most]]
    if rows:
        console.show(
            aligned(rows, ("account", "cash difference", "positions and shares" * any(row[2] for row in rows)))
        )
    if rest := len(recorded.differences) - len(rows):
        console.say(f"And {rest:,} more accounts, which `exdate changes` lists.")


def _moved(difference: "AccountDifference") -> Iterator[str]:
    for series, contracts in difference.positions.items():
        sides = (f"{count:+,} {side}" for side, count in zip(("long", "short"), contracts, strict=True) if count)
        yield f"{series} {', '.join(sides)}"
    yield from (f"{shares:+,} shares of {stock}" for stock, shares in difference.shares.items())

"""What the commands that write say afterwards."""

import os
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated

from typer import Option

from exdate.adapters.cli import console
from exdate.adapters.cli.terminal import to_stderr

if TYPE_CHECKING:
    from exdate.application.recording.results import AccountDifference, Recorded
    from exdate.domain.doubts.doubt import Doubt

REASON = "Why, for the auditors."
MOST_DIFFERENCES = 20  # accounts shown once it is done; a dry run shows all
Restate = Annotated[
    bool, Option("--restate", help="Also derive again the adjustments and settlements that the rows fed.")
]
Strict = Annotated[bool, Option("--strict", help="Refuse a figure that is probably a slip, and do not ask.")]


class Asker:
    """Shows each doubt once: when it asks a person, or else after the command."""

    def __init__(self) -> None:
        self._shown: set[str] = set()
        self.confirm = self._ask if _is_attended() else None

    def tell(self, doubts: Sequence["Doubt"], warnings: Sequence[str]) -> None:
        """A warning that a doubt says again is left out."""
        console.tell(warnings=(each for each in warnings if not any(each in doubt.message for doubt in doubts)))
        self._show(doubts)

    def _show(self, doubts: Sequence["Doubt"]) -> None:
        for text in map(str, doubts):
            if text not in self._shown:
                self._shown.add(text)
                console.say(f"doubt: {text}")

    def _ask(self, doubts: Sequence["Doubt"]) -> bool:
        self._show(doubts)
        console.progress.clear()
        to_stderr(f"{'Are these figures' if doubts[1:] else 'Is this figure'} right? [y/N] ")
        answer = sys.stdin.buffer.readline()
        if not answer.endswith(b"\n"):
            to_stderr("\n")
        return answer.strip().lower() in (b"y", b"yes")


def _is_attended() -> bool:
    """A job in the background has the terminal too, but would be stopped for reading it."""
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return False
    try:
        return os.tcgetpgrp(sys.stdin.fileno()) == os.getpgrp()
    except (OSError, AttributeError):  # not this process's controlling terminal, or no job control
        return True


def tell_recorded(recorded: "Recorded", dry_run: bool, restate: bool = False, asker: Asker | None = None) -> None:
    from exdate.domain.numbers import counted

    console.tell(recorded.notes)
    (asker or Asker()).tell(recorded.doubts, recorded.warnings)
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
    if recorded.doubts and not dry_run:
        console.say(f"Recorded {counted(len(recorded.doubts), 'doubt')}; see `exdate doubts`.")
    if dry_run:
        console.say("Nothing was written.")
    elif not (any(changes) or recorded.reopened or recorded.restated or recorded.differences or recorded.doubts):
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

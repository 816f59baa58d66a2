"""What the commands that write say afterwards."""

from typing import TYPE_CHECKING

from exdate.adapters.cli import console

if TYPE_CHECKING:
    from exdate.application.recording.results import Recorded

REASON = "Why, for the auditors."


def tell_recorded(recorded: "Recorded", dry_run: bool) -> None:
    from exdate.domain.numbers import counted

    console.tell(recorded.notes, recorded.warnings)
    verbs = ("Would record", "Would correct", "Would cancel") if dry_run else ("Recorded", "Corrected", "Cancelled")
    changes = (recorded.new, recorded.corrected, recorded.cancelled)
    for verb, counts in zip(verbs, changes, strict=True):
        if counts:
            console.say(f"{verb} {', '.join(counted(count, noun) for noun, count in counts.items())}.")
    if recorded.postings:
        verb = "Would post" if dry_run else "Posted"
        console.say(f"{verb} {counted(recorded.postings, 'difference')} for closed days.")
    if recorded.repeated:
        console.say(f"Passed over {counted(recorded.repeated, 'row')} already known.")
    if dry_run or not any(changes):
        console.say("Nothing was written." if dry_run else "Nothing changed.")

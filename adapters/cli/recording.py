"""The commands that write: load, cancel and close."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Actor, Db, DryRun, FormatOption, MappingFile, Output
from exdate.domain.problems import Refused

if TYPE_CHECKING:
    from exdate.application.results import ClosedDay, Recorded

REASON = "Why, for the auditors."


class Kind(StrEnum):
    trade = "trade"
    exercise = "exercise"
    action = "action"


def load(
    paths: Annotated[list[Path], Argument(metavar="PATH...", help="Files or folders. Content tells the kind.")],
    correction: Annotated[bool, Option("--correction", help="Allow changed rows, and rows of closed days.")] = False,
    reason: Annotated[str | None, Option(metavar="TEXT", help=REASON)] = None,
    mapping: MappingFile = None,
    dry_run: DryRun = False,
    actor: Actor = None,
    db: Db = None,
) -> None:
    """Record files or folders of inputs, all or nothing."""
    with console.ledger(db, actor) as ledger:
        try:
            recorded = ledger.load(*paths, correction=correction, reason=reason, dry_run=dry_run, mapping=mapping)
        except Refused as refused:
            console.refuse(refused)
            console.say("Nothing was written.")
            raise Exit(2) from None
    _report(recorded, dry_run)


def cancel(
    id: Annotated[str, Argument(metavar="ID", help="Of a trade, an exercise or an action.")],
    reason: Annotated[str, Option(metavar="TEXT", help=REASON)],
    kind: Annotated[Kind | None, Option(help="Where two kinds share the id.")] = None,
    dry_run: DryRun = False,
    actor: Actor = None,
    db: Db = None,
) -> None:
    """Reverse a trade or an exercise, or withdraw an action."""
    which: Any = kind and kind.value
    with console.ledger(db, actor) as ledger:
        _report(ledger.cancel(id, reason=reason, kind=which, dry_run=dry_run), dry_run)


def close(
    through: Annotated[str, Option(metavar="DATE", help="The last business day to close.")],
    dry_run: Annotated[bool, Option("--dry-run", help="Show what would be posted, and write nothing.")] = False,
    format: FormatOption = None,
    output: Output = None,
    actor: Actor = None,
    db: Db = None,
) -> None:
    """Close each open business day up to a date."""
    from exdate.application.results import CloseRefused
    from exdate.projections.reports.cash import CashRow

    last: Any = console.date_option("through", through)
    stopped = None
    with console.ledger(db, actor) as ledger:
        try:
            days = ledger.close(last, dry_run=dry_run, each=lambda day: _report_day(day, "Closed"))
        except CloseRefused as refused:
            days, stopped = list(refused.closed), refused
        if dry_run and days:
            for day in days:
                _report_day(day, "Would close")
            console.write("cash", CashRow._fields, (row for day in days for row in day.cash), format, output)
        if stopped:
            console.refuse(stopped)
            before = "Nothing was written" if dry_run or not days else "The days before it stay closed"
            console.say(f"{stopped.date} cannot be closed. {before}.")
            raise Exit(2)
        if not days:
            closed = ledger.status().closed_through
            why = f"the ledger is closed through {closed}" if closed else "no trade or opening position is that early"
            console.say(f"Nothing to close: {why}.")


def _report_day(day: "ClosedDay", verb: str) -> None:
    from exdate.domain.events.base import counted

    console.say(f"{verb} {day.date}: {counted(day.postings, 'posting')}")
    for step in day.steps:
        console.say(f"  {step}")
    console.tell(warnings=day.warnings)


def _report(recorded: "Recorded", dry_run: bool) -> None:
    from exdate.domain.events.base import counted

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

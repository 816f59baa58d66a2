"""Reopens days that were closed too early."""

from typing import Annotated

from typer import Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Actor, Db, DryRun
from exdate.adapters.cli.recording import REASON, tell_recorded


def reopen(
    first: Annotated[str, Option("--from", metavar="DATE", help="The first day to open again.")],
    reason: Annotated[str, Option(metavar="TEXT", help=REASON)],
    dry_run: DryRun = False,
    actor: Actor = None,
    db: Db = None,
) -> None:
    """Reverse the closes from a day on. Their inputs stay."""
    with console.ledger(db, actor) as ledger:
        recorded = ledger.reopen(console.date_option("from_date", first) or first, reason=reason, dry_run=dry_run)
    tell_recorded(recorded, dry_run)
    if not dry_run:
        console.say(f"Their inputs stay. To close them again: exdate close --through {recorded.reopened[-1]}")

"""Takes back one input by its id."""

from enum import StrEnum
from typing import Annotated, Any

from typer import Argument, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Actor, Db, DryRun
from exdate.adapters.cli.recording import REASON, tell_recorded


class Kind(StrEnum):
    trade = "trade"
    exercise = "exercise"
    action = "action"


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
        tell_recorded(ledger.cancel(id, reason=reason, kind=which, dry_run=dry_run), dry_run)

"""Takes back inputs by their ids."""

from typing import Annotated

from typer import Argument, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Actor, Db, DryRun
from exdate.adapters.cli.recording import REASON, Asker, Restate, Strict, tell_recorded


def cancel(
    ids: Annotated[
        list[str],
        Argument(
            metavar="ID...",
            help='Of a row or an action. A row without one goes by date and subject: "2025-03-18 09999 vwap".',
        ),
    ],
    reason: Annotated[str, Option(metavar="TEXT", help=REASON)],
    restate: Restate = False,
    kind: Annotated[
        str | None, Option("--kind", metavar="KIND", help="Where two kinds share the id: trade, action, transfer, ...")
    ] = None,
    strict: Strict = False,
    dry_run: DryRun = False,
    actor: Actor = None,
    db: Db = None,
) -> None:
    """Take back a trade or any other row, or withdraw an action."""
    asker = Asker()
    with console.ledger(db, actor) as ledger:
        recorded = ledger.cancel(
            *ids, reason=reason, kind=kind, dry_run=dry_run, restate=restate, strict=strict, confirm=asker.confirm
        )
    tell_recorded(recorded, dry_run, restate, asker)

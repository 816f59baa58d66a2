"""Records input files."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Actor, Db, DryRun, MappingFile, SetColumn
from exdate.adapters.cli.recording import REASON, Asker, Restate, Strict, tell_recorded
from exdate.domain.problems import Refused


def load(
    paths: Annotated[list[Path], Argument(metavar="PATH...", help="Files or folders. Content tells the kind.")],
    correction: Annotated[bool, Option("--correction", help="Allow changed rows, and rows of closed days.")] = False,
    restate: Restate = False,
    cancel: Annotated[
        list[str] | None, Option(metavar="ID", help="Take back this row or action in the same commit. Can be repeated.")
    ] = None,
    reason: Annotated[str | None, Option(metavar="TEXT", help=REASON)] = None,
    mapping: MappingFile = None,
    set_: SetColumn = None,
    strict: Strict = False,
    dry_run: DryRun = False,
    actor: Actor = None,
    db: Db = None,
) -> None:
    """Record files or folders of inputs, all or nothing."""
    from exdate.adapters.files.supplied import parse_set

    asker = Asker()
    with console.ledger(db, actor) as ledger:
        try:
            recorded = ledger.load(
                *paths,
                correction=correction,
                reason=reason,
                dry_run=dry_run,
                mapping=mapping,
                restate=restate,
                cancel=cancel or (),
                set=parse_set(set_),
                strict=strict,
                confirm=asker.confirm,
            )
        except Refused as refused:
            console.refuse(refused)
            console.say("Nothing was written.")
            raise Exit(2) from None
    tell_recorded(recorded, dry_run, restate, asker)

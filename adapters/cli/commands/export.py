"""Writes the journal to a file."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Db, Output


def export(
    file: Annotated[Path | None, Argument(metavar="[FILE]", help="The same as --output.")] = None,
    after: Annotated[int, Option(metavar="SEQUENCE", help="Only the events after this one.")] = 0,
    output: Output = None,
    db: Db = None,
) -> None:
    """Write the journal as JSON Lines: the backup."""
    from exdate.adapters.python.audit import spare_backup

    target = output or file
    with console.ledger(db) as ledger, console.destination(target, whole=True) as destination:
        head = ledger.export(destination, after=after)
        warnings = spare_backup(ledger, target) if target and not after else []
    console.tell(warnings=warnings)
    console.say(f"Exported {f'only the events after {after}, ' if after else ''}with head hash {head}")

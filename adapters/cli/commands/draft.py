"""Drafts action files from a circular."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from exdate.adapters.cli import console


def draft(
    circular: Annotated[
        list[Path], Argument(metavar="CIRCULAR...", help="HKEX's, as PDF or text. Those on one action give one file.")
    ],
    output: Annotated[Path, Option("--output", "-o", metavar="FOLDER", help="Where the files go.")] = Path("drafts"),
    db: Annotated[str | None, Option("--db", hidden=True)] = None,  # a script may pass it to every command
) -> None:
    """Write action files and contracts from HKEX's circular."""
    from exdate.adapters.python import drafts

    drafted = drafts.draft(circular, output)
    console.show(map(str, drafted.files))
    console.tell(drafted.unknown, drafted.warnings)
    then = 'Replace each "?", check' if drafted.unknown else "Check"
    console.say(f"{then} the terms against the circular, and then run `exdate load {output}`.")

"""Signs the ledger's head."""

from pathlib import Path
from typing import Annotated

from typer import Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Db, Output


def checkpoint(
    key: Annotated[Path, Option(metavar="FILE", help="A private key, from `exdate keygen`.")],
    output: Output = None,
    db: Db = None,
) -> None:
    """Sign the ledger's head, for an auditor to keep."""
    from exdate.adapters.signing.keys import is_open_to_others

    replaces = output and output.is_file()
    with console.ledger(db) as ledger, console.destination(output, whole=True) as destination:
        signed = ledger.checkpoint(key, destination)
    if replaces:
        console.tell(warnings=[f"{output} was replaced; give each checkpoint a name of its own, and keep them all"])
    if is_open_to_others(key):
        console.tell(warnings=[f"other users may read or change {key}; run `chmod 600` on it"])
    console.say(f"Signed event {signed.sequence} with hash {signed.hash}")

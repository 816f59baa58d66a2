"""Makes a key for signing checkpoints."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from exdate.adapters.cli import console


def keygen(
    file: Annotated[Path, Argument(metavar="FILE", help="The private key. FILE.pub is the public one.")],
) -> None:
    """Make a key for signing checkpoints."""
    from exdate.adapters.signing.keys import make_keys

    public = make_keys(file)
    console.say(f"Wrote the private key {file}. Keep it where those who write the ledger cannot read it.")
    console.say(f"Give {public} to the auditors.")

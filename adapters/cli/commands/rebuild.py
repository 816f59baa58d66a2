"""Fills the projections again."""

from typing import Annotated

from typer import Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Db


def rebuild(
    accept_cut: Annotated[
        bool, Option("--accept-cut", help="Go on though the journal's last events are lost. Keep a copy first.")
    ] = False,
    db: Db = None,
) -> None:
    """Fill the projections again from the journal alone."""
    with console.ledger(db) as ledger:
        rebuilt = ledger.rebuild(accept_cut=accept_cut, warn=lambda warning: console.tell(warnings=[warning]))
    console.say(f"Rebuilt from {rebuilt.sequence:,} events.")

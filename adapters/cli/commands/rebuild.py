"""Fills the projections again."""

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Db


def rebuild(db: Db = None) -> None:
    """Fill the projections again from the journal alone."""
    with console.ledger(db) as ledger:
        console.say(f"Rebuilt from {ledger.rebuild().sequence:,} events.")

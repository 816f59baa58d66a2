"""Starts a ledger from an export."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Db


def restore(
    file: Annotated[Path, Argument(metavar="FILE", help="An export.")],
    expect: Annotated[str | None, Option(metavar="HASH", help="A head hash that the export must reach.")] = None,
    db: Db = None,
) -> None:
    """Start a new ledger from an export."""
    from exdate.application.audit.copies import sequence_of
    from exdate.application.queries.parameters import checked, sha256

    with console.ledger(db) as ledger:
        restored = ledger.restore(file, expect=expect)
        console.say(f"Restored {restored.sequence:,} events with head hash {restored.hash}")
        expected = checked("expect", expect, sha256)
        if expected and expected != restored.hash:
            at = sequence_of(ledger, expected)
            later = f"it does not cover the later ones, which a report leaves out with --known-at {at}"
            console.tell([f"the expected hash is that of event {at}; {later}"])

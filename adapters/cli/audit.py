"""The commands on the journal itself: verify, rebuild, export and restore."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Db, Output
from exdate.adapters.output.text import wrapped


def verify(
    expect: Annotated[str | None, Option(metavar="HASH", help="A head hash noted earlier.")] = None, db: Db = None
) -> None:
    """Check the hash chain, every decision and the projections."""
    with console.ledger(db) as ledger:
        found = ledger.verify(expect)
    if not found.ok:
        first = found.faults[0].sequence
        heading = "FAILED" if first is None else f"FAILED at sequence {first}"
        console.show([heading, *(wrapped(f"- {fault.message}") for fault in found.faults)])
        raise Exit(1)
    rows = [
        f"The hash chain holds over {found.sequence:,} events.",
        f"All {found.decisions:,} decisions follow from the recorded inputs.",
        "The projections and the snapshot equal a fresh replay, and postings sum to zero.",
        *([f"The expected hash is that of event {found.expected_at}."] if expect else []),
        f"Head hash  {found.hash}",
    ]
    console.show(rows)


def rebuild(db: Db = None) -> None:
    """Fill the projections again from the journal alone."""
    with console.ledger(db) as ledger:
        console.say(f"Rebuilt from {ledger.rebuild().sequence:,} events.")


def export(
    file: Annotated[Path | None, Argument(metavar="[FILE]", help="The same as --output.")] = None,
    output: Output = None,
    db: Db = None,
) -> None:
    """Write the journal as JSON Lines: the backup."""
    with console.ledger(db) as ledger, console.destination(output or file) as destination:
        head = ledger.export(destination)
    console.say(f"Exported with head hash {head}")


def restore(file: Annotated[Path, Argument(metavar="FILE", help="An export.")], db: Db = None) -> None:
    """Start a new ledger from an export."""
    with console.ledger(db) as ledger:
        restored = ledger.restore(file)
    console.say(f"Restored {restored.sequence:,} events with head hash {restored.hash}")

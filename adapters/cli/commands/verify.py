"""Audits the journal."""

from typing import Annotated

from typer import Exit, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Db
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

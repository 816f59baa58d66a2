"""Audits the journal."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Db
from exdate.adapters.output.text import wrapped

if TYPE_CHECKING:
    from exdate.application.audit.results import Verification


def verify(
    expect: Annotated[str | None, Option(metavar="HASH", help="A head hash noted earlier.")] = None,
    checkpoint: Annotated[Path | None, Option(metavar="FILE", help="A signed checkpoint to hold it to.")] = None,
    public_key: Annotated[Path | None, Option(metavar="FILE", help="The signer's public key.")] = None,
    export: Annotated[Path | None, Option(metavar="FILE", help="Check this export. No ledger is opened.")] = None,
    db: Db = None,
) -> None:
    """Check the hash chain, every decision and the projections."""
    from exdate.adapters.python.audit import verify_export
    from exdate.application.audit.chain import lost_since_verified, remember

    if export:
        found = verify_export(export, expect, checkpoint=checkpoint, public_key=public_key, progress=console.progress)
        if db or "db" in console.given_before_command:
            console.tell(["only the export was checked; to check the ledger of --db, leave out --export"])
    else:
        with console.ledger(db) as ledger:
            found = ledger.verify(expect, checkpoint=checkpoint, public_key=public_key)
            console.tell(warnings=lost_since_verified(ledger))
            remember(ledger, found)
    if not found.ok:
        first = found.faults[0].sequence
        heading = "FAILED" if first is None else f"FAILED at sequence {first}"
        console.show([heading, *(wrapped(f"- {fault.message}") for fault in found.faults)])
        raise Exit(1)
    console.show(_findings(found, export))


def _findings(found: "Verification", export: Path | None) -> Iterator[str]:
    yield f"The hash chain {f'of {export} ' if export else ''}holds over {found.sequence:,} events."
    yield f"All {found.decisions:,} decisions follow from the recorded inputs."
    if found.projections_compared:
        yield "The projections and the snapshot equal a fresh replay, and postings sum to zero."
    else:
        yield "Postings sum to zero."
        if not export:
            yield "The projections are not this release's, so nothing reads them and they were not compared."
    if found.expected_at:
        yield f"The expected hash is that of event {found.expected_at}."
    if signed := found.checkpoint:
        yield f"This key signed event {signed.sequence} on {signed.time:%Y-%m-%d at %H:%M} UTC, and it is unchanged."
        if found.sequence > signed.sequence:
            yield f"It does not cover the later events, {signed.sequence + 1} to {found.sequence}."
    yield f"Head hash  {found.hash}"

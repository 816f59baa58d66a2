"""Writes the journal to a file."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Db, Output
from exdate.domain.problems import Place, Refused

if TYPE_CHECKING:
    from exdate.application.books import Books


def export(
    file: Annotated[Path | None, Argument(metavar="[FILE]", help="The same as --output.")] = None,
    after: Annotated[int, Option(metavar="SEQUENCE", help="Only the events after this one.")] = 0,
    output: Output = None,
    db: Db = None,
) -> None:
    """Write the journal as JSON Lines: the backup."""
    target = output or file
    with console.ledger(db) as ledger, console.destination(target, whole=True) as destination:
        head = ledger.export(destination, after=after)
        warnings = _spare_backup(ledger, target) if target and target.is_file() and not after else []
    console.tell(warnings=warnings)
    console.say(f"Exported {f'only the events after {after}, ' if after else ''}with head hash {head}")


def _spare_backup(ledger: "Books", path: Path) -> list[str]:
    """An earlier export may be the only copy of events that the journal has lost. Returns warnings."""
    from exdate.adapters.output.destination import EVIDENCE
    from exdate.application.audit.copies import holds

    with path.open("rb") as file:
        if not EVIDENCE["a whole export"].match(last := file.readline()):
            return []
        if not holds(ledger, events := 1, last):
            return [f"{path} held an export of another ledger, and was replaced"]
        for line in file:
            if line.rstrip().endswith(b"}}"):  # not a blank line, or one that a failed copy cut short
                events, last = events + 1, line
    if not holds(ledger, events, last):
        message = (
            f"holds events that this ledger lacks, up to {events}: the ledger was cut, rewritten or restored from an "
            "older export. Keep the file, and write to another"
        )
        raise Refused.because("cannot_write", message, Place(str(path)))
    return []

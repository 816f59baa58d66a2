"""Writes clients' notices of a corporate action."""

import re
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Account, Db, KnownAt
from exdate.domain.problems import Place, Refused


def notices(
    action: Annotated[str, Argument(metavar="ACTION", help="The id of a recorded action.")],
    account: Account = None,
    known_at: KnownAt = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="PATH", help="A folder, or one .html file for all. [default: notices/ACTION]"),
    ] = None,
    db: Db = None,
) -> None:
    """Write each affected account's notice, in English and Chinese."""
    from exdate.adapters.output.notices import bound_together

    with console.ledger(db) as ledger:
        pages = ledger.notices(action, account=account, known_at=known_at)
    if not pages:
        console.say(f"{action} affects no position{f' of {account}' if account else ''}, so there is no notice.")
    elif output and (output.suffix.lower() in (".html", ".htm") or str(output) == "-"):
        console.show([bound_together(pages.values())], output)
    else:
        folder = output or Path("notices", _file_name(action))
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise Refused.because("cannot_write", f"cannot be made: {error.strerror}", Place(str(folder))) from None
        taken: dict[str, Path] = {}
        for name, page in pages.items():
            stem = _file_name(name)
            while stem.casefold() in taken:  # two accounts may differ only in what a file's name cannot hold
                stem += "_"
            taken[stem.casefold()] = path = folder / f"{stem}.html"
            console.show([page], path)
        console.show(map(str, taken.values()))


def _file_name(name: str) -> str:
    return re.sub(r"[^\w-]", "_", name)[:60]

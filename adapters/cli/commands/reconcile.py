"""Holds statements against the ledger."""

from collections import Counter
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Account, AsOf, Code, Db, FormatOption, KnownAt, MappingFile, Output, SetColumn
from exdate.application.queries.catalogue import Layout

LAYOUT = Layout("account what ledger statement difference", "{date}", "cause evidence source")


def reconcile(
    paths: Annotated[
        list[Path], Argument(metavar="PATH...", help="Statements, HKEX's reports or circulars, or folders.")
    ],
    tolerance: Annotated[str, Option(metavar="AMOUNT", help="Let an amount, price or size differ by this.")] = "0",
    mapping: MappingFile = None,
    set_: SetColumn = None,
    whole_market: Annotated[
        bool, Option("--whole-market", help="The ledger holds all of HKEX's open interest, not a part.")
    ] = False,
    account: Account = None,
    code: Code = None,
    as_of: AsOf = None,
    known_at: KnownAt = None,
    format: FormatOption = None,
    output: Output = None,
    db: Db = None,
) -> None:
    """Hold statements against the ledger, and name the causes."""
    from exdate.adapters.files.supplied import parse_set
    from exdate.domain.numbers import counted
    from exdate.domain.reconciliation.breaks import Break

    with console.ledger(db) as ledger:
        found = ledger.reconcile(
            *paths,
            tolerance=tolerance,
            mapping=mapping,
            set=parse_set(set_),
            whole_market=whole_market,
            account=account,
            code=code,
            as_of=console.date_option("as_of", as_of),
            known_at=known_at,
        )
    console.tell(found.notes)
    if found.breaks or output or format not in (None, "table"):
        console.write("reconcile", Break._fields, found.breaks, format, output, LAYOUT)
    causes = ", ".join(f"{count:,} {cause}" for cause, count in Counter(b.cause for b in found.breaks).most_common())
    summary = f"{counted(len(found.breaks), 'break')} in {counted(found.rows, 'row')}"
    console.say(f"{summary}: {causes}." if causes else f"{summary}.")
    raise Exit(1 if found.breaks else 0)

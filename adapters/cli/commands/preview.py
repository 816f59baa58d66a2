"""Shows what a corporate action would do."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Account, Db, Format, FormatOption, Output, SetColumn


def preview(
    action: Annotated[Path, Argument(metavar="ACTION", help="An action file, or the id of a recorded action.")],
    prices: Annotated[
        list[Path] | None,
        Argument(metavar="[PRICES]...", help="Prices or adjusted terms; with no ledger, contracts and positions too."),
    ] = None,
    close: Annotated[str | None, Option(metavar="PRICE", help="S: the share's close on the eve.")] = None,
    ex_price: Annotated[str | None, Option(metavar="PRICE", help="The share's price on a spin-off's ex-date.")] = None,
    vwap: Annotated[str | None, Option(metavar="PRICE", help="The new share's VWAP on its listing day.")] = None,
    distributed_close: Annotated[str | None, Option(metavar="PRICE", help="Of shares paid in specie.")] = None,
    set_: SetColumn = None,
    account: Account = None,
    format: FormatOption = None,
    output: Output = None,
    db: Db = None,
) -> None:
    """Show what an action would do and which inputs it needs. Records nothing."""
    from exdate.adapters.files.supplied import parse_set
    from exdate.adapters.output.preview import preview_json, preview_lines
    from exdate.domain.close.effects import TermsRow

    supposed = {"close": close, "ex_price": ex_price, "vwap": vwap, "distributed_close": distributed_close}
    with console.ledger(db) as ledger:
        effects = ledger.preview(action, *prices or (), set=parse_set(set_), account=account, **supposed)
    chosen = console.chosen_format(format, output)
    if chosen == Format.table:
        console.show(preview_lines(effects), output)
    elif chosen == Format.json:
        console.show([json.dumps(preview_json(effects), ensure_ascii=False, indent=2)], output)
    else:
        console.write("preview", TermsRow._fields, effects.terms, chosen, output)
    console.tell([*effects.notes, *effects.needs], effects.warnings)
    if effects.needs:
        console.say("To fill the blanks, suppose prices with --close, --ex-price or --vwap, or in a file.")

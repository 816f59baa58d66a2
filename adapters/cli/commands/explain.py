"""From a cash row, a position or a margin figure back to its sources."""

import json
from enum import StrEnum
from itertools import chain
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import AsOf, Code, Db, Format, FormatOption, KnownAt, Output
from exdate.domain.problems import BadParameter


class Subject(StrEnum):
    cash = "cash"
    position = "position"
    margin = "margin"


def explain(
    subject: Annotated[
        Subject | None,
        Argument(metavar="[cash|position|margin]", help="[default: cash with --kind, --date or --sequence]"),
    ] = None,
    account: Annotated[list[str] | None, Option(metavar="NAME", help="This account. Repeat it for several.")] = None,
    code: Code = None,
    kind: Annotated[str | None, Option("--kind", metavar="KIND", help="Cash of this kind, such as true_up.")] = None,
    date: Annotated[str | None, Option("--date", metavar="DATE", help="Cash of this day.")] = None,
    sequence: Annotated[int | None, Option(metavar="N", help="Cash that this event posted.")] = None,
    live: Annotated[bool, Option("--live", help="Margin that counts the trades of open days.")] = False,
    what_if: Annotated[Path | None, Option(metavar="FILE", help="Margin with these proposed trades too.")] = None,
    as_of: AsOf = None,
    known_at: KnownAt = None,
    format: FormatOption = None,
    output: Output = None,
    db: Db = None,
) -> None:
    """Trace cash, a position or margin back to its source lines."""
    from exdate.adapters.output.explanation import as_json, cash_lines, lineage_lines

    chosen, of_cash = console.chosen_format(format, output), bool(kind or date or sequence)
    if chosen not in (Format.table, Format.json):
        raise BadParameter("format", "an explanation comes as table or json")
    if subject in (Subject.position, Subject.margin) and of_cash:
        other = "a position" if subject == Subject.position else "margin"
        raise BadParameter("kind" if kind else "date" if date else "sequence", f"it picks cash, not {other}")
    if (live or what_if) and subject != Subject.margin:
        raise BadParameter("live" if live else "what_if", "it goes with `explain margin`")
    query: dict[str, Any] = {"account": account or None, "code": code, "known_at": known_at}
    query["as_of"] = console.date_option("as_of", as_of)
    found: list[Any]
    with console.ledger(db) as ledger:
        if subject == Subject.margin:
            from exdate.adapters.output.margin import margin_lines

            found = ledger.explain_margin(live=live, what_if=what_if, **query)
            lines = map(margin_lines, found)
        elif subject == Subject.cash or of_cash:
            found = ledger.explain_cash(kind=kind, date=console.date_option("date", date), sequence=sequence, **query)
            lines = map(cash_lines, found)
        else:
            found = ledger.explain_position(**query)
            lines = map(lineage_lines, found)
    if chosen == Format.json:
        console.show([json.dumps(as_json(found), ensure_ascii=False, indent=2)], output)
    else:
        console.show(list(chain.from_iterable(chain(["", ""], each) for each in lines))[2:], output)

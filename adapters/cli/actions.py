"""The commands on one corporate action: preview and notices."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Account, Db, Format, FormatOption, KnownAt, Output
from exdate.adapters.output.text import wrapped
from exdate.domain.problems import Place, Refused

if TYPE_CHECKING:
    from exdate.domain.course import Course, Fate


def preview(
    action: Annotated[Path, Argument(metavar="ACTION.toml", help="The terms.")],
    prices: Annotated[
        list[Path] | None, Argument(metavar="[PRICES]...", help="Share prices, settlement prices or adjusted terms.")
    ] = None,
    close: Annotated[str | None, Option(metavar="PRICE", help="S: the share's close on the eve.")] = None,
    ex_price: Annotated[str | None, Option(metavar="PRICE", help="The share's price on a spin-off's ex-date.")] = None,
    vwap: Annotated[str | None, Option(metavar="PRICE", help="The new share's VWAP on its listing day.")] = None,
    distributed_close: Annotated[str | None, Option(metavar="PRICE", help="Of shares paid in specie.")] = None,
    account: Account = None,
    format: FormatOption = None,
    output: Output = None,
    db: Db = None,
) -> None:
    """Show what an action would do, before anything is recorded."""
    from exdate.adapters.output.explanation import as_json
    from exdate.domain.course import TermsRow
    from exdate.domain.timeline import steps_of

    supposed = {"close": close, "ex_price": ex_price, "vwap": vwap, "distributed_close": distributed_close}
    with console.ledger(db) as ledger:
        course = ledger.preview(action, *prices or (), account=account, **supposed)
    chosen = console.chosen_format(format, output)
    if chosen == Format.table:
        console.show(_story(course), output)
    elif chosen == Format.json:
        parts = {"timeline": steps_of(course.action, course.calendar), "terms": course.terms, "positions": course.fates}
        console.show(
            [json.dumps({name: as_json(part) for name, part in parts.items()}, ensure_ascii=False, indent=2)], output
        )
    else:
        console.write("preview", TermsRow._fields, course.terms, chosen, output)
    console.tell(course.needs, course.warnings)
    if course.needs:
        console.say("To fill the blanks, suppose prices with --close, --ex-price or --vwap, or in a file.")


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


def _story(course: "Course") -> Iterator[str]:
    from exdate.adapters.output.table import aligned, table_lines
    from exdate.domain.course import TermsRow
    from exdate.domain.timeline import steps_of

    action, progress, dates = course.action, course.progress, course.dates
    yield f"{action.id}: {action.kind} of {action.underlying}, ex-date {action.ex_date}"
    yield "\nAfter the close of:"
    for date, _, step in steps_of(action, course.calendar):
        yield wrapped(f"{date or 'no date yet'}  {step}", "  ", " " * 12)
    if dates.suspended_from:
        yield f"No trading from {dates.suspended_from}" + (
            f" through {dates.suspended_through}." if dates.suspended_through else "."
        )
    if dates.trades_from:
        yield f"The new codes trade from {dates.trades_from}."
    if progress and progress.estimate is not None:
        yield f"Estimate: {progress.estimate}" + (
            f". Entitlement: {progress.entitlement:f}" if progress.entitlement else ""
        )
    if progress and progress.ratio:
        workings = f"{action.workings(progress.figures)} = {progress.computed_ratio}" if progress.figures else ""
        applied = "" if progress.ratio == progress.computed_ratio else f"{progress.ratio} is applied"
        yield wrapped(f"Ratio: {'; '.join(filter(None, (workings, applied))) or progress.ratio}")
    if course.terms:
        yield "\nOld to new. An indicative future is adjusted from its last known price."
        yield from table_lines("preview", TermsRow._fields, course.terms)
    accounts = len({fate.account for fate in course.fates})
    yield f"\nAccounts affected: {accounts:,}"
    rows = [(fate.account, fate.series, fate.long, fate.short, _becomes(fate)) for fate in course.fates]
    yield from aligned(rows, ("account", "series", "long", "short", "becomes")) if rows else ()


def _becomes(fate: "Fate") -> str:
    if fate.terms:
        words = f"{fate.terms.to_code} at {fate.terms.new_price or '?'}, size {fate.terms.new_size or '?'}"
    else:
        words = f"{fate.outcome} on {fate.date}" if fate.date else f"suspended{f' as {fate.via}' if fate.via else ''}"
    amounts = (f"{each.kind} {'?' if each.amount is None else f'{each.amount:+,}'}" for each in fate.payments)
    return "; ".join((words, *amounts))

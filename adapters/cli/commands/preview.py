"""Shows what a corporate action would do."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Account, Db, Format, FormatOption, Output
from exdate.adapters.output.action_needs import need_lines
from exdate.adapters.output.text import wrapped
from exdate.application.queries.catalogue import Layout

if TYPE_CHECKING:
    from exdate.domain.close.effects import ActionEffects, PositionOutcome

LAYOUT = Layout("expiry right? old_price new_price old_size new_size terms", "{date}  {from_code} to {to_code}")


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
    set_: Annotated[
        list[str] | None, Option("--set", metavar="COLUMN=VALUE", help="Supply a column that a file lacks. Repeatable.")
    ] = None,
    account: Account = None,
    format: FormatOption = None,
    output: Output = None,
    db: Db = None,
) -> None:
    """Show what an action would do and which inputs it needs. Records nothing."""
    from exdate.adapters.files.supplied import parse_set
    from exdate.adapters.output.preview import preview_json
    from exdate.domain.close.effects import TermsRow

    supposed = {"close": close, "ex_price": ex_price, "vwap": vwap, "distributed_close": distributed_close}
    with console.ledger(db) as ledger:
        effects = ledger.preview(action, *prices or (), set=parse_set(set_), account=account, **supposed)
    chosen = console.chosen_format(format, output)
    if chosen == Format.table:
        console.show(_story(effects), output)
    elif chosen == Format.json:
        console.show([json.dumps(preview_json(effects), ensure_ascii=False, indent=2)], output)
    else:
        console.write("preview", TermsRow._fields, effects.terms, chosen, output)
    console.tell([*effects.notes, *effects.needs], effects.warnings)
    if effects.needs:
        console.say("To fill the blanks, suppose prices with --close, --ex-price or --vwap, or in a file.")


def _story(effects: "ActionEffects") -> Iterator[str]:
    from exdate.adapters.output.table import aligned, table_lines
    from exdate.domain.actions.timeline import steps_of
    from exdate.domain.close.effects import TermsRow

    action, progress, dates = effects.action, effects.progress, effects.dates
    yield f"{action.id}: {action.kind} of {action.underlying}, ex-date {action.ex_date}"
    yield wrapped(action.gives.english)
    yield "\nAfter the close of:"
    for date, _, step in steps_of(action, effects.calendar):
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
    if effects.also:
        others = " and ".join(each.id for each in effects.also)
        yield wrapped(f"Together with {others}, on the same eve: {effects.terms[-1].ratio or '?'}")
    if effects.inputs:
        yield "\nThe ledger still needs, for the close of:"
        yield from need_lines(effects.inputs)
    if effects.terms:
        yield "\nOld to new. An indicative future is adjusted from its last known price."
        yield from table_lines(TermsRow._fields, effects.terms, LAYOUT)
    accounts = len({position.account for position in effects.fates})
    yield f"\nAccounts affected: {accounts:,}"
    rows = [
        (position.account, position.series, position.long, position.short, _becomes(position))
        for position in effects.fates
    ]
    yield from aligned(rows, ("account", "series", "long", "short", "becomes")) if rows else ()


def _becomes(position: "PositionOutcome") -> str:
    if position.terms:
        words = f"{position.terms.to_code} at {position.terms.new_price or '?'}, size {position.terms.new_size or '?'}"
    else:
        words = (
            f"{position.outcome} on {position.date}"
            if position.date
            else f"suspended{f' as {position.via}' if position.via else ''}"
        )
    amounts = (f"{each.kind} {'?' if each.amount is None else f'{each.amount:+,}'}" for each in position.payments)
    return "; ".join((words, *amounts))

"""A preview, as text and as JSON."""

from collections.abc import Iterator

from exdate.adapters.output.action_needs import need_lines
from exdate.adapters.output.explanation import as_json
from exdate.adapters.output.table import aligned, table_lines
from exdate.adapters.output.text import wrapped
from exdate.application.queries.catalogue import Layout
from exdate.domain.actions.timeline import steps_of
from exdate.domain.close.effects import ActionEffects, PositionOutcome, TermsRow

LAYOUT = Layout("expiry right? old_price new_price old_size new_size terms", "{date}  {from_code} to {to_code}")


def preview_json(effects: ActionEffects) -> dict[str, object]:
    return {
        "timeline": as_json(steps_of(effects.action, effects.calendar)),
        "terms": as_json(effects.terms),
        "positions": as_json(effects.fates),
        "inputs": as_json(effects.inputs),
    }


def preview_lines(effects: ActionEffects) -> Iterator[str]:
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


def _becomes(position: PositionOutcome) -> str:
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

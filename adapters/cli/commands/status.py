"""Where the ledger stands, and what is due next."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from exdate.adapters.cli import console
from exdate.adapters.cli.options import AsOf, Db, Format, FormatOption, KnownAt, Output
from exdate.adapters.output.action_needs import need_lines
from exdate.adapters.output.text import wrapped

if TYPE_CHECKING:
    from exdate.application.queries.outlook import Outlook
    from exdate.application.queries.status import Status

MOST_NEEDS = 15


def status(
    as_of: AsOf = None, known_at: KnownAt = None, format: FormatOption = None, output: Output = None, db: Db = None
) -> None:
    """Where the ledger stands, and what is due next."""
    import json

    from exdate.adapters.output.explanation import as_json
    from exdate.application.queries.outlook import outlook
    from exdate.application.queries.status import status_of

    chosen = console.chosen_format(format, output)
    with console.ledger(db) as ledger, ledger.view(console.date_option("as_of", as_of), known_at) as view:
        now = status_of(view)
        if chosen == Format.table:
            console.show(_lines(ledger.database.name, now, outlook(view)), output)
        elif chosen == Format.json:
            console.show([json.dumps(as_json(now))], output)
        else:
            console.write("status", list(vars(now)), [now], chosen, output)


def _lines(name: str, now: "Status", ahead: "Outlook") -> Iterator[str]:
    yield f"Ledger          {name}"
    yield f"Closed through  {now.closed_through or 'no day yet'}"
    yield f"Events          {now.sequence}"
    yield f"Head hash       {now.hash}"
    for action in dict.fromkeys(ahead.suspended.values()):
        codes = ", ".join(code for code, by in ahead.suspended.items() if by == action)
        yield wrapped(f"Suspended       {codes} for {action}", hanging=" " * 16)
    if ahead.true_ups_pending:
        yield wrapped(f"True-up due     {', '.join(ahead.true_ups_pending)}", hanging=" " * 16)
    if ahead.steps:
        yield "\nCorporate actions, after the close of:"
        for date, action, step in ahead.steps:
            yield wrapped(f"{date or 'no date yet'}  {action}: {step}", "  ", " " * 12)
    for action in dict.fromkeys(need.action for need in ahead.inputs):
        yield f"\n{action} still needs, for the close of:"
        yield from need_lines(need for need in ahead.inputs if need.action == action)
    if ahead.next_day is None:
        yield "\nLoad trades or opening positions to begin."
    elif now.closed_through and ahead.next_day <= now.closed_through:
        yield f"\nThis is how things stood before {ahead.next_day}, which is closed."
    elif not ahead.needs:
        yield f"\nThe close of {ahead.next_day} lacks no input."
    else:
        yield f"\nBefore {ahead.next_day} can be closed:"
        yield from (wrapped(f"- {need}", "  ") for need in ahead.needs[:MOST_NEEDS])
        if len(ahead.needs) > MOST_NEEDS:
            yield f"  and {len(ahead.needs) - MOST_NEEDS:,} more, which `exdate close --dry-run` lists"

"""Closes business days."""

from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Actor, Db, FormatOption, Output
from exdate.adapters.cli.recording import Asker, Strict
from exdate.application.queries.catalogue import definition_of

if TYPE_CHECKING:
    from exdate.application.recording.results import ClosedDay


def close(
    through: Annotated[str, Option(metavar="DATE", help="The last business day to close.")],
    dry_run: Annotated[bool, Option("--dry-run", help="Show what would be posted, and write nothing.")] = False,
    strict: Strict = False,
    format: FormatOption = None,
    output: Output = None,
    actor: Actor = None,
    db: Db = None,
) -> None:
    """Close each open business day up to a date."""
    from exdate.application.recording.results import CloseRefused

    last = console.date_option("through", through) or through
    stopped, asker = None, Asker()
    with console.ledger(db, actor) as ledger:
        try:
            days = ledger.close(
                last,
                dry_run=dry_run,
                each=lambda day: _report_day(day, "Closed", asker),
                strict=strict,
                confirm=asker.confirm,
            )
        except CloseRefused as refused:
            days, stopped = list(refused.closed), refused
        if dry_run and days:
            for day in days:
                _report_day(day, "Would close", asker)
            rows = (row for day in days for row in day.cash)
            cash = definition_of("cash")
            console.write("cash", cash.row._fields, rows, format, output, cash.layout)
        if stopped:
            console.refuse(stopped)
            before = "Nothing was written" if dry_run or not days else "The days before it stay closed"
            console.say(f"{stopped.date} cannot be closed. {before}.")
            raise Exit(2)
        if not days:
            closed = ledger.status().closed_through
            why = f"the ledger is closed through {closed}" if closed else "no trade or opening position is that early"
            console.say(f"Nothing to close: {why}.")


def _report_day(day: "ClosedDay", verb: str, asker: Asker) -> None:
    from exdate.domain.numbers import counted

    console.say(f"{verb} {day.date}: {counted(day.postings, 'posting')}")
    for step in day.steps:
        console.say(f"  {step}")
    asker.tell((*day.earlier_doubts, *day.doubts), day.warnings)

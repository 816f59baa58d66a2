"""The report commands, which differ only in their options."""

import inspect
from collections.abc import Callable, Iterator
from typing import Annotated, Any

from typer import Exit, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Account, AsOf, Code, Db, FormatOption, KnownAt, Output
from exdate.domain.problems import Problem, Refused

OPTIONS: dict[str, Any] = {
    "as_of": AsOf,
    "known_at": KnownAt,
    "account": Account,
    "code": Code,
    "from_date": Annotated[str | None, Option("--from", metavar="DATE", help="Leave out the days before this one.")],
    "kind": Annotated[str | None, Option("--kind", metavar="KIND", help="One kind of cash or of event alone.")],
    "action": Annotated[str | None, Option(metavar="ID", help="One corporate action alone.")],
    "by": Annotated[
        str | None,
        Option(metavar="COLUMNS", help="Of account, code, series, kind, date, value_date. [default: account,code]"),
    ],
    "clearing_house": Annotated[bool, Option("--clearing-house", help="Show the other side of the postings too.")],
    "entitlement": Annotated[
        str | None, Option(metavar="VALUE", help="Suppose this entitlement, in HK$ a parent share.")
    ],
    "after": Annotated[int | None, Option(metavar="SEQUENCE", help="The events after this one.")],
    "format": FormatOption,
    "output": Output,
    "db": Db,
}

# The catalogue has the options too, but importing it would make `--help` wait for SQLAlchemy.
REPORTS = {
    "positions": ("Each account's open positions.", ()),
    "series": ("The listed series, with their sizes and status.", ()),
    "adjustments": ("The old-to-new table of each transfer and adjustment.", ("from_date", "action")),
    "cash": ("CCMS cash, posting by posting.", ("from_date", "kind", "clearing_house")),
    "balances": ("All cash up to the day, by account and code.", ("from_date", "kind", "clearing_house", "by")),
    "deliveries": ("Whole shares through CCASS.", ("from_date",)),
    "margin": ("Margin by group, with its parts and pending true-ups.", ("entitlement",)),
    "limits": ("Use of position limits, reportable positions and breaches.", ()),
    "events": ("The journal, one line an event.", ("from_date", "kind", "action", "after")),
}


class _Findings:
    """What sets the exit status, noted as the rows stream past."""

    def __init__(self) -> None:
        self.breaches = 0
        self.missing: dict[str, None] = {}

    def watch(self, name: str, rows: Iterator[Any]) -> Iterator[Any]:
        return map(self._note, rows) if name in ("margin", "limits") else rows

    def conclude(self) -> None:
        if self.missing:
            # A blank that a script added up as zero would understate the margin.
            raise Refused(Problem("margin_incomplete", f"some margin is blank; load {each}") for each in self.missing)
        if self.breaches:
            console.say(f"{self.breaches:,} {'breach' if self.breaches == 1 else 'breaches'} of a limit.")
            raise Exit(1)

    def _note(self, row: Any) -> Any:
        self.breaches += getattr(row, "status", None) == "breach"
        if missing := getattr(row, "missing", None):
            self.missing |= dict.fromkeys(missing.split("; "))
        return row


def command(name: str) -> Callable[..., None]:
    def run(format: Any, output: Any, db: str | None, **query: Any) -> None:
        for day in ("as_of", "from_date"):
            query[day] = console.date_option(day, query.get(day))
        with console.ledger(db) as ledger, ledger.report(name, **query) as report:
            findings = _Findings()
            console.write(name, report.columns, findings.watch(name, report.rows), format, output)
            console.tell(report.notes)
        findings.conclude()

    run.__name__, (run.__doc__, options) = name, REPORTS[name]
    run.__annotations__ = {
        option: OPTIONS[option]
        for option in ("as_of", "known_at", "account", "code", *options, "format", "output", "db")
    }
    parameters = (
        inspect.Parameter(
            option, inspect.Parameter.KEYWORD_ONLY, default=option != "clearing_house" and None, annotation=kind
        )
        for option, kind in run.__annotations__.items()
    )
    run.__signature__ = inspect.Signature(list(parameters))  # type: ignore[attr-defined]
    return run

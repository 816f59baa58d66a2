"""The report commands, which differ only in their options."""

import inspect
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Db, Format, FormatOption, Output
from exdate.application.queries.catalogue import definition_of, help_of
from exdate.domain.problems import Problem, Refused

TYPES = {"": bool, "SEQUENCE": int | None}  # by metavar; any other is text


def listing(name: str) -> Callable[[], None]:
    """Stands in `exdate --help`, where a report's options are not needed."""

    def run() -> None:
        raise AssertionError("main picks the whole command whenever it is named")

    run.__name__, run.__doc__ = name, help_of(name)
    return run


def command(name: str) -> Callable[..., None]:
    from exdate.application.queries.parameters import OPTIONS

    definition = definition_of(name)
    options = {each: OPTIONS[each] for each in ("as_of", "known_at", "account", "code", *definition.options)}

    def run(format: Format | None, output: Path | None, db: str | None, **query: Any) -> None:
        for day in (each for each, option in options.items() if option.metavar == "DATE"):
            query[day] = console.date_option(day, query[day])
        query["account"] = query["account"] or None
        with console.ledger(db) as ledger, ledger.report(name, **query) as report:
            findings = _Findings(definition.alarm.raised_by if definition.alarm else None, "missing" in report.columns)
            if output or not report.unseen or console.chosen_format(format, output) != Format.table:
                console.write(name, report.columns, findings.watch(report.rows), format, output, definition.layout)
            console.tell(report.notes)
        if findings.missing:
            # A blank that a script added up as zero would understate the margin.
            raise Refused(
                Problem("margin_incomplete", f"some {name if name == 'margin' else 'figure'} is blank; load {each}")
                for each in findings.missing
            )
        if definition.alarm and findings.alarms:
            console.say(
                f"{findings.alarms:,} {definition.alarm.one if findings.alarms == 1 else definition.alarm.many}."
            )
            raise Exit(1)

    flags: dict[str, Any] = {
        each: Annotated[
            list[str] | None if option.repeats else TYPES.get(option.metavar, str | None),
            Option(f"--{option.spelt or each}".replace("_", "-"), metavar=option.metavar or None, help=option.help),
        ]
        for each, option in options.items()
    }
    run.__name__, run.__doc__ = name, help_of(name)
    run.__annotations__ = flags | {"format": FormatOption, "output": Output, "db": Db}
    switches = {each: False for each, option in options.items() if not option.metavar}
    parameters = [
        inspect.Parameter(each, inspect.Parameter.KEYWORD_ONLY, default=switches.get(each), annotation=kind)
        for each, kind in run.__annotations__.items()
    ]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return run


class _Findings:
    """What sets the exit status, noted as the rows stream past."""

    def __init__(self, is_alarm: Callable[[Any], bool] | None, may_lack_inputs: bool) -> None:
        self._is_alarm, self._may_lack_inputs = is_alarm, may_lack_inputs
        self.alarms = 0
        self.missing: dict[str, None] = {}

    def watch(self, rows: Iterator[Any]) -> Iterator[Any]:
        return map(self._note, rows) if self._is_alarm or self._may_lack_inputs else rows

    def _note(self, row: Any) -> Any:
        self.alarms += bool(self._is_alarm and self._is_alarm(row))
        if self._may_lack_inputs and row.missing:
            self.missing |= dict.fromkeys(row.missing.split("; "))
        return row

"""What commands share: the ledger, data to standard output, and messages and progress to standard error."""

import datetime as dt
import os
import sys
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from exdate.adapters.cli.options import Format
from exdate.adapters.cli.terminal import ProgressLine, printable, silence, to_stderr
from exdate.adapters.output.text import wrapped
from exdate.application.queries.catalogue import Layout
from exdate.domain.problems import BadParameter, Refused

if TYPE_CHECKING:
    from exdate.adapters.python.ledger import Ledger
    from exdate.application.journal.database import Database

MOST_ALIKE = 100  # problems of one kind in one file

FLAGS = {"from_date": "--from", "id": "ID"}

given_before_command: dict[str, str] = {}  # `exdate --db X status`
opened: list["Database"] = []  # so that a command that is stopped can say whether it wrote

progress = ProgressLine()


def location(db: str | None) -> str:
    return db or given_before_command.get("db") or os.environ.get("EXDATE_DB") or "exdate.db"


def ledger(db: str | None, actor: str | None = None) -> "Ledger":
    from exdate.adapters.python.ledger import Ledger

    books = Ledger(location(db), actor=actor, progress=progress)
    opened.append(books.database)
    return books


def say(message: str) -> None:
    progress.clear()
    # A log keeps one message a line, for grep.
    to_stderr((wrapped(printable(message)) if sys.stderr.isatty() else printable(message)) + "\n")


def tell(notes: Iterable[str] = (), warnings: Iterable[str] = ()) -> None:
    for label, messages in (("note", notes), ("warning", warnings)):
        for message in messages:
            say(f"{label}: {message}")


def show(lines: Iterable[str], output: Path | None = None) -> None:
    with destination(output) as file:
        file.writelines(f"{line}\n".encode(errors="replace") for line in lines)


def refuse(refused: Refused) -> None:
    if isinstance(refused, BadParameter):
        say(f"error: {FLAGS.get(refused.parameter, '--' + refused.parameter.replace('_', '-'))}: {refused.cause}")
        return
    alike: Counter[tuple[str, str]] = Counter()
    for problem in refused.problems:
        alike[problem.place.file, problem.name] += 1
        if alike[problem.place.file, problem.name] <= MOST_ALIKE:
            say(f"error: {problem}")
    for (file, name), count in alike.items():
        if count > MOST_ALIKE:
            say(f"error: {file + ': ' if file else ''}and {count - MOST_ALIKE:,} more of the kind {name}")


def date_option(name: str, text: str | None) -> dt.date | None:
    """Takes a date in any form that a file may hold it."""
    if text is None:
        return None
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        from exdate.adapters.tables.cells.dates import parse_date
    try:
        return parse_date(text)
    except ValueError as error:
        raise BadParameter(name, str(error)) from None


def chosen_format(format: Format | None, output: Path | None) -> Format:
    ending = output.suffix[1:].lower() if output else ""
    chosen = format or Format(ending if ending in list(Format) else "table")
    if chosen == Format.xlsx and output is None and sys.stdout.isatty():
        raise BadParameter("output", "a workbook needs a file to go to")
    return chosen


def write(
    name: str,
    columns: Sequence[str],
    rows: Iterable[object],
    format: Format | None,
    output: Path | None,
    layout: Layout | None = None,
) -> None:
    from exdate.adapters.output.formats import write_rows

    chosen, rest = chosen_format(format, output), iter(rows)
    with destination(output) as file:
        write_rows(file, chosen.value, name, columns, rest, layout)
    deque(rest, maxlen=0)  # rows that nobody stayed to read still decide the exit status


@contextmanager
def destination(output: Path | None, whole: bool = False) -> Iterator[BinaryIO]:
    """A reader may leave early, as in `exdate cash | head`, unless only the `whole` is of any use."""
    from exdate.adapters.output.destination import replacing

    progress.clear()
    if output and str(output) != "-":
        progress(f"writing {output}")
        with replacing(output) as file:
            yield file
        return
    try:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    except OSError as error:
        silence(sys.stdout)
        if whole or not isinstance(error, BrokenPipeError):
            raise Refused.because("cannot_write", f"cannot write the output: {error.strerror}") from None

"""What to tell a user whose mending leaves a day unable to close."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

from exdate.domain.close.day import Day
from exdate.domain.inputs.rows import Sourced
from exdate.domain.problems import Problem


def with_ids(day: Day) -> Iterator[Problem]:
    """The day's problems, each with the id that `cancel` takes for its row. A trade's has it already."""
    given, wanted = day.inputs, {each.place._replace(column=None) for each in day.problems}
    rows: Iterable[Sourced[Any]] = chain(
        given.openings, given.sizes, given.prices, given.exercises, given.cover, given.transfers, given.net_downs
    )
    ids = {place: row.identity for row, place in rows if place in wanted} if wanted else {}
    for problem in day.problems:
        key = ids.get(problem.place._replace(column=None))
        if key and key not in problem.message.partition(": ")[0].split():
            shown = f'"{key}"' if " " in key else key
            problem = problem._replace(message=f"row {shown}: {problem.message}")
        yield problem


def each_input_once(problems: Iterable[Problem]) -> Iterator[Problem]:
    """One missing price stops every series that rests on it, on every later day."""
    asked: set[str] = set()
    for problem in problems:
        wanted = problem.message.partition("; load ")[2] if problem.waiting else ""
        # "its assignment" or "its own settlement price" is another input for each problem.
        if wanted not in asked or wanted.startswith("its "):
            yield problem
        if wanted:
            asked.add(wanted)


def is_earlier(problem: Problem, first: int) -> bool:
    """Whether its row was recorded before this commit, whose first event is `first`."""
    return 0 < problem.place.sequence < first


def how_to_mend(problems: Sequence[Problem], first: int, restate: bool) -> Iterator[Problem]:
    if restate and any(is_earlier(each, first) for each in problems):
        message = (
            "the rows above do not fit the restated books. Mend them in the same command: "
            "`load --restate --reason TEXT` takes the files of their right rows, and `--cancel ID` for each row or "
            "action to take back. To take back rows alone, `cancel --restate` takes several ids"
        )
        yield Problem("rows_stranded", message)

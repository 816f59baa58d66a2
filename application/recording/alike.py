"""Tells the rows of one file that the books refuse for one cause once, with a count."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from exdate.application.recording.stranded import is_earlier
from exdate.domain.problems import Problem

TOLD_APART = 3  # up to so many are each listed in full
LISTED = 10


def one_for_each_cause(problems: Iterable[Problem], first: int) -> Iterator[Problem]:
    """In the order of their first rows. Rows that need different remedies stay apart.

    So do rows recorded before the event `first`: they are in no file at hand, and each must be mended by its id.
    """
    problems = list(problems)
    causes: defaultdict[object, list[Problem]] = defaultdict(list)
    for problem in problems:
        if not is_earlier(problem, first):
            causes[_cause(problem)].append(problem)
    for problem in problems:
        alike = causes[_cause(problem)]
        if len(alike) <= TOLD_APART or problem.place.line is None or is_earlier(problem, first):
            yield problem
        elif problem is alike[0]:
            yield problem._replace(message=f"{problem.message} ({_count(alike)})")


def _cause(problem: Problem) -> object:
    file, line, column, _ = problem.place
    return file, line is None, column, problem.name, problem.message.rpartition("; ")[2]


def _count(alike: Sequence[Problem]) -> str:
    """With the word by which each other message first differs: its account, code or id."""
    first = alike[0].message.split()
    differing = (
        next((word for word, own in zip(each.message.split(), first, strict=False) if word != own), "")
        for each in alike
    )
    others = list(dict.fromkeys(word.rstrip(":;,") for word in differing if word))
    lines = _some([str(each.place.line) for each in alike])
    return f"{len(alike):,} rows: lines {lines}" + (f"; also {_some(others)}" if others else "")


def _some(items: Sequence[str]) -> str:
    return ", ".join(items[:LISTED]) + (", ..." if items[LISTED:] else "")

"""The problems and notes of one reading: one for each cause, and capped for each file."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from exdate.adapters.files import limits
from exdate.domain.inputs.table import BadValue
from exdate.domain.problems import Place, Problem

LISTED = 10  # lines or values, in one message


@dataclass
class _Cause:
    """The first problem of its kind, and the rows that have it too."""

    first: Problem
    rows: int = 0
    lines: list[int] = field(default_factory=list)
    cells: dict[str, None] = field(default_factory=dict)

    @property
    def problem(self) -> Problem:
        if self.rows < 2:
            return self.first
        others = f"; also {listed([quoted(cell) for cell in self.cells][1:])}" if len(self.cells) > 1 else ""
        count = f"({self.rows:,} rows: {lines_text(self.lines, self.rows)}{others})"
        return self.first._replace(message=f"{self.first.message} {count}")


class Findings:
    def __init__(self) -> None:
        self.broken = False
        self._causes: list[_Cause] = []
        self._by_key: dict[tuple[str, str | None, str, str], _Cause] = {}
        self._notes: list[str] = []
        self._problem_counts: Counter[str] = Counter()
        self._note_counts: Counter[str] = Counter()

    def refuse(self, problems: Iterable[Problem], *, breaks: bool) -> None:
        for problem in problems:
            self.broken |= breaks
            self._add(_Cause(problem))

    def refuse_row(self, fault: BadValue, place: Place, *, breaks: bool) -> None:
        """The faults of a column that have one remedy are told once, with a count."""
        self.broken |= breaks
        key = place.file, place.column, fault.name, fault.remedy
        if key not in self._by_key:
            self._by_key[key] = self._add(_Cause(Problem(fault.name, str(fault), place)))
        cause, line = self._by_key[key], place.line or 0
        if cause.lines[-1:] != [line]:
            cause.rows += 1
            cause.lines[LISTED:] = [line]
        if fault.cell and len(cause.cells) <= LISTED + 1:
            cause.cells[fault.cell] = None

    def _add(self, cause: _Cause) -> _Cause:
        self._problem_counts[cause.first.place.file] += 1
        if self._problem_counts[cause.first.place.file] <= limits.PROBLEMS_A_FILE:
            self._causes.append(cause)
        return cause

    def note(self, place: Place, text: str) -> None:
        """Of something skipped. Past a few in one file, these are only counted."""
        self._note_counts[place.file] += 1
        if self._note_counts[place.file] <= limits.NOTES_A_FILE:
            self.tell(place, text)

    def tell(self, place: Place, text: str) -> None:
        """A note on how a whole table was read, which no number of others may crowd out."""
        self._notes.append(f"{place}: {text}")

    @property
    def problems(self) -> list[Problem]:
        return [cause.problem for cause in self._causes] + [
            Problem("more_problems", f"and {more:,} more; mend those above and run again", Place(file))
            for file, count in self._problem_counts.items()
            if (more := count - limits.PROBLEMS_A_FILE) > 0
        ]

    @property
    def notes(self) -> list[str]:
        return self._notes + [
            f"{file}: and {more:,} more rows skipped"
            for file, count in self._note_counts.items()
            if (more := count - limits.NOTES_A_FILE) > 0
        ]


def quoted(text: str) -> str:
    """A user's text, short and with no control character, for a message."""
    return repr(text if len(text) <= 40 else text[:40] + "...")


def listed(items: Sequence[object], count: int = 0) -> str:
    """The first few of `count` items."""
    return ", ".join(map(str, items[:LISTED])) + (", ..." if max(count, len(items)) > LISTED else "")


def lines_text(lines: Sequence[int], count: int = 0) -> str:
    return f"{'lines' if max(count, len(lines)) > 1 else 'line'} {listed(lines, count)}"


def suggestion(word: str, known: Iterable[str]) -> str:
    choices = list(known)
    close = get_close_matches(word.lower()[:100], choices, n=1)
    return f"did you mean {close[0]}?" if close else f"use one of {', '.join(choices)}"

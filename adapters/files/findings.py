"""The problems and notes of one reading, capped for each file."""

from collections import Counter
from collections.abc import Iterable
from difflib import get_close_matches

from exdate.adapters.files import limits
from exdate.domain.problems import Place, Problem


class Findings:
    def __init__(self) -> None:
        self.broken = False
        self._problems: list[Problem] = []
        self._notes: list[str] = []
        self._problem_counts: Counter[str] = Counter()
        self._note_counts: Counter[str] = Counter()

    def refuse(self, problems: Iterable[Problem], *, breaks: bool) -> None:
        for problem in problems:
            self.broken |= breaks
            self._problem_counts[problem.place.file] += 1
            if self._problem_counts[problem.place.file] <= limits.PROBLEMS_A_FILE:
                self._problems.append(problem)

    def note(self, place: Place, text: str) -> None:
        self._note_counts[place.file] += 1
        if self._note_counts[place.file] <= limits.NOTES_A_FILE:
            self._notes.append(f"{place}: {text}")

    @property
    def problems(self) -> list[Problem]:
        return self._problems + [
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


def suggestion(word: str, known: Iterable[str]) -> str:
    choices = list(known)
    close = get_close_matches(word.lower()[:100], choices, n=1)
    return f"did you mean {close[0]}?" if close else f"use one of {', '.join(choices)}"

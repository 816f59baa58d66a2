"""The files behind the paths that a user gives."""

import os
import re
from collections.abc import Iterator

from exdate.adapters.files import limits
from exdate.adapters.files.findings import Findings
from exdate.domain.problems import Place, Problem, Refused

_HIDDEN = re.compile(r"\..*|~\$.*|.*~|__MACOSX|Thumbs\.db|desktop\.ini", re.DOTALL)
_PROSE = re.compile(r"(readme|licen[cs]e)(\.txt)?|.*\.(md|rst)", re.IGNORECASE)  # its examples are not data
_DATA = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".zip", ".lis")


def label_of(path: str) -> str:
    """The path as given, but fit to print and to store."""
    return re.sub(r"[\x00-\x1f\x7f\ud800-\udfff]", "\ufffd", path)


def passed_over(name: str) -> str | None:
    """Why a file in a folder or a zip is not opened."""
    return "hidden" if _HIDDEN.fullmatch(name) else "a document" if _PROSE.fullmatch(name) else None


def claims_to_be_data(name: str) -> bool:
    """Content tells the kind. The name only tells whether a file with none is an accident."""
    return name.lower().endswith(_DATA)


def files_in(folder: str, findings: Findings, visited: set[str]) -> Iterator[str]:
    """In sorted order. `visited` keeps links from leading in a circle."""
    if os.path.realpath(folder) in visited:
        return
    visited.add(os.path.realpath(folder))
    try:
        names = sorted(os.listdir(folder))
    except OSError as error:
        findings.refuse([_unreadable(folder, error)], breaks=True)
        return
    for name in names:
        path = os.path.join(folder, name)
        if why := passed_over(name):
            findings.note(Place(label_of(path)), f"skipped: {why}")
        elif os.path.isdir(path):
            yield from files_in(path, findings, visited)
        elif os.path.exists(path) and not os.path.isfile(path):  # a pipe would never end
            findings.note(Place(label_of(path)), "skipped: not a regular file")
        else:
            yield path


def read_file(path: str, only: int | None = None) -> bytes:
    try:
        with open(path, "rb") as file:
            if only:
                return file.read(only)
            check_size(label_of(path), os.fstat(file.fileno()).st_size)
            data = file.read() if os.path.isfile(path) else file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise Refused([_unreadable(path, error)]) from None
    check_size(label_of(path), len(data))
    return data


def check_size(file: str, size: int) -> None:
    if size > limits.FILE_BYTES:
        raise limits.too_large(f"the file is over {limits.FILE_BYTES // limits.MB} MB; split it", Place(file))


def _unreadable(path: str, error: Exception) -> Problem:
    place = Place(label_of(path))
    if isinstance(error, FileNotFoundError):
        return Problem("no_such_file", "there is no such file or folder; check the path", place)
    cause = getattr(error, "strerror", None) or error
    return Problem("unreadable_file", f"it cannot be read ({cause}); check the path and its permissions", place)

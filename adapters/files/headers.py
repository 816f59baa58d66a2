"""Finds a table's header, and tells its kind from it."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import islice
from typing import NamedTuple

from exdate.adapters.files import limits
from exdate.adapters.files.findings import Skipped, quoted
from exdate.adapters.files.grid import Grid
from exdate.adapters.files.kinds import COLUMN_NAMES, SERIES_PARTS, Kind
from exdate.adapters.files.mapping import Mapping
from exdate.adapters.files.toml_files import printable
from exdate.adapters.files.vocabulary import names_of, readings, word
from exdate.domain.problems import Place, Problem, Refused

MAPPED, FIRM, LOOSE = range(3)  # how sure a header's name is

# An account or a series says more about a table's kind than a date or a price does.
_WEIGHTS = {"account": 2.0, "series": 1.5}


class Header(NamedTuple):
    kind: Kind
    line: int
    cells: list[str]  # up to the last that has a name
    found: dict[str, list[int]]  # for each of our columns, the cells that name it
    constants: dict[str, str]
    missing: list[str]
    score: float

    @property
    def indexes(self) -> dict[str, int]:
        return {column: indexes[0] for column, indexes in self.found.items()}

    @property
    def unread(self) -> list[str]:
        used = self.indexes.values()
        return [cell for index, cell in enumerate(self.cells) if index not in used]

    def title(self, column: str | None) -> str | None:
        """Our column as the file calls it."""
        for name in _STAND_INS.get(column or "", (column,)):
            if name in self.found:
                return printable(" ".join(self.cells[self.found[name][0]].split()))
        return column


_STAND_INS = {
    "series": ("series", "code"),
    "strike": ("strike", "old_price", "series"),
    "expiry": ("expiry", "series"),
    "amount": ("amount", "debit"),
}


def find_header(grid: Grid, kinds: Sequence[Kind], mapping: Mapping) -> Header:
    """Raises Refused for a table of no known kind, and Skipped for what is no table."""
    if mapping.kind:
        # Position statements and opening positions are one table under two names.
        kinds = [
            kind
            for kind in kinds
            if kind.name == mapping.kind or ("position" in kind.name and "position" in mapping.kind)
        ]
    known_words = mapping.known_words
    head = list(islice(grid.rows(), limits.TITLE_ROWS + 1))
    nearest: Header | None = None
    for line, row in head:
        named = sum(not known_words.isdisjoint(readings(cell)) for cell in row)
        if not named or (nearest and named < 2):
            continue
        cells = row[: max(index for index, cell in enumerate(row) if cell) + 1]
        best = max((_fit(kind, line, cells, mapping) for kind in kinds), key=lambda fit: (fit.score, not fit.missing))
        if not best.missing and len(best.found) > 1:
            return best
        if len(best.found) > 1 and (nearest is None or len(best.found) > len(nearest.found)):
            nearest = best
    if nearest:
        raise _incomplete(grid.file, nearest)
    filled = [(line, row) for line, row in head if sum(map(bool, row)) > 2]
    if sum(any(cell[:1].isdigit() for cell in row) for _, row in filled) > len(head) / 2:
        cause = "no row names the columns of a known table; add a header, or name these columns in a mapping file"
        raise Refused.because("unknown_table", cause, Place(grid.file, filled[0][0]))
    raise Skipped("no known table" if head else "empty")


def _claims(column: str, cells: list[str], mapping: Mapping) -> Iterator[tuple[int, int]]:
    firm, loose = names_of(column)
    spoken_for = {word(header) for header in (*mapping.columns.values(), *mapping.ignore)}
    for index, cell in enumerate(cells):
        if word(cell) in spoken_for:
            if column in mapping.columns and word(cell) == word(mapping.columns[column]):
                yield MAPPED, index
        elif not firm.isdisjoint(readings(cell)):
            yield FIRM, index
        elif not loose.isdisjoint(readings(cell)) and column not in mapping.constants:
            yield LOOSE, index


def _fit(kind: Kind, line: int, cells: list[str], mapping: Mapping) -> Header:
    claims = {column: list(_claims(column, cells, mapping)) for column in kind.parsers}
    taken = {index for made in claims.values() for rank, index in made if rank < LOOSE}
    found, ranks = {}, {}
    for column, made in claims.items():
        if made := [(rank, index) for rank, index in made if rank < LOOSE or index not in taken]:
            ranks[column] = min(made)[0]
            found[column] = [index for rank, index in made if rank == ranks[column]]
    constants = {column: value for column, value in mapping.constants.items() if column in claims.keys() - found.keys()}
    given = found.keys() | constants.keys()
    missing = [column for column in kind.required if column not in given]
    if "series" in kind.required:
        lacking = [part for part in ("code", "expiry") if part not in given]
        by_name = "series" in given and bool(lacking)
        for column in SERIES_PARTS if by_name else ["series"]:
            found.pop(column, None)
            constants.pop(column, None)
        missing = [column for column in missing if column != "series"]
        missing += [] if by_name else ["series (or code and expiry)"] if len(lacking) == 2 else lacking
    if "amount" in found:
        found = {column: indexes for column, indexes in found.items() if column not in ("debit", "credit")}
    elif len(sides := {"debit", "credit"} - given) == 1:
        missing += sides
    if kind.one_of and given.isdisjoint(kind.one_of):
        missing.append(" or ".join(kind.one_of))

    score = sum(_WEIGHTS.get(column, 1) for column in kind.required if column in given or column == "series")
    score += 0.25 * len(kind.optional.keys() & found.keys()) + 0.75 * (not given.isdisjoint(kind.one_of))
    score -= 0.5 * sum(ranks[column] == LOOSE for column in found if column in kind.required)
    score -= sum(2.5 if column.startswith("series") else 1 for column in missing)
    if not mapping.kind:
        foreign = [column for column in kind.never if any(rank < LOOSE for rank, _ in _claims(column, cells, mapping))]
        score -= 100 * len(foreign)
    return Header(kind, line, cells, found, constants, missing, score)


def _incomplete(file: str, header: Header) -> Refused:
    unread = [quoted(cell) for cell in header.unread if cell][:10]
    cause = (
        f"the table is nearest to {header.kind.name}, but lacks {', '.join(header.missing)}"
        + (f" (it has {', '.join(unread)})" if unread else "")
        + "; add or rename the columns, or name them in a mapping file"
    )
    return Refused.because("unknown_table", cause, Place(file, header.line, header.missing[0].split()[0]))


def header_problems(file: str, header: Header, mapping: Mapping) -> Iterator[Problem]:
    """Columns that could be read in two ways, or that would be lost to a slip of the pen."""
    for column, (first, *others) in header.found.items():
        if others:
            cause = f"{quoted(header.cells[first])} and {quoted(header.cells[others[0]])} both give {column}"
            advice = "remove one, or choose in a mapping file"
            yield Problem("duplicate_column", f"{cause}; {advice}", Place(file, header.line, header.title(column)))
    absent = {word(column): column for column in header.kind.parsers if column not in header.found}
    harmless = mapping.known_words.union(map(word, (*mapping.ignore, *COLUMN_NAMES)))
    for cell in header.unread:
        if word(cell) not in harmless and (close := get_close_matches(word(cell), absent, n=1, cutoff=0.8)):
            cause = f"{quoted(cell)} is not a column of {header.kind.name}; did you mean {absent[close[0]]}?"
            advice = "If not, rename it or list it under ignore in a mapping file"
            yield Problem("unknown_column", f"{cause} {advice}", Place(file, header.line, printable(cell)))

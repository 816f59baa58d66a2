"""Finds a table's header, and tells its kind from it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from difflib import get_close_matches
from itertools import islice
from typing import NamedTuple

from exdate.adapters.files import limits
from exdate.adapters.files.findings import quoted
from exdate.adapters.files.toml_files import printable
from exdate.adapters.tables.formats.grid import Grid
from exdate.adapters.tables.kinds import COLUMN_NAMES, SERIES_PARTS, Kind
from exdate.adapters.tables.mapping import Mapping
from exdate.adapters.tables.vocabulary import names_of, readings, word
from exdate.domain.inputs.table import Skipped
from exdate.domain.problems import Place, Problem, Refused

SURE, LOOSE = range(2)  # of a header's name
_ANY_SERIES = "series (or code and expiry)"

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
        named = ("position statement", "opening positions") if "position" in mapping.kind else (mapping.kind,)
        kinds = [kind for kind in kinds if kind.name in named]
    known_words = mapping.known_words
    head = list(islice(grid.rows(), limits.TITLE_ROWS + 1))
    nearest: Header | None = None
    doubtful: Header | None = None
    for line, row in head:
        if all(known_words.isdisjoint(readings(cell)) for cell in row):
            continue
        best = max(map(_Names(line, row, mapping).fit, kinds), key=lambda fit: (fit.score, not fit.missing))
        if len(best.found) <= (len(doubtful.found) if doubtful else 1):
            continue
        if best.missing:
            nearest = best if nearest is None or len(best.found) > len(nearest.found) else nearest
        elif len(best.found) > len(best.unread):
            return best
        else:  # perhaps a title: `Account, C1001, Type, house`
            doubtful = best
    if doubtful and not (nearest and len(nearest.found) > len(doubtful.found)):
        return doubtful
    if nearest:
        raise _incomplete(grid.file, nearest)
    filled = [(line, row) for line, row in head if sum(map(bool, row)) > 2]
    if sum(any(cell[:1].isdigit() for cell in row) for _, row in filled) > len(head) / 2:
        cause = "no row names the columns of a known table; add a header, or name these columns in a mapping file"
        raise Refused.because("unknown_table", cause, Place(grid.file, filled[0][0]))
    raise Skipped("no known table (a mapping file can name its columns)" if head else "empty")


class _Names:
    """What the cells of one row may name."""

    def __init__(self, line: int, row: list[str], mapping: Mapping) -> None:
        self._line, self._mapping = line, mapping
        self._cells = row[: max(index for index, cell in enumerate(row) if cell) + 1]
        self._theirs: dict[str, list[int]] = defaultdict(list)  # the cells that the mapping speaks of, by word
        self._free: dict[str, list[int]] = defaultdict(list)
        spoken_for = set(map(word, (*mapping.columns.values(), *mapping.ignore)))
        for index, cell in enumerate(self._cells):
            if word(cell) in spoken_for:
                self._theirs[word(cell)].append(index)
            else:
                for reading in readings(cell):
                    self._free[reading].append(index)

    def fit(self, kind: Kind) -> Header:
        ranked = self._ranked(kind)
        given = ranked.keys() | (self._mapping.constants.keys() & kind.parsers.keys())
        given -= _redundant(kind, given)
        found = {column: indexes for column, (_, indexes) in ranked.items() if column in given}
        constants = {column: self._mapping.constants[column] for column in given - found.keys()}
        missing = _missing(kind, given)

        score = sum(_WEIGHTS.get(column, 1) for column in kind.required if column in given or column == "series")
        score += 0.25 * len(kind.optional.keys() & found.keys()) + 0.75 * (not given.isdisjoint(kind.one_of))
        score -= 0.5 * sum(ranked[column][0] == LOOSE for column in found if column in kind.required)
        score -= sum(1 + _WEIGHTS["series"] if column == _ANY_SERIES else 1 for column in missing)
        if any(self._called(names_of(column)[0]) for column in kind.never):
            score -= 100
        return Header(kind, self._line, self._cells, found, constants, missing, score)

    def _called(self, names: Set[str]) -> list[int]:
        return sorted({index for name in names for index in self._free.get(name, ())})

    def _ranked(self, kind: Kind) -> dict[str, tuple[int, list[int]]]:
        """For each column, the cells that name it most surely."""
        ranked, columns = {}, self._mapping.columns
        for column in kind.parsers:
            mapped = self._theirs.get(word(columns[column])) if column in columns else None
            if indexes := mapped or self._called(names_of(column)[0]):
                ranked[column] = SURE, indexes
        taken = {index for _, indexes in ranked.values() for index in indexes}
        for column in kind.parsers:
            if column not in ranked and column not in self._mapping.constants:
                names = names_of(column)[1] | names_of(kind.borrows.get(column, column))[0]
                if indexes := [index for index in self._called(names) if index not in taken]:
                    ranked[column] = LOOSE, indexes
        return ranked


def _redundant(kind: Kind, given: Set[str]) -> Set[str]:
    """A table may give a series, or an amount, in two ways. One is read."""
    if "series" in kind.required and "series" in given:
        return {"series"} if given >= {"code", "expiry"} else SERIES_PARTS.keys()
    return {"debit", "credit"} if "amount" in given else set()


def _missing(kind: Kind, given: Set[str]) -> list[str]:
    missing = [column for column in kind.required if column not in given and column != "series"]
    if "series" in kind.required and "series" not in given:
        parts = [part for part in ("code", "expiry") if part not in given]
        missing += [_ANY_SERIES] if len(parts) == 2 else parts
    if kind.one_of and given.isdisjoint(kind.one_of):
        missing.append(" or ".join(kind.one_of))
    if len(sides := {"debit", "credit"} - given) == 1:
        missing += sides
    return missing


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

"""Finds a table's header, and tells its kind from it."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import islice

from exdate.adapters.files import limits
from exdate.adapters.files.findings import quoted
from exdate.adapters.files.toml_files import printable
from exdate.adapters.tables.cells.parsers import Number
from exdate.adapters.tables.fitting import Candidate
from exdate.adapters.tables.formats.grid import Grid
from exdate.adapters.tables.header import Header, Rank
from exdate.adapters.tables.kinds import COLUMN_NAMES, Kind
from exdate.adapters.tables.mapping import Mapping, to_read
from exdate.adapters.tables.meaning.header_units import unit_fault
from exdate.adapters.tables.meaning.titles import FILL, Title
from exdate.adapters.tables.meaning.units import counts_shares
from exdate.adapters.tables.vocabulary import folded, readings, word
from exdate.domain.inputs.table import Skipped
from exdate.domain.problems import Place, Problem, Refused

SAMPLE_ROWS = 100  # below a header, which help to tell its columns
# No one value is right for every row of these.
_ROWS_OWN = ("price", "quantity", "position", "long", "short", "settlement_price", "close", "amount", "cash_entry")


def find_header(grid: Grid, kinds: Sequence[Kind], mapping: Mapping) -> Header:
    """Raises Refused for a table of no known kind, and Skipped for what is no table."""
    if mapping.kind:
        # Position statements and opening positions are one table under two names.
        named = ("position statement", "opening positions") if "position" in mapping.kind else (mapping.kind,)
        kinds = [kind for kind in kinds if kind.name in named]
    known_words = mapping.known_words
    rows = list(islice(grid.rows(), limits.TITLE_ROWS + 1 + SAMPLE_ROWS))
    head = rows[: limits.TITLE_ROWS + 1]
    nearest: Header | None = None
    doubtful: Header | None = None
    for n, (line, row) in enumerate(head, 1):
        named_cells = sum(not known_words.isdisjoint(readings(cell)) for cell in row)
        if not kinds or named_cells <= (len(doubtful.found) // 2 if doubtful else 0):
            continue
        best = _best(Candidate(line, row, [below for _, below in rows[n : n + SAMPLE_ROWS]], mapping), kinds, mapping)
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
        raise incomplete(grid.file, nearest)
    filled = [(line, row) for line, row in head if sum(map(bool, row)) > 2]
    if sum(any(cell[:1].isdigit() for cell in row) for _, row in filled) > len(head) / 2:
        cause = "no row names the columns of a known table; add a header, or name these columns in a mapping file"
        raise Refused.because("unknown_table", cause, Place(grid.file, filled[0][0]))
    raise Skipped("no known table (a mapping file can name its columns)" if head else "empty")


def _best(candidate: Candidate, kinds: Sequence[Kind], mapping: Mapping) -> Header:
    def best(among: Sequence[Kind], constants: dict[str, str]) -> Header:
        fits = (candidate.fit(kind, constants) for kind in among)
        return max(fits, key=lambda fit: (fit.score, not fit.missing))

    # Most headers are our own, and need no ranking among all the kinds.
    exact = [kind for kind in kinds if kind.parsers.keys() >= set(candidate.cells)] if not mapping.document else []
    if exact and not mapping.constants and not (own := best(exact, {})).missing and not own.unread and own.score > 0:
        return own
    helped = best(kinds, mapping.constants)
    if helped.constants:
        # A constant that is meant for another file must not turn a whole table into another kind.
        alone = best(kinds, {})
        if not alone.missing and len(alone.found) >= len(helped.found):
            return best([kind for kind in kinds if kind.table is alone.kind.table], mapping.constants)
    return helped


def incomplete(file: str, header: Header, remedy: str = "") -> Refused:
    unread = [cell for cell in header.unread.values() if cell][:10]
    choices = header.missing[0].split()
    column = "close" if "close" in choices else choices[0]
    for cell in header.unread.values():
        named = word(re.sub(r"\(.*", "", folded(cell)))
        if any(named in names for names in header.kind.names(column)) and (fault := unit_fault(cell)):
            return Refused.because("unclear_column", fault, Place(file, header.line, printable(cell)))
    remedies = [f"name it in a mapping file with {to_read(column, 'its header')}"] if unread else []
    if remedy or column not in _ROWS_OWN:
        remedies.append(remedy or f"give one value for all rows with --set {column}=VALUE")
    cause = (
        f"the table is nearest to {header.kind.name}, but lacks {', '.join(header.missing)}"
        + (f" (of other columns it has {', '.join(map(quoted, unread))})" if unread else "")
        + f"; {', or '.join(['add the column', *remedies])}"
    )
    return Refused.because("unknown_table", cause, Place(file, header.line, column))


def _may_be_trades(header: Header) -> bool:
    is_priced = header.kind.name == "opening positions" and header.ranks.get("price", Rank.MAPPED) is not Rank.MAPPED
    return is_priced and Title(header.title("price") or "").has(FILL)


def header_problems(file: str, header: Header, mapping: Mapping) -> Iterator[Problem]:
    """Columns that could be read in two ways, or that would be lost to a slip of the pen."""
    for column, (first, *others) in header.found.items():
        for other in others:
            if any(row[first] != row[other] for row in header.sample):
                cause = f"{quoted(header.cells[first])} and {quoted(header.cells[other])} both give {column}"
                advice = "remove or rename one"
                if word(header.cells[first]) != word(header.cells[other]):
                    advice = f"choose one in a mapping file, as with {to_read(column, header.cells[other])}"
                yield Problem("duplicate_column", f"{cause}; {advice}", Place(file, header.line, header.title(column)))
                break
    for column, index in header.indexes.items():
        if isinstance(header.kind.parsers[column], Number) and (fault := unit_fault(header.cells[index])):
            yield Problem("unclear_column", fault, Place(file, header.line, header.title(column)))
    if _may_be_trades(header):
        title, sides = header.title("price") or "", (header.title("long") or "", header.title("short") or "")
        cause = f"{quoted(title)} is the price of a trade, but a position is carried at its last settlement price"
        advice = f"if it is that price, put {to_read('price', title)} in a mapping file"
        if "short" in header.found:
            advice += f". If the rows are trades, put {to_read('bought', sides[0])}, and {to_read('sold', sides[1])}"
        yield Problem("unclear_column", f"{cause}; {advice}", Place(file, header.line, title))
    if counts_shares(header):
        title = header.title("quantity") or ""
        advice = f"give contracts, or if these are contracts, put {to_read('quantity', title)} in a mapping file"
        cause = f"{quoted(title)} counts shares, and a quantity here is one of contracts; {advice}"
        yield Problem("unclear_column", cause, Place(file, header.line, title))
    absent = {word(column): column for column in header.kind.parsers if column not in header.found and column != "id"}
    harmless = mapping.known_words.union(map(word, (*mapping.ignore, *COLUMN_NAMES)))
    for cell in header.unread.values():
        if word(cell) not in harmless and (close := get_close_matches(word(cell), absent, n=1, cutoff=0.8)):
            cause = f"{quoted(cell)} is not a column of {header.kind.name}; did you mean {absent[close[0]]}?"
            advice = "If not, rename it or list it under ignore in a mapping file"
            yield Problem("unknown_column", f"{cause} {advice}", Place(file, header.line, printable(cell)))

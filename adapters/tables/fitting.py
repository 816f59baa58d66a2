"""How well one row names the columns of a kind, judged by its words and by the cells below it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence, Set
from functools import cached_property

from exdate.adapters.tables import shapes
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells.series_names import from_name
from exdate.adapters.tables.footer_words import says_total
from exdate.adapters.tables.header import Header, Rank
from exdate.adapters.tables.kinds import COLUMN_NAMES, SERIES_PARTS, Kind
from exdate.adapters.tables.mapping import Mapping
from exdate.adapters.tables.meaning import titles
from exdate.adapters.tables.meaning.titles import Title
from exdate.adapters.tables.meaning.words import PRODUCT_WORDS
from exdate.adapters.tables.names import STAMPS
from exdate.adapters.tables.vocabulary import names_of, readings, word, words_of

ANY_SERIES = "series (or code and expiry)"

# An account or a series says more about a table's kind than a date or a price does. A position is two columns in one.
_WEIGHTS = {"account": 2.0, "series": 1.5, "position": 2.0}
_ANY_DAY = dt.date(2025, 1, 1)  # to tell whether a name is a series at all
_LONGEST_CLASS = 4  # beside an expiry, a code such as ABH2 is no series
_OUR_NAMES = frozenset(map(word, (*COLUMN_NAMES, "日期")))
_STAMPS = words_of(STAMPS)


class Candidate:
    """A row that may be the header."""

    def __init__(self, line: int, row: list[str], below: Sequence[list[str]], mapping: Mapping) -> None:
        self._line, self._below, self._mapping = line, below, mapping
        self.cells = row[: max(index for index, cell in enumerate(row) if cell) + 1]
        self._all: dict[str, list[int]] = defaultdict(list)  # by word
        self._free: dict[str, list[int]] = defaultdict(list)  # those that the mapping does not speak of
        spoken_for = set(map(word, (*mapping.columns.values(), *mapping.ignore)))
        for index, cell in enumerate(self.cells):
            self._all[word(cell)].append(index)
            if word(cell) not in spoken_for:
                for reading in readings(cell):
                    self._free[reading].append(index)

    @cached_property
    def _sample(self) -> list[list[str]]:
        width = len(self.cells)
        rows = [(row + [""] * width)[:width] for row in self._below]
        most = max((sum(map(bool, row)) for row in rows), default=0)
        full = (row for row in rows if sum(map(bool, row)) * 2 > most and row != self.cells)
        return [row for row in full if not says_total(next(filter(None, row)))]

    @cached_property
    def _titles(self) -> list[Title]:
        return list(map(Title, self.cells))

    def fit(self, kind: Kind, constants: dict[str, str]) -> Header:
        ranked = self._ranked(kind)
        if "series" in kind.required and "code" in ranked and {"series", "expiry"}.isdisjoint(constants):
            at = ranked["code"][1][0]
            is_bare = "expiry" not in ranked or all(len(cell) > _LONGEST_CLASS for cell in self._column(at))
            if "series" not in ranked and is_bare and self._names_series(kind, at):
                ranked["series"] = ranked.pop("code")
        built = {"id"} if "id" in kind.required and self._builds_ids(ranked.keys() | constants.keys()) else set()
        given = ranked.keys() | (constants.keys() & kind.parsers.keys()) | built
        given -= self._redundant(kind, given, ranked)
        found = {column: indexes for column, (_, indexes) in ranked.items() if column in given - built}
        ranks = {column: ranked[column][0] for column in found} | dict.fromkeys(built, Rank.MAPPED)
        used = {column: constants[column] for column in given - ranks.keys()}
        missing = _missing(kind, given)

        score = sum(_WEIGHTS.get(column, 1) for column in kind.required if column in given or column == "series")
        score += 0.25 * len(kind.optional.keys() & found.keys()) + 0.75 * (not given.isdisjoint(kind.table.one_of))
        score -= 0.5 * sum(ranks[column] >= Rank.LOOSE for column in found if column in kind.required)
        score -= sum(1 + _WEIGHTS["series"] if column == ANY_SERIES else 1 for column in missing)
        if any(self._called(names_of(column).firm) for column in kind.never):
            score -= 100
        is_sideless = "long" in kind.table.required and "side" not in kind.borrows.values()
        if missing and is_sideless and self._called(names_of("side").firm):
            score -= 3  # what lacks a column and has a side is nearer to trades
        if "side" in found and "id" not in found and self._holds(shapes.long_short_alone, found["side"][0]) > 1:
            score -= 2  # long and short are a position's words
        sample, own_id = self._sample if found else (), ranked["id"][1][0] if built and "id" in ranked else None
        return Header(kind, self._line, self.cells, found, ranks, used, missing, score, sample, own_id)

    def _builds_ids(self, ours: Set[str]) -> bool:
        parts = self._mapping.id_parts
        return bool(parts) and all(word(part) in self._all or part in ours for part in parts)

    def _called(self, names: Set[str]) -> list[int]:
        return sorted({index for name in self._free.keys() & names for index in self._free[name]})

    def _ranked(self, kind: Kind) -> dict[str, tuple[Rank, list[int]]]:
        """For each column, the cells that name it most surely."""
        ranked: dict[str, tuple[Rank, list[int]]] = {}
        mapping, parsers = self._mapping, kind.parsers
        fixed = mapping.constants.keys() - mapping.supplied.keys()  # a mapping's constant wins over a loose name
        for column in parsers:
            names = kind.names(column)
            fills = [] if column in fixed else [i for i in self._called(names.fill) if self._has_figures(i)]
            if column in mapping.columns and (mapped := self._all.get(word(mapping.columns[column]))):
                ranked[column] = Rank.MAPPED, mapped
            elif fills:
                ranked[column] = Rank.FILL, fills
            # `Position` may also head Long and Short.
            elif firm := [i for i in self._called(names.firm) if column != "position" or self._suits(kind, column, i)]:
                ranked[column] = Rank.FIRM, firm
        taken = {index for _, indexes in ranked.values() for index in indexes}
        for rank in (Rank.LOOSE, Rank.LAST, Rank.VALUES):
            for column in parsers:
                if column not in ranked and column not in fixed and (rank < Rank.VALUES or len(ranked) > 1):
                    indexes = self._guesses(kind, column, rank, taken, ranked.keys())
                    if indexes:
                        ranked[column] = rank, indexes
                        taken |= set(indexes) if rank > Rank.LOOSE else set()
            taken |= {index for _, indexes in ranked.values() for index in indexes}
        return ranked

    def _guesses(self, kind: Kind, column: str, rank: Rank, taken: Set[int], named: Set[str]) -> list[int]:
        if rank is Rank.VALUES:
            if column not in titles.TOLD_BY_VALUES or (column == "right" and "strike" not in named):
                return []
            free = sorted({index for indexes in self._free.values() for index in indexes} - taken)
            return [index for index in free if self._is_told_by_values(kind, column, index)][:1]
        own, borrowed = kind.names(column), names_of(kind.borrows.get(column, column))
        names = own.loose | borrowed.firm if rank is Rank.LOOSE else own.last | own.fill
        if rank is Rank.LAST and column == "position" and column in kind.borrows:
            names |= borrowed.loose
        if rank is Rank.LAST and kind.borrows.get(column) == "settlement_price":
            names = borrowed.last  # a position is carried at that price, not at its average
        if rank is Rank.LAST and column == "price" and kind.shape is shapes.SignedQuantities:
            names = own.fill  # a quantity at an average price is a position
        if column in self._mapping.supplied:  # `date` is no value date to one who gives the value date
            names -= _OUR_NAMES
        indexes = [index for index in self._called(names) if index not in taken]
        suited = [index for index in indexes if self._suits(kind, column, index)]
        if rank is Rank.LAST and column == "date" and not suited and column not in self._mapping.constants:
            return [index for index in self._called(_STAMPS) if index not in taken and self._holds_days(index)][:1]
        # A column that must be there is read all the same, so that its cells are refused by name.
        return suited or (indexes if rank is Rank.LOOSE and kind.needs(column) and column != "id" else [])

    def _column(self, index: int) -> list[str]:
        return [row[index] for row in self._sample if row[index]]

    def _has_figures(self, index: int) -> bool:
        return any(character.isdigit() for cell in self._column(index) for character in cell)

    def _names_series(self, kind: Kind, index: int) -> bool:
        """`Code` over CKHM5."""
        return bool(self._column(index)) and self._suits(kind, "series", index)

    def _holds_days(self, index: int) -> bool:
        """A day and a time of day in each cell, in either order of day and month."""
        notations = cells.PLAIN, cells.Notation(date_order="mdy")
        written = self._column(index)
        return bool(written) and all(
            ":" in cell and any(cells.value_or_none(cells.date, cell, each) for each in notations) for cell in written
        )

    def _suits(self, kind: Kind, column: str, index: int) -> bool:
        """Whether most of the cells are such as the column holds. Figures are judged later, by their notation."""
        written, parse = self._column(index), kind.parsers[column]
        if isinstance(parse, cells.Number):
            return not written or self._has_figures(index) or not any(cell.strip("-") for cell in written)
        if column == "id" and not written:  # a `Ref` that nobody fills in
            return not self._sample
        if parse is cells.date or not written or self._mapping.values.get(column):
            return True
        if column == "expiry":  # 期限 may be an order's
            return self._has_figures(index)
        if column == "series":
            parse = lambda cell, _: from_name(cell, _ANY_DAY)  # noqa: E731
        suited = {cell for cell in set(written) if cells.value_or_none(parse, cell) is not None or cell == "-"}
        if column == "code":
            suited = {cell for cell in suited if len(cell) < 2 or word(cell) not in PRODUCT_WORDS}
        return sum(cell in suited for cell in written) * 2 > len(written)

    def _holds(self, parse: cells.Parser, index: int) -> int:
        """0 unless each cell is one of the parser's words; 1 if all are one letter that could mean anything; else 2."""
        written = set(self._column(index))
        if not written or any(cells.value_or_none(parse, cell) is None for cell in written):
            return 0
        values = {cells.value_or_none(parse, cell) for cell in written}
        return 2 if len(values) > 1 or any(len(cell) > 1 or not cell.isascii() for cell in written) else 1

    def _is_told_by_values(self, kind: Kind, column: str, index: int) -> bool:
        title = self._titles[index]
        if title.has(titles.FREE_TEXT | titles.STATUS | titles.SOMEONE_ELSES | titles.SESSION):
            return False
        if title.has(titles.PEOPLE) and not title.has(titles.TOLD_BY_VALUES[column]):
            return False
        return self._holds(kind.parsers[column], index) + title.has(titles.TOLD_BY_VALUES[column]) > 1

    def _redundant(self, kind: Kind, given: Set[str], ranked: dict[str, tuple[Rank, list[int]]]) -> Set[str]:
        """A table may give a series, or an amount, in two ways. One is read, and the other is held against it."""
        if "series" in kind.required and "series" in given:
            if not given >= {"code", "expiry"}:
                return SERIES_PARTS.keys()
            at = ranked["series"][1] if "series" in ranked else []
            one_column = "code" in ranked and ranked["code"][1] == at  # `Symbol`, which may be either
            names = self._column(at[0]) if at and (one_column or "strike" not in given) else []
            named = [cells.value_or_none(lambda cell, _: from_name(cell, _ANY_DAY), name) for name in names]
            # Code and expiry alone would make futures of the options that the names show.
            by_name = all(named) and any(one_column or each.right for each in named)
            return SERIES_PARTS.keys() if by_name else {"series"}
        if "debit" in kind.optional:
            return {"debit", "credit"} if "amount" in given else {"debit_credit"}
        return set()


def _missing(kind: Kind, given: Set[str]) -> list[str]:
    spared = ("series",) if kind.needs_id else ("series", "id")
    missing = [column for column in kind.required if column not in given and column not in spared]
    if "series" in kind.required and "series" not in given:
        parts = [part for part in ("code", "expiry") if part not in given]
        missing += [ANY_SERIES] if len(parts) == 2 else parts
    if kind.table.one_of and given.isdisjoint(kind.table.one_of):
        missing.append(" or ".join(kind.table.one_of))
    if len(sides := {"debit", "credit"} - given) == 1:
        missing += sides
    return missing

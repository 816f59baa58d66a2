"""What one column says of whether its rows count."""

import re
from collections import defaultdict
from collections.abc import Sequence, Set
from enum import Enum, auto
from itertools import compress

from exdate.adapters.tables.header import Header, Rank
from exdate.adapters.tables.meaning import phrases, titles, words
from exdate.adapters.tables.meaning.titles import Title
from exdate.adapters.tables.vocabulary import KNOWN_VALUES, folded, word

_WORDS_ALONE = re.compile(r"\n([^0-9\n]{2,60})(?=\n)")
_NOT_A_TRADE = frozenset(("Ca", "Ep", "Ex", "A"))
_MOST_VALUES = 200  # that are remembered of a column


class Verdict(Enum):
    DEAD = auto()
    UNCLEAR = auto()


class JudgedColumn:
    """For a column whose header says nothing. It is taken for a status once a cell shows it to be one."""

    def __init__(self, header: Header, index: int, lenient: bool) -> None:
        self._header, self._name = header, header.cells[index]
        self._lenient = lenient or header.kind.table.foundation  # of words that are not known to be dead
        self._of_orders = "id" in header.kind.required
        self.is_status = False
        self._lines: dict[str, list[int]] = defaultdict(list)  # of the kept rows, by their cell
        self.has_dead = False
        knows_fills = header.ranks.get("quantity") in (Rank.FILL, Rank.MAPPED) or any(
            Title(cell).has(titles.ORDER) and Title(cell).has(titles.QUANTITY) for cell in header.unread.values()
        )
        knows_fills |= Title(self._name).has(titles.FILL - {"trade"}) and Title(self._name).has(titles.TYPE)
        # Where the quantity may be the order's, a part fill does not say how much was filled.
        self._part_fills = words.PARTLY_FILLED if knows_fills else frozenset()
        self._unfinished = words.NOT_FINAL | (words.PARTLY_FILLED - self._part_fills)
        self._live = words.LIVE | self._part_fills
        if "value_date" in header.kind.required:  # cash that is not yet due
            self._live, self._unfinished = self._live | words.DUE, self._unfinished - words.DUE
        elif "long" in header.kind.table.required and not self._of_orders:
            self._live |= {"closed"}
        # A statement's reversal carries its own sign.
        self._reversing = frozenset() if "value_date" in header.kind.required else words.REVERSING
        self._doubtful = self._reversing | words.DOUBTFUL | (words.PARTLY_FILLED - self._part_fills)
        if self._of_orders and not Title(self._name).has(titles.OTHER_STATUS | titles.HOUSEKEEPING | titles.CHARGE):
            self._doubtful |= words.FAILED

    def verdicts(self, column: Sequence[str]) -> dict[str, Verdict]:
        """Of the cells that speak against their rows."""
        found = {cell: verdict for cell in self._telling(set(column)) if (verdict := self._verdict(cell.strip()))}
        self.has_dead |= Verdict.DEAD in found.values()
        return {cell: verdict for cell, verdict in found.items() if verdict is Verdict.DEAD or not self._lenient}

    def _telling(self, cells: Set[str]) -> Set[str]:
        """A column of times or numbers has as many values as rows, and is passed over in one search."""
        found = set(_WORDS_ALONE.findall("\n".join(("", *cells, ""))))
        said = {word(cell) for cell in found if cell != self._name}
        sound = not said.isdisjoint(words.SOUND) and not Title(self._name).has(titles.SETTLEMENT)
        self.is_status |= sound or not said.isdisjoint(words.DEAD)
        self.is_status |= "new" in said and not said.isdisjoint(words.AFTER_NEW)
        return found | phrases.worth_reading(cells)

    def _verdict(self, cell: str) -> Verdict | None:
        if word(cell) in words.DEAD:
            return Verdict.DEAD
        return Verdict.UNCLEAR if word(cell) in self._doubtful or phrases.calls_it_dead(cell) else None

    def see(self, lines: Sequence[int], column: Sequence[str]) -> None:
        for cell in sorted(set(column)) if self.is_status and not self._lenient else ():
            if len(self._lines) < _MOST_VALUES or cell.strip() in self._lines:
                at = self._lines[cell.strip()]
                if word(cell) not in words.FILLED:  # whose lines are never asked for
                    at += compress(lines, map(cell.__eq__, column))

    def unknown(self) -> dict[str, list[int]]:
        """Words that set some rows apart from the others. One word on every row sets none apart."""
        said = {word(cell) for cell in self._lines}
        if len(self._lines) < 2:
            return {}
        known = self._known() - (words.ENTERED if self._of_orders and said & words.FILLED else set())
        return {
            c: at for c, at in self._lines.items() if not phrases.is_among(c, known) and folded(c) not in words.NOTHING
        }

    def _known(self) -> Set[str]:
        return words.ORDINARY | self._part_fills


class Status(JudgedColumn):
    def _known(self) -> Set[str]:
        return self._live

    def _telling(self, cells: Set[str]) -> Set[str]:
        self.is_status = True
        return cells

    def _verdict(self, cell: str) -> Verdict | None:
        said = word(cell)
        if phrases.is_dead_status(cell) or (said in words.DEAD_ORDER and "side" in self._header.kind.table.required):
            return Verdict.DEAD
        doubtful = said in self._doubtful or said in self._unfinished or said == "x" or Title(cell).has(titles.DEAD)
        return Verdict.UNCLEAR if doubtful or phrases.says_not_done(cell) else None


class RowType(Status):
    def _verdict(self, cell: str) -> Verdict | None:
        said, columns = word(cell), self._header.kind.table.required
        if said in words.DEAD:
            return Verdict.DEAD
        foreign = (
            words.NOT_A_TRADE if "side" in columns else words.NOT_A_SETTLEMENT if "settlement_price" in columns else ()
        )
        doubtful = said in self._doubtful or said in self._unfinished or said in foreign or Title(cell).has(titles.DEAD)
        return Verdict.UNCLEAR if doubtful else None

    def _known(self) -> Set[str]:
        """Products and sides are held against the row elsewhere. One letter may stand for anything."""
        spelt_out = {each for each in (*words.PRODUCT_WORDS, *KNOWN_VALUES) if len(each) > 1 or not each.isascii()}
        said = {word(cell) for cell in self._lines} - {""}
        letters = next((each for each in ({"f", "o"}, {"b", "s"}, {"c", "p", "f"}) if said <= each), set())
        return words.ORDINARY | self._part_fills | spelt_out | letters

    def unknown(self) -> dict[str, list[int]]:
        said = {word(cell) for cell in self._lines}
        return {} if said <= self._known() | {""} else super().unknown()


class Codes(JudgedColumn):
    """`O;P`, `C;Ca`: a list of short codes, in which some brokers mark a cancellation, an expiry or an exercise."""

    def _telling(self, cells: Set[str]) -> Set[str]:
        return cells

    def _verdict(self, cell: str) -> Verdict | None:
        return super()._verdict(cell) if _NOT_A_TRADE.isdisjoint(cell.split(";")) else Verdict.UNCLEAR


class Remarks(JudgedColumn):
    """Free text never leaves a row out. It only stops one that it calls dead."""

    def _telling(self, cells: Set[str]) -> Set[str]:
        return phrases.worth_reading(cells)

    def _verdict(self, cell: str) -> Verdict | None:
        return (
            Verdict.UNCLEAR if (self._reversing and phrases.calls_it_dead(cell)) or word(cell) in words.DEAD else None
        )

"""What one column says of whether its rows count."""

import re
from collections import defaultdict
from collections.abc import Sequence, Set
from enum import Enum, auto

from exdate.adapters.tables.fitting import Header, Rank
from exdate.adapters.tables.meaning import titles, words
from exdate.adapters.tables.meaning.titles import Title
from exdate.adapters.tables.vocabulary import KNOWN_VALUES, folded, word

_WORDS_ALONE = re.compile(r"(?m)^[^0-9\n]{2,40}$")
_DEAD_REMARK = re.compile(
    r"(?im)^[\W_]*(?:(?:this )?(?:trade|deal|row|entry|fill) (?:is |was )?)?"
    r"(?:(?:cancell?ed|void(?:ed)?|deleted|rejected|busted|reversed|reversal|duplicate|do not (?:book|load|use))"
    r"(?: *[^\w \n].*| (?:by|on|at|per|due|trade|in error|as|of)\b.*| *)"
    r"|(?:已取消|已撤[銷销單单]|已?作[廢废]|已[刪删]除|已?[沖冲][銷销]).*|(?:取消|撤[銷销]|[刪删]除)(?:\W.*)?)$"
)
_MOST_VALUES = 200  # that are remembered of a column


class Verdict(Enum):
    DEAD = auto()
    UNCLEAR = auto()


class Judge:
    """For a column whose header says nothing. It is taken for a status once a cell shows it to be one."""

    def __init__(self, header: Header, index: int, lenient: bool) -> None:
        self._header, self._name = header, header.cells[index]
        self._lenient = lenient or header.kind.table.foundation  # of words that are not known to be dead
        self._of_orders = "id" in header.kind.required
        self._is_status = False
        self._lines: dict[str, list[int]] = defaultdict(list)  # of the kept rows, by their cell
        self.has_dead = False
        knows_fills = header.ranks.get("quantity") in (Rank.FILL, Rank.MAPPED) or any(
            Title(cell).has(titles.ORDER) and Title(cell).has(titles.QUANTITY) for cell in header.unread.values()
        )
        # Where the quantity may be the order's, a part fill does not say how much was filled.
        self._part_fills = words.PARTLY_FILLED if knows_fills else frozenset()
        self._unfinished = words.NOT_FINAL | (words.PARTLY_FILLED - self._part_fills)
        # A statement's reversal carries its own sign.
        self._reversing = frozenset() if "value_date" in header.kind.required else words.REVERSING

    def verdicts(self, column: Sequence[str]) -> dict[str, Verdict]:
        """Of the cells that speak against their rows."""
        found = {cell: verdict for cell in self._telling(set(column)) if (verdict := self._verdict(cell.strip()))}
        self.has_dead |= Verdict.DEAD in found.values()
        return {cell: verdict for cell, verdict in found.items() if verdict is Verdict.DEAD or not self._lenient}

    def _telling(self, cells: Set[str]) -> Set[str]:
        """A column of times or numbers has as many values as rows, and is passed over in one search."""
        found = set(_WORDS_ALONE.findall("\n".join(cells)))
        self._is_status |= any(word(cell) in words.DEAD | words.FILLED for cell in found if cell != self._name)
        return found

    def _verdict(self, cell: str) -> Verdict | None:
        if word(cell) in words.DEAD:
            return Verdict.DEAD
        doubtful = word(cell) in self._reversing or word(cell) in words.PARTLY_FILLED - self._part_fills
        return Verdict.UNCLEAR if doubtful or _DEAD_REMARK.match(cell) else None

    def see(self, lines: Sequence[int], column: Sequence[str]) -> None:
        if self._is_status and not self._lenient:
            for line, cell in zip(lines, column, strict=True):
                if len(self._lines) < _MOST_VALUES or cell.strip() in self._lines:
                    self._lines[cell.strip()].append(line)

    def unknown(self) -> dict[str, list[int]]:
        """Words that set some rows apart from the others. One word on every row sets none apart."""
        said = {word(cell) for cell in self._lines}
        if len(said) < 2 and len(self._lines) < 2:
            return {}
        known = self._known() - (words.ENTERED if self._of_orders and said & words.FILLED else set())
        return {c: at for c, at in self._lines.items() if word(c) not in known and folded(c) not in words.NOTHING}

    def _known(self) -> Set[str]:
        return words.LIVE | self._part_fills


class Status(Judge):
    def _telling(self, cells: Set[str]) -> Set[str]:
        self._is_status = True
        return cells

    def _verdict(self, cell: str) -> Verdict | None:
        said = word(cell)
        if said in words.DEAD_STATUS or (said in words.DEAD_ORDER and "side" in self._header.kind.table.required):
            return Verdict.DEAD
        doubtful = said in self._reversing or said in self._unfinished or Title(cell).has(titles.DEAD)
        return Verdict.UNCLEAR if doubtful else None


class RowType(Status):
    def _verdict(self, cell: str) -> Verdict | None:
        said, columns = word(cell), self._header.kind.table.required
        if said in words.DEAD:
            return Verdict.DEAD
        foreign = (
            words.NOT_A_TRADE if "side" in columns else words.NOT_A_SETTLEMENT if "settlement_price" in columns else ()
        )
        doubtful = (
            said in self._reversing or said in self._unfinished or said in foreign or Title(cell).has(titles.DEAD)
        )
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


class Flag(Judge):
    """`Deleted`, `Cancel Date`: anything but a no speaks against the row."""

    def _telling(self, cells: Set[str]) -> Set[str]:
        return cells

    def _verdict(self, cell: str) -> Verdict | None:
        if _is_no(cell) or word(cell) in words.LIVE:
            return None
        return Verdict.DEAD if _is_yes(cell) or word(cell) in words.DEAD_STATUS else Verdict.UNCLEAR


class LiveFlag(Flag):
    """`Active`, `Valid`."""

    def _verdict(self, cell: str) -> Verdict | None:
        if word(cell) in words.FALSE:
            # An account or a contract that is not active still has its past.
            return None if self._header.kind.table.foundation else Verdict.DEAD
        return Judge._verdict(self, cell)

    def _telling(self, cells: Set[str]) -> Set[str]:
        self._is_status = True
        return cells

    def _known(self) -> Set[str]:
        return words.TRUE | words.LIVE


class ReversalFlag(Flag):
    def _verdict(self, cell: str) -> Verdict | None:
        return None if _is_no(cell) else Verdict.UNCLEAR


class DoubtfulFlag(Flag):
    """`Amended`, `Test`. Who amended a row, or when, does not matter."""

    def _verdict(self, cell: str) -> Verdict | None:
        return Verdict.UNCLEAR if _is_yes(cell) else None


class Remarks(Judge):
    """Free text never leaves a row out. It only stops one that it calls dead."""

    def _telling(self, cells: Set[str]) -> Set[str]:
        return cells & set(_DEAD_REMARK.findall("\n".join(cells)))

    def _verdict(self, cell: str) -> Verdict | None:
        return Verdict.UNCLEAR if self._reversing or word(cell) in words.DEAD else None


def judge_of(header: Header, index: int, *, lenient: bool) -> Judge:
    return _judge_type(header, index)(header, index, lenient)


def _judge_type(header: Header, index: int) -> type[Judge]:
    title = Title(header.cells[index])
    written = {row[index] for row in header.sample} - {""}
    yes_or_no = all(_is_yes(cell) or word(cell) in words.FALSE for cell in written)
    if title.has(titles.STATUS) and not title.has(titles.DEAD):
        return Remarks if title.has(titles.OTHER_STATUS | titles.DATE) else Status
    if title.has(titles.DEAD):
        # What was cancelled of an order does not matter where the filled quantity is read.
        fills = title.has(titles.QUANTITY) and header.ranks.get("quantity") in (Rank.FILL, Rank.MAPPED)
        return Remarks if fills or title.has(titles.CHARGE) else ReversalFlag if title.has(titles.QUANTITY) else Flag
    if title.has(titles.REVERSING) and "value_date" not in header.kind.required:
        return ReversalFlag
    if title.has(titles.DOUBTFUL) and yes_or_no:
        return DoubtfulFlag
    if title.has(titles.LIVE) and title.has_only(titles.LIVE | titles.TYPE | titles.ASKING) and yes_or_no:
        return LiveFlag
    if title.has(titles.FREE_TEXT | titles.PEOPLE):
        return Remarks
    if title.has(titles.TYPE) and title.has_only(titles.TYPE | titles.OF_THE_ROW):
        return RowType
    return Judge


def _is_yes(cell: str) -> bool:
    return word(cell) in words.TRUE or cell in words.TRUE


def _is_no(cell: str) -> bool:
    return word(cell) in words.FALSE or folded(cell) in words.NOTHING or not cell.strip("0.,-/: ")

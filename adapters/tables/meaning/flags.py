"""Columns of yes and no, and which way of judging a column its header calls for."""

from collections.abc import Set

from exdate.adapters.tables.header import Header, Rank
from exdate.adapters.tables.meaning import titles, words
from exdate.adapters.tables.meaning.statuses import Codes, JudgedColumn, Remarks, RowType, Status, Verdict
from exdate.adapters.tables.meaning.titles import Title
from exdate.adapters.tables.vocabulary import folded, word, words_of

_FOR_BOOKING = words_of("keep use book to_book load to_load counts 保留 是否入帳")
_GIVEN_AWAY = words_of("give_up given_up give_up_flag")
_CHANGED_BY = words_of("corrected_by amended_by")


class Flag(JudgedColumn):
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
        return JudgedColumn._verdict(self, cell)

    def _telling(self, cells: Set[str]) -> Set[str]:
        self.is_status = True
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


class BookedFlag(Flag):
    """`Confirmed`, `Matched`: a row that is not may yet be."""

    def _verdict(self, cell: str) -> Verdict | None:
        return Verdict.UNCLEAR if word(cell) in words.FALSE else JudgedColumn._verdict(self, cell)


def judge_of(header: Header, index: int, *, lenient: bool) -> JudgedColumn:
    return _judge_type(header, index)(header, index, lenient)


def _judge_type(header: Header, index: int) -> type[JudgedColumn]:
    title = Title(header.cells[index])
    written = {row[index] for row in header.sample} - {""}
    yes_or_no = all(_is_yes(cell) or word(cell) in words.FALSE for cell in written)
    if title.has(titles.STATUS) and not title.has(titles.DEAD):
        return Remarks if title.has(titles.OTHER_STATUS | titles.DATE | titles.TIME) else Status
    if title.has(titles.DEAD):
        # What was cancelled of an order does not matter where the filled quantity is read.
        fills = title.has(titles.QUANTITY) and header.ranks.get("quantity") in (Rank.FILL, Rank.MAPPED)
        return Remarks if fills or title.has(titles.CHARGE) else ReversalFlag if title.has(titles.QUANTITY) else Flag
    if title.has(titles.REVERSING) and "value_date" not in header.kind.required:
        return ReversalFlag
    # `Rev` over figures counts revisions.
    if yes_or_no and (title.has(titles.DOUBTFUL) or (title.words == {"rev"} and "1" not in written)):
        return DoubtfulFlag
    if title.has(titles.LIVE) and title.has_only(titles.LIVE | titles.TYPE | titles.ASKING) and yes_or_no:
        return LiveFlag
    booked = titles.CURRENT | titles.BOOKED - {"allocated", "cleared"}
    if title.has(booked) and title.has_only(booked | titles.TYPE | titles.ASKING) and yes_or_no:
        return BookedFlag
    if yes_or_no and "id" in header.kind.required and word(title.text) in _FOR_BOOKING:
        return BookedFlag
    if yes_or_no and "side" in header.kind.table.required and word(title.text) in _GIVEN_AWAY:
        return DoubtfulFlag
    if title.words == {"notes", "codes"} and "side" in header.kind.table.required:
        return Codes
    if word(title.text) in _CHANGED_BY and any(_names_a_row(header, cell) for cell in written):
        return ReversalFlag
    if title.has(titles.FREE_TEXT | titles.PEOPLE):
        return Remarks
    if title.has(titles.TYPE) and title.has_only(titles.TYPE | titles.OF_THE_ROW):
        return RowType
    return JudgedColumn


def _names_a_row(header: Header, cell: str) -> bool:
    """As opposed to a person."""
    return "id" in header.indexes and any(row[header.indexes["id"]] == cell for row in header.sample)


def _is_yes(cell: str) -> bool:
    return word(cell) in words.TRUE or cell in words.TRUE


def _is_no(cell: str) -> bool:
    return word(cell) in words.FALSE or folded(cell) in words.NOTHING or not cell.strip("0.,-/: ")

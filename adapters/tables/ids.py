"""Rows' ids: built from several columns, made for a file that has none, and never shared by two different rows."""

import datetime as dt
import hashlib
from collections.abc import Sequence
from functools import partial

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells.memo import Memo, Parsed, Values
from exdate.adapters.tables.formats.grid import Block
from exdate.adapters.tables.header import Header
from exdate.adapters.tables.mapping import Mapping, to_list, to_read
from exdate.adapters.tables.meaning import phrases, titles
from exdate.adapters.tables.meaning.titles import Title
from exdate.adapters.tables.vocabulary import word
from exdate.domain.inputs.made_ids import DIGITS, made_id
from exdate.domain.inputs.table import BadValue, Cell
from exdate.domain.problems import Place


class UnkeptCells:
    """What one table said of each id in the columns that the ledger does not keep."""

    def __init__(self, kind: str, file: str, titles: list[str]) -> None:
        self.kind, self.file, self.titles = kind, file, titles
        self.ids: set[str] = set()
        self.unindexed: list[tuple[Sequence[str], Block]] = []  # few files share an id, so most stay so
        self._rows: dict[str, tuple[object, ...]] = {}

    @property
    def rows(self) -> dict[str, tuple[object, ...]]:
        """By id: the line, then a cell for each title."""
        while self.unindexed:
            ids, block = self.unindexed.pop()
            self._rows.update(zip(ids, zip(block.lines, *block.columns, strict=True), strict=True))
        return self._rows


class Ids:
    def __init__(self, file: str, header: Header, mapping: Mapping, earlier: list[UnkeptCells]) -> None:
        self._header, indexes, table = header, header.indexes, header.kind.table
        self.made = "id" not in header.ranks and "id" not in header.constants
        self._content = sorted(c for c, cell in {**table.required, **table.optional}.items() if cell is not Cell.TEXT)
        self._parts = [] if self.made or "id" in indexes else [self._part(part) for part in mapping.id_parts]
        self._equals: dict[str, int] = {}
        self._said = {column: Memo(partial(_said, column), column) for column in self._content}
        unread = {index: cell for index, cell in header.unread.items() if word(cell) not in map(word, mapping.ignore)}
        if "date" in indexes and any(_time_of(row[indexes["date"]]) for row in header.sample):
            unread[indexes["date"]] = header.cells[indexes["date"]]
        # A time and an order's number belong to the fill. A remark or a row number may change in the next export.
        self._marks = {
            index: Memo(_time_of if _is_time(header, index) else cells.trimmed, cell)
            for index, cell in unread.items()
            if _is_time(header, index) or _is_order_number(Title(cell))
        }
        self._unread = list(unread)
        self._earlier = [each for each in earlier if each.kind == table.name] if self._marks else []
        self._own = UnkeptCells(table.name, file, list(unread.values()))
        earlier.append(self._own)

    def _part(self, part: str) -> int | str:
        """Our column where it is read, so that a date's spelling is no part of the id. Otherwise its index."""
        index = next((n for n, cell in enumerate(self._header.cells) if word(cell) == word(part)), None)
        if index is None and part == "id":
            index = self._header.own_id
        ours = next((column for column, at in self._header.indexes.items() if at == index), part)
        if index is None or ours in self._header.indexes.keys() & self._content:
            return ours
        return index

    def assign(self, block: Block, values: Values) -> dict[int, BadValue]:
        """Gives each row its id. Returns the rows that cannot have theirs."""
        if self.made:
            values["id"] = self._made_ids(block, values)
            return {}
        faults = self._build(block, values) if self._parts else {}
        for n in phrases.marked_dead(ids := values["id"]):
            cause = f"the id {quoted(ids[n])} says that the row does not count"
            faults[n] = BadValue(f"{cause}; remove the row, or if it counts, reword the id", "id", "unclear_rows")
        return (self._twins(block, ids) if self._unread else {}) | faults

    def of_dead(self, block: Block, values: Values) -> Sequence[Parsed]:
        """Of rows that were left out, once the others have their ids. A BadValue where the id cannot be told."""
        if self.made:  # each comes after its live equals, so the ledger has its id only if it once had more of them
            return self._made_ids(block, values)
        faults = self._build(block, values) if self._parts else {}
        return [faults.get(n, key) for n, key in enumerate(values["id"])]

    def _made_ids(self, block: Block, values: Values) -> list[str]:
        """From what the row says, and its place among the file's equal rows. Stored ids rest on this recipe."""
        columns = [column for column in self._content if column != "id"]
        marks = [memo.each(block.column(index)) for index, memo in self._marks.items()]
        letters = "".join(sorted({"t" if memo.parse is _time_of else "n" for memo in self._marks.values()}))
        said = [list(map(self._said[column].__getitem__, values[column])) for column in columns]
        if marks:
            rows = zip(*marks, strict=True)
            said.append(["".join(sorted(f"{mark}\n" for mark in row if mark)) for row in rows])
        ids = []
        for text in map("".join, zip(*said, strict=True)):
            digest = hashlib.sha256(text[:-1].encode(errors="replace")).hexdigest()[:DIGITS]
            self._equals[digest] = ordinal = self._equals.get(digest, 0) + 1
            ids.append(made_id(digest, letters, ordinal))
        return ids

    def _build(self, block: Block, values: Values) -> dict[int, BadValue]:
        label = Memo(lambda cell: cells.label(cells.trimmed(cell), cells.Notation()), "id")
        columns = [
            label.each(block.column(part)) if isinstance(part, int) else values.get(part) or values["series"]
            for part in self._parts
        ]
        rows = list(zip(*columns, strict=True))
        values["id"] = ["/".join("" if part is None else str(part) for part in row) for row in rows]
        faults = {n: part for n, row in enumerate(rows) for part in row if isinstance(part, BadValue)}
        blank = BadValue("a column that the id is built from is blank; fill it in", "id", "missing_value")
        return {n: blank for n, row in enumerate(rows) if "" in row} | faults

    def _twins(self, block: Block, ids: Sequence[str]) -> dict[int, BadValue]:
        """The ledger would take a row for a repeat of another from which only an unread column tells it apart."""
        unread, own = Block(block.lines, list(map(block.column, self._unread))), self._own
        before = len(own.ids)
        own.ids.update(ids)
        if len(own.ids) == before + len(ids) and all(each.ids.isdisjoint(ids) for each in self._earlier):
            own.unindexed.append((ids, unread))
            return {}
        rows, tables = zip(unread.lines, *unread.columns, strict=True), [own, *self._earlier]
        known, faults = own.rows, {}
        for n, (key, row) in enumerate(zip(ids, rows, strict=True)):
            for table in tables:
                if key in table.rows and (fault := self._difference(key, row, table)):
                    faults[n] = fault
            known.setdefault(key, row)
        return faults

    def _difference(self, key: str, row: tuple[object, ...], table: UnkeptCells) -> BadValue | None:
        line, *others = table.rows[key]
        theirs = dict(zip(table.titles, others, strict=True))
        for n, (index, title, cell) in enumerate(zip(self._unread, self._own.titles, row[1:], strict=True)):
            if table is self._own:
                other, differs = others[n], str(others[n]).strip() != str(cell).strip()
            elif index in self._marks and title in theirs:
                other, differs = theirs[title], self._marks[index][theirs[title]] != self._marks[index][cell]
            else:
                continue
            if differs:
                where = f"line {line}" if table is self._own else Place(table.file, int(str(line)))
                how = f"{quoted(title)} is {quoted(str(other))}, not {quoted(str(cell))}"
                cause = f"{key} is also the id of {where}, where {how}"
                parts = to_read("id", [self._header.title("id") or "id", title])
                advice = f"if both rows count, build the ids in a mapping file with {parts}, and if not, remove one"
                return BadValue(f"{cause}; {advice}", "id", "shared_id")
        return None


def dead_and_live(key: str, live_line: int, title: str, said: str) -> BadValue:
    cause = f"{key} is marked {quoted(said)} here but not in line {live_line}, so it is not clear whether it counts"
    rule = to_list("leave_out", title, [said])
    advice = f"remove both rows if it was undone, or if the other row counts, put {rule} in a mapping file"
    return BadValue(f"{cause}; {advice}", name="unclear_rows")


def _said(column: str, value: object) -> str:
    return "" if value in (None, "open") else f"{column}={value}\n"


def _time_of(cell: str) -> dt.time | None:
    """Midnight is how a spreadsheet shows a bare date."""
    time: dt.time | None = cells.value_or_none(cells.time, cell.strip()) if ":" in cell else None
    return None if time == dt.time() else time


def _is_time(header: Header, index: int) -> bool:
    title = Title(header.cells[index])
    return not title.has(titles.HOUSEKEEPING) and any(_time_of(row[index]) for row in header.sample)


def _is_order_number(title: Title) -> bool:
    return title.has(titles.ORDER | titles.FILL) and title.has(titles.NUMBER) and not title.has(titles.QUANTITY)

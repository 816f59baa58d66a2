"""Rows of a cash table that give the account's balance, and so are no movement of cash."""

import re
from collections.abc import Iterator

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.formats.grid import Block
from exdate.adapters.tables.header import Header
from exdate.adapters.tables.mapping import Mapping
from exdate.adapters.tables.vocabulary import folded, word
from exdate.domain.inputs import statements
from exdate.domain.inputs.table import BadValue

_BALANCE = re.compile(
    r"(?:(?P<opening>(opening|beginning|previous) balance|(balance |bal\.? )?(b/[fd]|brought forward)"
    r"|(期初|上日|承上|承前)(結餘|結存|餘額))"
    r"|(closing|ending) balance|(balance |bal\.? )?(c/[fd]|carried forward)|(期末|今日|轉下)(結餘|結存|餘額)):?"
)
_HINTS = ("balance", "b/", "c/", "forward", "餘", "余", "存")  # which spare a long table the pattern


def balances(header: Header, mapping: Mapping, block: Block) -> Iterator[tuple[int, BadValue | None]]:
    """Each by its place in the block, with a fault if it cannot just be skipped."""
    is_statement, indexes = header.kind.table is statements.CASH, header.indexes
    if not is_statement and "cash_entry" not in indexes:
        return
    unread = [index for index, title in header.unread.items() if word(title) not in map(word, mapping.ignore)]
    for index in (*unread, *(indexes[column] for column in ("note", "kind") if column in indexes)):
        text = "\n".join(block.column(index)).lower()
        for n, cell in enumerate(block.column(index) if any(hint in text for hint in _HINTS) else ()):
            has_a_kind = indexes.get("kind", index) != index and block.column(indexes["kind"])[n].strip()
            if has_a_kind or not (found := _BALANCE.fullmatch(folded(cell))):
                continue
            if is_statement or not block.column(indexes["cash_entry"])[n].strip(" -"):
                yield n, None
            elif not found["opening"]:  # an opening balance is how an account's first cash comes in
                cause = f"{quoted(cell.strip())} says that the amount is a balance, not a payment"
                advice = "remove the row, or if it is cash to book, reword it"
                yield n, BadValue(f"{cause}; {advice}", "cash_entry", "unclear_rows")

"""Columns that change a row after the fact: a corrected figure, an allocation, or the trade that it replaces."""

from decimal import Decimal

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.header import Rank
from exdate.adapters.tables.mapping import to_ignore
from exdate.adapters.tables.meaning import titles
from exdate.adapters.tables.meaning.checks import FIGURE, Check, Column

_ORIGINAL = titles.words("orig original 原")
_GIVEN_UP = titles.words("give given up giveup")
_TRADE = titles.words("trade deal exec execution 成交 交易")
_FIGURES = {"price": titles.PRICE, "settlement_price": titles.PRICE | titles.SETTLEMENT, "quantity": titles.QUANTITY}


def corrected_figure(column: Column) -> Check | None:
    """It stands against even the fill's own figure."""
    title = column.title
    if not title.has(titles.REVISED) or title.has(titles.ORDER | titles.CHARGE) or not column.holds(FIGURE):
        return None
    bare = "settlement_price" if title.has_only(titles.REVISED) and not column.written <= {"0", "1"} else None
    ours = next(
        (c for c, named in _FIGURES.items() if _is_guessed(column, c) and (title.has(named) or c == bare)), None
    )
    if ours is None:
        return None

    def cause(cell: str, read: Decimal | int | str | None) -> str | None:
        said = column.number(cell)
        fits = not said or (read is not None and abs(said) == Decimal(read))
        return (
            None if fits else f"this corrects the {ours} to {quoted(cell)}, but {column.header.title(ours)} is {read}"
        )

    return Check((ours,), cause, column.read_or_ignore(ours))


def allocation(column: Column) -> Check | None:
    title, changed = column.title, titles.ALLOCATED | titles.REVISED | _GIVEN_UP
    named = (
        title.has(titles.ACCOUNT) and title.has(changed) and title.has_only(titles.ACCOUNT | changed | titles.NUMBER)
    )
    if not (named and _is_guessed(column, "account")):
        return None

    def cause(cell: str, read: str) -> str | None:
        return (
            None if cell == read else f"this gives the account {quoted(cell)}, but the row is read for {quoted(read)}"
        )

    return Check(("account",), cause, column.read_or_ignore("account"))


def replacement(column: Column) -> Check | None:
    """`Orig Trade No`, unless it is on every row, as another system's number would be."""
    if "id" not in column.header.found or not all(map(column.title.has, (_ORIGINAL, _TRADE, titles.NUMBER))):
        return None
    if all(cell in column.written and cell != "0" for cell in column.cells) and column.written.isdisjoint(
        column.values["id"]
    ):
        return None

    def cause(cell: str, own: str) -> str | None:
        return None if cell in (own, "0") else f"the row may replace or undo the trade {quoted(cell)}"

    advice = f"remove the rows that do not count, or if all do, put {to_ignore(column.name)} in a mapping file"
    return Check(("id",), cause, advice, "unclear_rows")


def _is_guessed(column: Column, ours: str) -> bool:
    """Read, and not on a mapping's word."""
    return ours in column.values and column.header.ranks.get(ours, Rank.MAPPED) is not Rank.MAPPED

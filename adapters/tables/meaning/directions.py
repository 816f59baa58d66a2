"""Columns that say which way a row goes: buy or sell, open or close, debit or credit."""

from decimal import Decimal

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables import shapes
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.header import Rank
from exdate.adapters.tables.mapping import to_ignore, to_read
from exdate.adapters.tables.meaning import titles, words
from exdate.adapters.tables.meaning.checks import FIGURE, Check, Column
from exdate.adapters.tables.vocabulary import word


def side(column: Column) -> Check | None:
    """A second side, beside the one that is read or beside signed quantities."""
    # The client's side may be the one that the account took, and the side that is read the broker's.
    clients = column.title.has(titles.SIDE) and column.header.ranks.get("side") is not Rank.MAPPED
    others = titles.SOMEONE_ELSES | titles.FREE_TEXT | (titles.PEOPLE - titles.CLIENT if clients else titles.PEOPLE)
    if "side" not in column.values or column.title.has(others):
        return None
    parse = shapes.side_and_effect(cells.choice(column.header.kind.table.required["side"]))  # type: ignore[arg-type]
    if not column.holds(parse) or not (
        column.title.has(titles.SIDE | titles.TYPE) or max(map(len, column.written)) > 1
    ):
        return None

    def cause(cell: str, read: str, effect: str | None) -> str | None:
        said, _, closes = str(cells.value_or_none(parse, cell) or read).partition("_")
        fits = said == read and closes in ("", effect or "open")
        return None if fits else f"this says {quoted(cell)}, but the row is read as {read} to {effect or 'open'}"

    return Check(("side", "open_close"), cause, column.read_or_ignore("side"))


def position_side(column: Column) -> Check | None:
    """Long or short beside a trade's side. A sale that is marked long closes a long position."""
    title = column.title
    if "side" not in column.values or not title.has(titles.TOLD_BY_VALUES["long_short"]):
        return None
    if title.has(titles.SOMEONE_ELSES | titles.PEOPLE) or not column.holds(shapes.long_short_alone):
        return None

    def cause(cell: str, read: str, effect: str | None) -> str | None:
        meant = "long" if (read == "buy") != (effect == "close") else "short"
        fits = cells.value_or_none(shapes.long_short_alone, cell) in (None, meant)
        return None if fits else f"this says {quoted(cell)}, but the row is read as {read} to {effect or 'open'}"

    advice = f"add a column open_close, or pass this one over with {to_ignore(column.name)} in a mapping file"
    return Check(("side", "open_close"), cause, advice)


def open_close(column: Column) -> Check | None:
    title = column.title
    is_text = title.has(titles.FREE_TEXT) and not title.has(titles.CODE)
    if (
        "open_close" not in column.values
        or is_text
        or title.has(titles.STATUS | titles.DATE | titles.PRICE | titles.SESSION)
    ):
        return None
    parse = column.header.kind.parsers["open_close"]
    figures = column.holds(FIGURE) and not column.written <= {"0", "1", "2"}
    by_title = title.has(titles.OPEN_CLOSE) and not figures and not any(":" in cell for cell in column.written)
    coded = title.has(titles.CODE) and any("O" in cell.split(";") for cell in column.written)  # `O;P`, `C;P`

    def closes(cell: str) -> bool:
        spelt_out = len(cell) > 1 and cells.value_or_none(parse, cell) == "close"
        spelt_out |= cell == "C" and column.written == {"O", "C"}
        return spelt_out or word(cell) in words.CLOSING or (coded and "C" in cell.split(";"))

    by_values = any(map(closes, column.written)) and not title.has(titles.PEOPLE)
    if not (by_title or by_values) or title.has(titles.CHARGE | titles.QUANTITY | titles.NUMBER):
        return None
    closing_flag = not title.has(titles.OPENING)

    def cause(cell: str, read: str | None) -> str | None:
        said = "close" if closes(cell) else cells.value_or_none(parse, cell)
        if said is None and (not by_title or "open_close" in column.header.found):
            return None
        if said is None and closing_flag and word(cell) in words.FALSE:
            said = "open"
        return None if said == (read or "open") else f"{quoted(cell)} may say whether the trade opens or closes"

    translating = "and its words under [values.open_close]"
    advice = f"in a mapping file, read it with {to_read('open_close', column.name)} {translating}"
    return Check(("open_close",), cause, f"{advice}, or pass it over with {to_ignore(column.name)}")


def direction(column: Column) -> Check | None:
    """Debit or credit, long or short, in or out, in words that are not known or a table that has no place for them."""
    kind, title = column.header.kind, column.title
    ours = next((each for each in ("debit_credit", "long_short") if each in kind.parsers), None)
    if title.has(titles.FREE_TEXT | titles.PEOPLE | titles.CHARGE) or ours in column.header.found:
        return None
    if (
        ours == "debit_credit"
        and title.has_only(titles.DEBIT_CREDIT)
        and "amount" in column.header.found
        and column.holds(FIGURE)
        and not title.has(titles.SIGN)
    ):
        return _debit_or_credit(column)
    spelt_out = any(len(cell) > 1 or not cell.isascii() for cell in column.written)
    if ours and "debit" not in column.header.found:
        words_of_it = titles.DEBIT_CREDIT if ours == "debit_credit" else titles.SIDE
        by_title = title.has(words_of_it) and not title.has(
            titles.VALUATION | titles.QUANTITY | titles.PRICE | titles.DATE | titles.ORDER
        )
        by_values = any(cells.value_or_none(kind.parsers[ours], cell) for cell in column.written if len(cell) > 1)
        if ours == "debit_credit":
            by_title |= _is_either_or(column) or title.has(titles.REVERSING | titles.NEGATIVE)
            by_values |= all(word(cell) in words.CASH_FLOWS for cell in column.written)
            signed = any(amount and amount < 0 for amount in column.values.get("amount", ()))
            if signed and not title.has(titles.DEBIT_CREDIT):  # the amounts say it themselves
                return None
        # A trade's side beside a signed amount of cash says nothing of the sign.
        if not (by_values or by_title) or (ours == "debit_credit" and column.holds(shapes.long_short)):
            return None
        if column.holds(FIGURE) and not all(abs(column.number(cell) or Decimal(0)) <= 2 for cell in column.written):
            return None
        advice = f"{column.read_or_ignore(ours)} (its words go under [values.{ours}])"
    elif "from_account" in kind.required and spelt_out and column.holds(shapes.debit_credit):
        advice = (
            f"put the account that gives under from_account, then pass this column over with {to_ignore(column.name)}"
        )
    else:
        return None

    def cause(cell: str) -> str | None:
        return None if word(cell) in ("n", "no", "false") else f"{quoted(cell)} may say which way the row's figure goes"

    return Check((), cause, advice)


def _is_either_or(column: Column) -> bool:
    """`Pay/Collect` over P and C: the header names two things, and each cell is one of them."""
    halves = [word(half)[:1] for half in column.name.split("/")]
    of_the_trade = set(halves) in (
        {"b", "s"},
        {"c", "p"},
        {"c", "o"},
        {"f", "o"},
        {"l", "s"},
        {"買", "賣"},
        {"買", "沽"},
    )
    either = len(halves) == 2 and all(word(cell)[:1] in halves for cell in column.written)
    return either and (column.title.has(titles.PAYING) or not of_the_trade)


def _debit_or_credit(column: Column) -> Check:
    """Beside an amount, which may have been written with no sign."""
    debit = column.title.has(titles.DEBIT) != column.notation.reversed_sign

    def cause(cell: str, amount: Decimal | None) -> str | None:
        fits = not column.number(cell) or not amount or (amount < 0) == debit
        return None if fits else f"the row has {quoted(cell)} here, but its amount has the other sign"

    amount = column.header.title("amount") or "amount"
    return Check(("amount",), cause, f"to read debits and credits instead, put {to_ignore(amount)} in a mapping file")

"""What an unread column is held against, once its header and its first cells have shown what it is."""

import datetime as dt
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables import shapes
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells.expiries import parse_expiry
from exdate.adapters.tables.cells.memo import Parsed, Values
from exdate.adapters.tables.cells.series_names import from_name
from exdate.adapters.tables.fitting import Header
from exdate.adapters.tables.mapping import to_ignore, to_list, to_read
from exdate.adapters.tables.meaning import titles, words
from exdate.adapters.tables.meaning.titles import Title
from exdate.adapters.tables.vocabulary import folded, word
from exdate.domain.market.series import Series

FIGURE = cells.Number(0, 12, negative=True, below=10**15)
_AN_OPTION = re.compile(r"(?i)\b(call|put)s?\b|認[購沽]|认[购沽]|\d ?[CP]$|\b[CP] ?\d+(\.\d+)?$")


class Column(NamedTuple):
    """An unread column, in the first rows in which it is not blank."""

    header: Header
    index: int
    notation: cells.Notation
    cells: Sequence[str]
    values: Values  # of the same rows

    @property
    def name(self) -> str:
        return self.header.cells[self.index]

    @property
    def title(self) -> Title:
        return Title(self.name)

    @property
    def written(self) -> set[str]:
        return {cell for cell in self.cells if folded(cell) not in words.NOTHING}

    def number(self, cell: str) -> Decimal | None:
        number: Decimal | None = cells.value_or_none(FIGURE, cell, self.notation)
        return number

    def day(self, cell: str) -> dt.date | None:
        day: dt.date | None = cells.value_or_none(cells.date, cell, self.notation)
        return day

    def holds(self, parse: cells.Parser) -> bool:
        return all(cells.value_or_none(parse, cell, self.notation) is not None for cell in self.written)

    def read_or_ignore(self, ours: str) -> str:
        return (
            f"in a mapping file, read it with {to_read(ours, self.name)}, or pass it over with {to_ignore(self.name)}"
        )


class Check(NamedTuple):
    against: tuple[str, ...]  # our columns, whose values follow the cell as arguments
    cause: Callable[..., str | None]  # what is wrong with a row whose cell is not blank
    advice: str
    name: str = "unclear_column"


def currency_in(text: str) -> str:
    return re.sub(r"[\s()]", "", folded(text))


def currency(column: Column) -> Check | None:
    title, said = column.title, set(map(currency_in, column.written))
    by_values = said <= words.OTHER_CURRENCIES | words.HONG_KONG_DOLLAR and any(
        len(each) > 2 or not each.isascii() for each in said - {"344"}
    )
    by_title = title.has(titles.CURRENCY) and not (
        said - {"344"} and column.holds(FIGURE) and title.has(titles.VALUATION | titles.PRICE)
    )
    if title.has(titles.OTHER_CURRENCY) or column.header.kind.name == "accounts" or not (by_values or by_title):
        return None

    def cause(cell: str) -> str | None:
        said = currency_in(cell)
        ours = said in words.HONG_KONG_DOLLAR or re.fullmatch(r"hkd\W?港[元幣]|港[元幣]\W?hkd", said)
        return None if ours else f"the row is in {quoted(cell)}, and the ledger keeps Hong Kong dollars alone"

    dollars = [cell for cell in sorted(column.written) if not cause(cell)] or ["HKD"]
    advice = f"leave such rows out with {to_list('keep', column.name, dollars)} in a mapping file"
    return Check((), cause, advice, "other_currency")


def product(column: Column) -> Check | None:
    """Future, option, call or put."""
    title, said = column.title, set(map(word, column.written))
    known = said & PRODUCTS
    spelt_out = any(len(each) > 2 or not each.isascii() for each in known)
    hinted = title.has(titles.PRODUCT) or title.has_only(titles.TYPE) or not title.has(_NOT_OF_THE_SERIES)
    if "series" not in column.values or not known or title.has(titles.FREE_TEXT - titles.DESCRIPTION):
        return None
    # F, O and C have many other meanings, but P has few.
    letters = said == known and hinted and (title.has(titles.PRODUCT | titles.TYPE) or bool(said & {"p", "c"}))
    if not (letters or (spelt_out and (hinted or title.has(titles.DESCRIPTION)))):
        return None

    def cause(cell: str, series: Series) -> str | None:
        meant = words.PRODUCT_WORDS.get(word(cell))
        if meant == "other" and not title.has(titles.ASSET_CLASS):
            return f"the row is for {quoted(cell)}, and the ledger keeps stock futures and options alone"
        fits = meant in (None, "other", series.product, series.right)
        return None if fits else f"this says {quoted(cell)}, but the row is read as the {series.product} {series}"

    return Check(("series",), cause, _naming_options(column))


def strike(column: Column) -> Check | None:
    title = column.title
    named = (
        title.has(titles.STRIKE - {"stk", "k"})
        or title.words == {"k"}
        or (title.has(titles.EXERCISE) and title.has(titles.PRICE))
    )
    if "series" not in column.values or "strike" in column.header.found or not named:
        return None

    def cause(cell: str, series: Series) -> str | None:
        fits = column.number(cell) in (None, 0, series.strike)
        return (
            None
            if fits
            else f"this gives the strike {quoted(cell)}, but the row is read as the {series.product} {series}"
        )

    return Check(("series",), cause, column.read_or_ignore("strike")) if "new_price" not in column.values else None


def expiry(column: Column) -> Check | None:
    """A day beside the month may be a weekly option's."""
    if "series" not in column.values or not column.title.has(titles.EXPIRY) or column.title.has(titles.ORDER):
        return None

    def cause(cell: str, series: Series, on: dt.date | None = None) -> str | None:
        try:
            meant = parse_expiry(cell, option=not series.is_future, on=on, order=column.notation.date_order)
        except ValueError:
            return None
        fits = meant in (series.expiry, series.expiry[:7])
        return None if fits else f"this gives the expiry {meant}, but the row is read as {series}"

    return Check(_series_and_date(column), cause, column.read_or_ignore("expiry"))


def series_name(column: Column) -> Check | None:
    """A second name of the contract, or its description."""
    title = column.title
    described = title.has(titles.PRODUCT | titles.DESCRIPTION | titles.SERIES) and not title.has(_NOT_OF_THE_SERIES)
    if "series" not in column.values or not described or column.holds(FIGURE):
        return None
    numbered = title.has(titles.NUMBER)

    def cause(cell: str, series: Series, on: dt.date | None = None) -> str | None:
        named = cells.value_or_none(lambda text, _: from_name(text, on), cell)
        if named is None:
            fits = numbered or not (series.is_future and _AN_OPTION.search(cell) and re.search(r"\d", cell))
        else:  # an HKATS name does not tell a weekly expiry from its month
            fits = (named.right, named.strike, named.expiry[:7]) == (series.right, series.strike, series.expiry[:7])
        return None if fits else f"this says {quoted(cell)}, but the row is read as the {series.product} {series}"

    return Check(_series_and_date(column), cause, _naming_options(column))


def side(column: Column) -> Check | None:
    """A second side, beside the one that is read or beside signed quantities."""
    if "side" not in column.values or column.title.has(titles.SOMEONE_ELSES | titles.PEOPLE | titles.FREE_TEXT):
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


def open_close(column: Column) -> Check | None:
    title = column.title
    if "open_close" not in column.values or title.has(titles.FREE_TEXT | titles.STATUS | titles.DATE | titles.PRICE):
        return None
    parse = column.header.kind.parsers["open_close"]
    figures = column.holds(FIGURE) and not column.written <= {"0", "1", "2"}
    by_title = title.has(titles.OPEN_CLOSE) and not figures and not any(":" in cell for cell in column.written)
    by_values = any(len(cell) > 1 and cells.value_or_none(parse, cell) == "close" for cell in column.written)
    if not (by_title or by_values) or title.has(titles.CHARGE | titles.QUANTITY | titles.NUMBER):
        return None
    closing_flag = not title.has(titles.OPENING)

    def cause(cell: str, read: str | None) -> str | None:
        said = cells.value_or_none(parse, cell)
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
        # A trade's side beside a signed amount of cash says nothing of the sign.
        if not (by_values or by_title) or (ours == "debit_credit" and column.holds(shapes.long_short)):
            return None
        if column.holds(FIGURE) and not all(abs(column.number(cell) or 0) <= 2 for cell in column.written):
            return None
        advice = f"{column.read_or_ignore(ours)} (its words go under [values.{ours}])"
    elif "from_account" in kind.required and spelt_out and column.holds(shapes.debit_credit):
        advice = (
            f"put the account that gives under from_account, then pass this column over with {to_ignore(column.name)}"
        )
    else:
        return None
    return Check((), lambda cell: f"{quoted(cell)} may say which way the row's figure goes", advice)


def _debit_or_credit(column: Column) -> Check:
    """Beside an amount, which may have been written with no sign."""
    debit = column.title.has(titles.DEBIT) != column.notation.reversed_sign

    def cause(cell: str, amount: Decimal | None) -> str | None:
        fits = not column.number(cell) or not amount or (amount < 0) == debit
        return None if fits else f"the row has {quoted(cell)} here, but its amount has the other sign"

    amount = column.header.title("amount") or "amount"
    return Check(("amount",), cause, f"to read debits and credits instead, put {to_ignore(amount)} in a mapping file")


def scale(column: Column) -> Check | None:
    title = column.title
    if not (title.has(titles.SCALE) and title.has(titles.PRICE | titles.QUANTITY | titles.AMOUNT)):
        return None
    advice = f"write the figures in full, then pass this column over with {to_ignore(column.name)} in a mapping file"
    return Check(
        (), lambda cell: None if column.number(cell) == 1 else f"{quoted(cell)} may scale the row's figures", advice
    )


def repeat(column: Column) -> Check | None:
    """A second column under one of our names, which agreed with the first in the first rows."""
    ours = next((name for name, indexes in column.header.found.items() if column.index in indexes), None)
    if ours not in column.values:
        return None
    parse = column.header.kind.parsers[ours]

    def cause(cell: str, read: Parsed) -> str | None:
        said = cells.value_or_none(parse, cell, column.notation)
        fits = ours == "series" or said == read or (isinstance(said, int | Decimal) and abs(said) == abs(read))
        return None if fits else f"this gives {quoted(cell)} for {ours}, but {column.header.title(ours)} gives {read}"

    return Check(
        (ours,), cause, f"choose one in a mapping file, as with {to_read(ours, column.name)}", "duplicate_column"
    )


PRODUCTS = frozenset(words.PRODUCT_WORDS)
_NOT_OF_THE_SERIES = (
    titles.PEOPLE
    | titles.SOMEONE_ELSES
    | titles.STATUS
    | titles.ORDER
    | titles.CHARGE
    | titles.OPEN_CLOSE
    | titles.DEBIT_CREDIT
    | titles.UNDERLYING
)


def _series_and_date(column: Column) -> tuple[str, ...]:
    return ("series", "date") if "date" in column.values else ("series",)


def _naming_options(column: Column) -> str:
    if {"right", "strike"} <= column.header.found.keys() or "series" in column.header.found:
        mend = "mend the row"
    else:
        mend = 'name the columns of an option with right = "..." and strike = "..." under [columns]'
    rule = to_list("leave_out", column.name, ["..."])
    ignoring = f"pass the column over with {to_ignore(column.name)}"
    return f"{mend}, or in a mapping file leave such rows out with {rule} or {ignoring}"

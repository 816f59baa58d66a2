"""Columns that say which contract a row is for."""

import datetime as dt
import re

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells.dates import MONTHS
from exdate.adapters.tables.cells.expiries import parse_expiry
from exdate.adapters.tables.cells.series_names import from_name
from exdate.adapters.tables.mapping import to_ignore, to_list
from exdate.adapters.tables.meaning import titles, words
from exdate.adapters.tables.meaning.checks import FIGURE, Check, Column
from exdate.adapters.tables.vocabulary import folded, word
from exdate.domain.market.series import Series

_PRODUCTS_IN_TEXT = {
    "C": re.compile(r"(?<![a-z])calls?(?![a-z])|認購|看漲|\d ?c$|\bc ?\d+(\.\d+)?$"),
    "P": re.compile(r"(?<![a-z])puts?(?![a-z])|認沽|看跌|\d ?p$|\bp ?\d+(\.\d+)?$"),
    "option": re.compile(r"\b(options?|opt|seoch)\b|(?<![a-z])options?$|期權"),
    "future": re.compile(r"(?<![a-z])(futures?|fut)(?![a-z])|期貨"),
}
_OPTION_NAME = re.compile(r"[A-Z][A-Z0-9]{2}[0-9]+\.[0-9]{2}[A-X][0-9]")
_MONTH = re.compile(rf"(?<![A-Z])({'|'.join(MONTHS)})[-' ]?[0-9]{{2}}")
_NOT_OF_THE_SERIES = (
    titles.PEOPLE - titles.VENUE
    | titles.SOMEONE_ELSES
    | titles.STATUS
    | titles.ORDER
    | titles.CHARGE
    | titles.OPEN_CLOSE
    | titles.DEBIT_CREDIT
    | titles.UNDERLYING
)


def product(column: Column) -> Check | None:
    """Future, option, call or put."""
    title, said = column.title, set(map(word, column.written))
    known = said & words.PRODUCT_WORDS.keys()
    spelt_out = any(len(each) > 2 or not each.isascii() for each in known)
    hinted = title.has(titles.PRODUCT) or title.has_only(titles.TYPE) or not title.has(_NOT_OF_THE_SERIES)
    if "series" not in column.values or not known or title.has(titles.FREE_TEXT - titles.DESCRIPTION):
        return None
    # F, O and C have many other meanings, but P has few.
    letters = (
        said == known
        and hinted
        and (title.has(titles.PRODUCT | titles.TYPE) or bool(said & {"p", "c"}) or said == {"f", "o"})
    )
    if not (letters or (spelt_out and (hinted or title.has(titles.DESCRIPTION)))):
        return None

    def cause(cell: str, series: Series) -> str | None:
        meant = words.PRODUCT_WORDS.get(word(cell)) or _product_in(cell)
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
        or (title.has(titles.EXERCISE) and (title.has(titles.PRICE) or title.has_only(titles.EXERCISE)))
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
    names = column.header.kind.names("expiry")
    named = column.title.has(titles.EXPIRY) or word(column.name) in names.firm | names.last
    if "series" not in column.values or not named or column.title.has(titles.ORDER):
        return None

    def cause(cell: str, series: Series, on: dt.date | None = None) -> str | None:
        try:
            meant = parse_expiry(cell, option=not series.is_future, on=on, order=column.notation.date_order)
        except ValueError:
            return None
        fits = meant in (series.expiry, series.expiry[:7])
        return None if fits else f"this gives the expiry {meant}, but the row is read as {series}"

    return Check(_series_and_date(column), cause, column.read_or_ignore("expiry"))


def description(column: Column) -> Check | None:
    """A second name of the contract, or words about it."""
    title = column.title
    if "series" not in column.values or title.has(_NOT_OF_THE_SERIES | titles.EARLIER) or column.holds(FIGURE):
        return None
    described = title.has(titles.PRODUCT | titles.DESCRIPTION | titles.SERIES)
    if not described and (title.has(titles.FREE_TEXT) or not all(map(_is_about_a_contract, column.written))):
        return None
    # Other systems' numbers and symbols may look like ours by chance.
    foreign = title.has(titles.NUMBER | titles.VENDOR)

    def cause(cell: str, series: Series, on: dt.date | None = None) -> str | None:
        named = cells.value_or_none(lambda text, _: from_name(text, on), cell)
        if named is not None:  # an HKATS name does not tell a weekly expiry from its month
            fits = (named.right, named.strike, named.expiry[:7]) == (series.right, series.strike, series.expiry[:7])
            fits &= foreign or named.code == series.code or " " in cell
        elif "cfi" in title.words:
            fits = cell[:1].upper() != ("O" if series.is_future else "F")
        else:
            months = {f"{MONTHS[name]:02}" for name in _MONTH.findall(cell.upper())}
            in_its_month = not months or series.expiry[5:7] in months
            fits = foreign or (_product_in(cell) in (None, series.product, series.right) and in_its_month)
        return None if fits else f"this says {quoted(cell)}, but the row is read as the {series.product} {series}"

    return Check(_series_and_date(column), cause, _naming_options(column))


def _is_about_a_contract(text: str) -> bool:
    return bool(_product_in(text) or _OPTION_NAME.fullmatch(text))


def _product_in(text: str) -> str | None:
    """C, P, option or future, where the text names one alone."""
    found = {meant for meant, pattern in _PRODUCTS_IN_TEXT.items() if pattern.search(folded(text))}
    if found & {"C", "P"} and "future" not in found:
        return "option" if found >= {"C", "P"} else min(found)
    return found.pop() if len(found) == 1 else None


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

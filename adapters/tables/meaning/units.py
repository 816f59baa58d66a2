"""Columns that give a row's currency, or the unit of its figures."""

import re

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.header import Header, Rank
from exdate.adapters.tables.mapping import to_ignore, to_list
from exdate.adapters.tables.meaning import titles, words
from exdate.adapters.tables.meaning.checks import FIGURE, Check, Column
from exdate.adapters.tables.meaning.titles import Title
from exdate.adapters.tables.vocabulary import folded, word, words_of

_SHARES, _STOCK = words_of("shares 股數"), words_of("stock stock_code 股份代號 股票代碼")
_ZONE = words_of("time_zone tz zone 時區 时区")
_WEST = re.compile(r"\b(?:[ecmp][sd]?t|us|america|eastern|new.york|chicago)\b|(?:^|utc|gmt) ?-[0-9]|美[東东國国]")


def _plain(text: str) -> str:
    return re.sub(r"[\s()]", "", folded(text))


def _is_ours(cell: str) -> bool:
    return _plain(cell) in words.HONG_KONG_DOLLAR or bool(re.fullmatch(r"hkd\W?港[元幣]|港[元幣]\W?hkd", _plain(cell)))


def currency(column: Column) -> Check | None:
    title, said = column.title, set(map(_plain, column.written))
    named = {
        each for each in said & (words.OTHER_CURRENCIES | words.HONG_KONG_DOLLAR) if each not in ("hk", "$", "344")
    }
    by_values = len(named) * 2 >= len(said) and not title.has(titles.FREE_TEXT)
    # `Curr. Price` is the current one.
    figures = column.holds(FIGURE) and title.has(titles.VALUATION | titles.PRICE | titles.QUANTITY | titles.HOLDING)
    by_title = title.has(titles.CURRENCY) and not figures
    if title.has(titles.OTHER_CURRENCY) or column.header.kind.name == "accounts" or not (by_values or by_title):
        return None

    def cause(cell: str) -> str | None:
        return None if _is_ours(cell) else f"the row is in {quoted(cell)}, and the ledger keeps Hong Kong dollars alone"

    dollars = sorted(filter(_is_ours, column.written)) or ["HKD"]
    advice = f"leave such rows out with {to_list('keep', column.name, dollars)} in a mapping file"
    return Check((), cause, advice, "other_currency")


def exchange_rate(column: Column) -> Check | None:
    """With no column of currencies, a rate other than 1 is all that shows another one."""
    title = column.title
    named = title.has(titles.EXCHANGE) and (title.has(titles.RATE) or title.has_only(titles.EXCHANGE))
    others = (Title(cell) for index, cell in column.header.unread.items() if index != column.at)
    if not (named and column.holds(FIGURE)) or any(each.has(titles.CURRENCY) for each in others):
        return None

    def cause(cell: str) -> str | None:
        return None if column.number(cell) in (0, 1) else f"the rate {quoted(cell)} may show another currency"

    return Check((), cause, f"if every row is in Hong Kong dollars, put {to_ignore(column.name)} in a mapping file")


def delivered_shares(column: Column) -> Check | None:
    """A list of deliveries has amounts and value dates too, but they are paid through CCASS."""
    header = column.header
    of_cash = "value_date" in header.kind.required and "kind" not in header.indexes
    if not (of_cash and word(column.name) in _SHARES and _STOCK & set(map(word, header.unread.values()))):
        return None

    def cause(cell: str) -> str | None:
        return f"the row delivers {quoted(cell)} shares, and is no CCMS cash" if column.number(cell) else None

    advice = (
        f"compare it with `exdate deliveries`, or if it is CCMS cash, put {to_ignore(column.name)} in a mapping file"
    )
    return Check((), cause, advice)


def time_zone(column: Column) -> Check | None:
    """A trade in Hong Kong's morning has the day before as its date in America."""
    if "date" not in column.values or word(column.name) not in _ZONE:
        return None

    def cause(cell: str) -> str | None:
        return (
            f"the row's date is in {quoted(cell)}, and may not be Hong Kong's" if _WEST.search(folded(cell)) else None
        )

    return Check((), cause, f"give Hong Kong's dates, then put {to_ignore(column.name)} in a mapping file")


def scale(column: Column) -> Check | None:
    title = column.title
    by_factor = title.has(titles.SCALE) and title.has(titles.PRICE | titles.QUANTITY | titles.AMOUNT)
    by_word = title.has(titles.UNIT | titles.SCALE) and not words.SCALES.isdisjoint(map(word, column.written))
    if not (by_factor or by_word):
        return None

    def cause(cell: str) -> str | None:
        scales = word(cell) in words.SCALES if by_word else column.number(cell) != 1
        return f"{quoted(cell)} may scale the row's figures" if scales else None

    advice = f"write the figures in full, then pass this column over with {to_ignore(column.name)} in a mapping file"
    return Check((), cause, advice)


def is_multiplier(column: Column) -> bool:
    title, values = column.title, column.values
    # A price does not depend on the size, and a table that reads a size has a rival in a second one.
    if "series" not in values or "size" in column.header.found or not any("account" in ours for ours in values):
        return False
    if not column.holds(FIGURE) or title.has(titles.CHARGE | titles.BOARD):
        return False
    if title.has_only(titles.SIZE - {"value", "shares"} | titles.TRADING):
        # Some call the quantity so. A size is large, and the same for all rows of a series.
        pairs = {(series, column.number(cell)) for series, cell in zip(values["series"], column.cells, strict=True)}
        quantities = zip(column.cells, values.get("quantity", ()), strict=False)
        one_each = len(pairs) == len(set(values["series"])) and all(size and size >= 10 for _, size in pairs)
        return one_each and any(column.number(cell) != read for cell, read in quantities)
    per_contract = title.has(titles.SIZE) and title.has(titles.PER_CONTRACT)
    return title.has(titles.MULTIPLIER) or (per_contract and ("value" not in title.words or "point" in title.words))


def counts_shares(header: Header) -> bool:
    """Whether the quantity of contracts is headed as one of shares, and no mapping has said that it is right."""
    in_contracts = "series" in header.kind.required and "shares" not in header.kind.required
    if not in_contracts or header.ranks.get("quantity", Rank.MAPPED) is Rank.MAPPED:
        return False
    return bool(re.search(r"\((shares|股)\)", folded(header.title("quantity") or "")))

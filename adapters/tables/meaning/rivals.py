"""A second price, quantity, date or amount: an unread column that may be the one that was meant."""

import datetime as dt
from decimal import Decimal

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells.memo import Parsed
from exdate.adapters.tables.header import Rank
from exdate.adapters.tables.mapping import to_ignore, to_read
from exdate.adapters.tables.meaning import titles
from exdate.adapters.tables.meaning.checks import FIGURE, Check, Column
from exdate.adapters.tables.meaning.titles import Title, Words, words

NEAR_PRICE = Decimal("0.1")  # an order's price and its fill's lie within this share of each other
NEAR_FILL = Decimal("0.5")  # where the header speaks of a fill
NEAR_DAYS = 7
EVENING, MORNING = dt.time(17), dt.time(4)  # a trade between them belongs to the next business day

_HARMLESS = titles.FREE_TEXT | titles.CHARGE | titles.EARLIER | titles.STRIKE | titles.MULTIPLIER | titles.SCALE
_PAYMENT = titles.SETTLEMENT | words("value val pay payment due delivery 起息 付款 到帳")
_LEFT_OVER = words(
    "remaining remain remainder leaves outstanding os unfilled unexecuted open balance 未成交 剩餘 未完成"
)
_RUNNING = words("cum cumulative total volume vol 累計 成交量")  # which may take in other rows
_PERCENT = words("pct percent 比例 百分比")
_AVERAGE = words("avg average 平均")
_OF_A_FILL = words("cum got size amount amt shares units 股數 數目")
_NOT_TODAYS = words("opening open start bought sold buy sell today day traded frozen 期初 今日 買 賣")
_OTHER_DAYS = (
    _PAYMENT
    | titles.EXPIRY
    | titles.ORDER
    | titles.HOUSEKEEPING
    | titles.PEOPLE
    | words(
        "listing listed first next end until ex record announcement birth opened confirmation time 上市 最後 除淨 時間"
    )
)
# For each of our columns: the words of a header that claim it, and those that show it to be another thing.
_CLAIMS: dict[str, tuple[Words, Words]] = {
    "price": (
        titles.PRICE | titles.FILL,
        titles.ORDER | titles.MARKET | titles.SETTLEMENT | titles.QUANTITY | titles.VALUATION - {"rate"},
    ),
    "quantity": (
        titles.QUANTITY | titles.FILL,
        titles.ORDER | titles.MARKET - {"exercise"} | titles.PRICE | titles.VALUATION | titles.HOLDING,
    ),
    "position": (
        titles.QUANTITY | words("position pos 持倉"),
        titles.PRICE | titles.VALUATION | titles.ORDER | _NOT_TODAYS | titles.HOLDING - {"position", "pos", "持倉"},
    ),
    "settlement_price": (titles.SETTLEMENT, titles.UNDERLYING | titles.VALUATION | titles.DATE),
    "close": (words("close closing 收市 收盤"), words("adj adjusted bid ask")),
    "amount": (titles.AMOUNT, words("gross balance total original foreign 結餘 餘額") | titles.DEBIT_CREDIT),
    "date": (titles.DATE, _OTHER_DAYS),
    "value_date": (_PAYMENT, titles.VALUATION - {"value", "val"}),
    "long": (
        words("long 長倉 好倉"),
        titles.PRICE | titles.VALUATION | _NOT_TODAYS | words("net avg average available covered 淨"),
    ),
    "short": (
        words("short 短倉 淡倉"),
        titles.PRICE | titles.VALUATION | _NOT_TODAYS | words("net avg average available covered uncovered 淨"),
    ),
    "size": (titles.MULTIPLIER | words("size"), words("board lot tick 每手")),
}
_OWN_TABLES_DATES = ("side", "instruction", "from_account", "net_down")


def rival(column: Column) -> Check | None:
    header = column.header
    if column.title.has(titles.DEAD):  # which is judged as a status
        return None
    if _is_part_filled(column):
        return _all_filled(column)
    for ours, rank in header.ranks.items():
        parse = header.kind.parsers[ours]
        is_figure = isinstance(parse, cells.Number)
        if rank <= Rank.FILL or not (is_figure or parse is cells.date) or _read(column, ours) is None:
            continue
        if ours == "quantity" and _is_left_over(column):
            return _nothing_left(column)
        if column.holds(FIGURE if is_figure else cells.date) and (_is_claimed(column, ours) or _is_near(column, ours)):
            return _agreeing(column, ours, is_figure)
    return None


def _is_part_filled(column: Column) -> bool:
    """`Fill %`, beside a quantity that may be the order's."""
    title, rank = column.title, column.header.ranks.get("quantity")
    named = title.has(titles.FILL - {"trade"}) and title.has_only(titles.FILL | _PERCENT)
    return named and ("%" in title.text or title.has(_PERCENT)) and rank not in (None, Rank.FILL, Rank.MAPPED)


def _all_filled(column: Column) -> Check:
    title = quoted(column.header.title("quantity") or "quantity")

    def cause(cell: str) -> str | None:
        part = column.number(cell.removesuffix("%"))
        whole = part in (None, 100) or (part == 1 and "%" not in cell)
        return None if whole else f"{quoted(cell)} says that not all of {title} was filled"

    advice = f"give the filled quantity, or if {title} is that, put {to_ignore(column.name)} in a mapping file"
    return Check((), cause, advice)


def _is_left_over(column: Column) -> bool:
    title = column.title
    counted = title.has(titles.QUANTITY) or title.has_only(_LEFT_OVER - {"open", "balance"})
    of_orders = "side" in column.header.kind.table.required and not title.has(titles.HOLDING - {"balance"})
    return of_orders and title.has(_LEFT_OVER) and counted and column.holds(FIGURE)


def _nothing_left(column: Column) -> Check:
    title = column.header.title("quantity") or "quantity"

    def cause(cell: str) -> str | None:
        return f"{quoted(cell)} may be the part of {quoted(title)} that was not filled" if column.number(cell) else None

    advice = f"give the filled quantity, or if {quoted(title)} is that, put {to_ignore(column.name)} in a mapping file"
    return Check((), cause, advice)


def _read(column: Column, ours: str) -> tuple[str, ...] | None:
    """The values that stand for a column once the table has its own shape."""
    return ("long", "short") if ours == "position" else (ours,) if ours in column.values else None


def _is_claimed(column: Column, ours: str) -> bool:
    title, header = column.title, column.header
    if ours not in _CLAIMS:
        return title.words > set(ours.split("_")) and not title.has(
            titles.EARLIER | titles.VALUATION - set(ours.split("_"))
        )
    claims, others = _CLAIMS[ours]
    if header.kind.borrows.get(ours) == "settlement_price":  # which is the price that a position is carried at
        return (
            title.has(titles.SETTLEMENT)
            and not title.has(titles.VALUATION)
            and not Title(header.title(ours) or "").has(titles.SETTLEMENT)
        )
    if ours == "settlement_price" and not Title(header.title(ours) or "").has(titles.SETTLEMENT):  # a bare `Price`
        claims |= words("close closing mark official final dsp edsp 收市 收盤")
    if ours == "date" and header.kind.table.required.keys().isdisjoint(_OWN_TABLES_DATES):
        # The day on which a lot was bought is not the day of a position or a price.
        others |= titles.FILL if "long" in header.kind.table.required else frozenset()
    if ours == "quantity" and not title.has(titles.QUANTITY):  # `Filled`
        named = title.has(titles.FILL | titles.BOOKED) and title.has_only(titles.FILL | titles.BOOKED | _OF_A_FILL)
        return (named or title.has_only(_OF_A_FILL - {"amount", "amt"})) and _is_within(column)
    if ours == "price" and title.has(titles.PRICE) and title.has(titles.FILL) and not title.has(titles.EARLIER):
        return not title.has(titles.UNDERLYING | titles.ORDER | titles.CHARGE | titles.SETTLEMENT | titles.VALUATION)
    if ours == "date" and title.has(titles.FILL) and title.has(titles.TIME):
        return "side" in header.kind.table.required and not title.has(titles.HOUSEKEEPING)
    if ours == "price" and not title.has(titles.PRICE):  # `Dealt At`, which its figures must bear out
        return False
    harmless = _HARMLESS - (
        {"last"} if ours in ("price", "quantity") else titles.MULTIPLIER if ours == "size" else set()
    )
    numbered = title.has(titles.NUMBER) and not title.has(titles.QUANTITY)
    return title.has(claims) and not title.has(others | harmless) and not numbered


def _is_within(column: Column) -> bool:
    """Whole numbers, none above its row's quantity: no order is filled beyond its size."""
    figures = (abs(column.number(cell) or Decimal(0)) for cell in column.cells)
    return all(said == int(said) <= read for said, read in zip(figures, column.values["quantity"], strict=True))


def _is_near(column: Column, ours: str) -> bool:
    """Under a header that says nothing known, the figures alone may show a second price, quantity or date."""
    title, kind = column.title, column.header.kind
    if ours not in ("price", "quantity", "date") or "side" not in kind.table.required or ours not in column.values:
        return False
    if title.has(
        _CLAIMS[ours][1] - {"premium"}
        | titles.CODE
        | _HARMLESS
        | titles.NUMBER
        | titles.PEOPLE
        | titles.TYPE
        | titles.DEAD
    ) or any(mark in title.text for mark in "#+"):
        return False
    rows = [(cell, read) for cell, read in zip(column.cells, column.values[ours], strict=True) if cell and read]
    if ours == "date":
        return bool(rows) and all(
            (day := column.day(cell)) and abs((day - read).days) <= NEAR_DAYS for cell, read in rows
        )
    pairs = [(abs(column.number(cell) or Decimal(0)), Decimal(read)) for cell, read in rows]
    if ours == "price":
        near = NEAR_FILL if title.has(titles.FILL | _AVERAGE) else NEAR_PRICE
        return bool(pairs) and all(abs(said - read) <= near * read for said, read in pairs)
    figures = [said for said, _ in pairs]
    counts_rows = figures == [figures[0] + n for n in range(len(figures))] if figures else True
    # Most orders are filled whole, and none is filled beyond its size.
    whole = sum(said == read for said, read in pairs)
    return (
        not counts_rows
        and len(set(figures)) > 1
        and whole * 2 >= len(pairs)
        and all(said <= read for said, read in pairs)
    )


def _agreeing(column: Column, ours: str, is_figure: bool) -> Check:
    title = column.header.title(ours) or ours
    running = ours == "quantity" and column.title.has(_RUNNING)

    def cause(cell: str, *read: Parsed) -> str | None:
        if is_figure:
            said, value = column.number(cell), None if read[0] is None else Decimal(read[0]) - sum(read[1:])
            if said is None or (said == 0 and ours != "quantity"):
                return None
            fits = value is not None and (abs(said) == abs(value) or (running and abs(said) > abs(value)))
        else:
            day: dt.date | None = column.day(cell)
            time = cells.value_or_none(cells.time, cell)
            after_hours = (
                day and time and (day < read[0] if time >= EVENING else dt.time() < time < MORNING and day <= read[0])
            )
            fits, value = day in (None, read[0]) or bool(after_hours), read[0]
        shown = "blank" if value is None else value
        return (
            None
            if fits
            else f"this is {quoted(cell)} where {quoted(title)} is {shown}, so it is not clear which is the {ours}"
        )

    choices = f"{to_read(ours, column.name)}, or {to_read(ours, title)}"
    return Check(_read(column, ours) or (), cause, f"say which in a mapping file: {choices}")


def repeat(column: Column) -> Check | None:
    """A second column under one of our names, which agreed with the first in the first rows."""
    ours = next((name for name, indexes in column.header.found.items() if column.at in indexes), None)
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

"""What each column may hold. A parser takes a trimmed cell, and gives the same value however it was written."""

import datetime as dt
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from exdate.adapters.files import limits
from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.cells.dates import DateOrder, parse_date, parse_time
from exdate.adapters.tables.cells.memo import Parsed
from exdate.adapters.tables.cells.notation import DecimalMark, narrow, parse_decimal, proven_mark
from exdate.adapters.tables.footer_words import says_total
from exdate.adapters.tables.vocabulary import meanings, word
from exdate.domain.inputs.rows import CLEARING_HOUSE
from exdate.domain.inputs.table import BadValue, Cell, Choice
from exdate.domain.market.series import hkats_code, stock_code
from exdate.domain.numbers import LARGEST_FIGURE, PRICE_PLACES, padded, rounded


class Notation(NamedTuple):
    """How one table writes its figures."""

    decimal_mark: DecimalMark | None = "."  # None where nothing in the table tells
    date_order: DateOrder = "dmy"
    spreadsheet: bool = False
    reversed_sign: bool = False
    doubts_points: bool = False  # decimals follow a comma, but nothing shows that a point parts thousands
    six_digits: DateOrder | None = None  # the order of a date such as 250318, where it is known


Parser = Callable[[str, Notation], Parsed]
PLAIN = Notation()
TRANSLATE = "translate it in a mapping file"
FLOAT_DIGITS = 14  # a figure this long that is all but a round one was written from a binary float

_SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|ERROR|NO VALUE)!|#+)")
_IN_CONTRACTS = re.compile(r"(?i)(?<=[0-9]) ?(?:lots?|contracts?|[張张手])$")
_DITTO = re.compile(r"(?i)[\"“”〃]+|''|-?do-|ditto|same as above|同上")
_LINE_BREAKS = re.compile(r" *[\t\r\n]\s*")
_ACCENTS = re.compile("[\u0300-\u036f]")
_GUARDED = re.compile(r"""'([-=+@\t\r].*)|="([0-9]+)\"""", re.DOTALL)  # against formulas, and lost zeros


def trimmed(cell: str) -> str:
    if len(cell) > limits.CELL_CHARACTERS and len(cell.strip()) > limits.CELL_CHARACTERS:
        raise BadValue(f"the cell has over {limits.CELL_CHARACTERS} characters; shorten it", name="too_large")
    plain = cell.strip().strip("\ufeff\u200b").strip()
    if plain.startswith(("#", "'", "=")):
        if _SPREADSHEET_ERROR.fullmatch(plain):
            raise BadValue(
                f"the spreadsheet gives {quoted(plain)} for this cell; mend it there", name="spreadsheet_error"
            )
        if guarded := _GUARDED.fullmatch(plain):
            return guarded[1] or guarded[2]
    return plain


def value_or_none(parse: Parser, cell: str, notation: Notation = PLAIN) -> Parsed:
    """For a cell that is only looked at, and need not be of this kind."""
    try:
        return parse(trimmed(cell), notation)
    except ValueError:
        return None


@dataclass(frozen=True)
class Number:
    least_places: int
    most_places: int = PRICE_PLACES
    zero: bool = True
    negative: bool = False
    below: int = LARGEST_FIGURE

    def __call__(self, cell: str, notation: Notation) -> Parsed:
        doubtful = notation.doubts_points and self.most_places >= 3 and "," not in cell and cell.count(".") == 1
        number = parse_decimal(cell, None if doubtful and proven_mark(cell) is None else notation.decimal_mark)
        if number.copy_abs() >= self.below:
            raise BadValue(f"{quoted(cell)} is too large; it must be below {self.below:,}", name="too_large")
        number = self._without_noise(number)
        if (number < 0 and not self.negative) or (number == 0 and not self.zero):
            least = "0 or more" if self.zero else "above 0"
            raise BadValue(f"{quoted(cell)} is {'negative' if number else 'zero'}; it must be {least}")
        if rounded(number, self.most_places) != number:
            if not self.most_places:
                raise BadValue(f"{quoted(cell)} has a fraction; write a whole number")
            raise BadValue(f"{quoted(cell)} has more than {self.most_places} decimal places; round it")
        return padded(number, self.least_places) if self.most_places else int(number)

    def _without_noise(self, number: Decimal) -> Decimal:
        """98.99999999999999 is 99. A figure that is merely too fine, such as a mean, stays as it is."""
        if len(number.as_tuple().digits) < FLOAT_DIGITS:
            return number
        near = rounded(number, self.most_places)
        slack = min(near.copy_abs().scaleb(-11), Decimal(1).scaleb(-self.most_places - 3))
        return near if abs(number - near) <= slack else number


class Size(Number):
    def __call__(self, cell: str, notation: Notation) -> Decimal:
        size: Decimal = super().__call__(cell, notation)
        return size if size == int(size) else padded(size, 4)


class Contracts(Number):
    def __call__(self, cell: str, notation: Notation) -> Parsed:
        if narrow(cell).upper().endswith(("DR", "CR")):  # in a record of holdings, a debit is a purchase
            raise BadValue(f"{quoted(cell)} does not say which way the contracts go; give a side or a sign instead")
        return super().__call__(_IN_CONTRACTS.sub("", cell), notation)


class Percent(Number):
    def __call__(self, cell: str, notation: Notation) -> Decimal:
        plain = narrow(cell)
        number: Decimal = super().__call__(plain.removesuffix("%"), notation)
        if notation.spreadsheet and 0 < number.copy_abs() < 1 and not plain.endswith("%"):
            raise BadValue(
                f"{quoted(cell)} may be a cell that shows as a percentage; write 25 for 25%, or the text 0.25%",
                name="ambiguous_number",
            )
        return number


class Amount(Number):
    def __call__(self, cell: str, notation: Notation) -> Decimal:
        amount: Decimal = super().__call__(cell, notation)
        return amount.copy_negate() if notation.reversed_sign and amount else amount


class PriceText(Number):
    """A trade's price stays text."""

    def __call__(self, cell: str, notation: Notation) -> str:
        return format(super().__call__(cell, notation), "f")


price = Number(2)
positive_price = Number(2, zero=False)
price_text = PriceText(2)
signed = Number(2, negative=True)
size = Size(0, 4, zero=False)
ratio = Number(4, zero=False)
factor = Number(2, zero=False)
percent = Percent(0)
signed_percent = Percent(0, negative=True)
amount = Amount(2, 2, negative=True, below=limits.LARGEST_AMOUNT)
debit_or_credit = Amount(2, 2, below=limits.LARGEST_AMOUNT)
count = Contracts(0, 0)
signed_count = Contracts(0, 0, negative=True)
positive_count = Contracts(0, 0, zero=False)
shares = Number(0, 0, below=limits.LARGEST_AMOUNT)


def text(cell: str, notation: Notation) -> str:
    """A note or a name may run over several lines of its cell."""
    return _printable(_LINE_BREAKS.sub(" ", cell))


def _printable(cell: str) -> str:
    cell = cell.replace("\u00a0", " ")  # or two accounts would look alike
    if _ACCENTS.search(cell):  # which a Mac may write apart from their letters
        cell = unicodedata.normalize("NFC", cell)
    visible = cell.replace("\u200d", "")  # which joins the parts of an emoji
    if not visible.isprintable() and any(unicodedata.category(c) in ("Cc", "Cf", "Cs", "Zl", "Zp") for c in visible):
        raise BadValue(f"{quoted(cell)} holds a control character; remove it")
    if "\ufffd" in cell:
        raise BadValue(f"{quoted(cell)} has lost characters to a wrong encoding; export the file again as UTF-8")
    return cell


def label(cell: str, notation: Notation) -> str:
    """An id or an account, with its case and leading zeros."""
    if re.fullmatch(r"[0-9]([.,][0-9]+)?[Ee]\+[0-9]+", cell):
        raise BadValue(
            f"a spreadsheet has rounded this to {quoted(cell)}; format the column as text and export it again",
            name="spreadsheet_error",
        )
    return _printable(cell)


def account(cell: str, notation: Notation) -> str:
    if cell == CLEARING_HOUSE:
        raise BadValue(f"{CLEARING_HOUSE} stands for the other side of every posting; give the account another name")
    if _DITTO.fullmatch(cell):
        raise BadValue(f"{quoted(cell)} stands for the account above; write the account on each row")
    return label(cell, notation)


def date(cell: str, notation: Notation) -> dt.date:
    return parse_date(cell, notation.date_order, notation.six_digits)


def time(cell: str, notation: Notation) -> dt.time:
    return parse_time(cell)


def code(cell: str, notation: Notation) -> str:
    if says_total(cell):
        raise BadValue(f"{quoted(cell)} is not an HKATS code; remove the total")
    return hkats_code(narrow(cell))


def stock(cell: str, notation: Notation) -> str:
    # A data frame writes 1113 as 1113.0. Three zeros could be thousands.
    return stock_code(re.sub(r"\.0{1,2}$", "", narrow(cell)))


def trade_type(cell: str, notation: Notation) -> str:
    letter = narrow(cell).upper()
    if not re.fullmatch("[A-Z]", letter):
        raise BadValue(f"{quoted(cell)} is not a trade type; write one letter, or nothing for an automatched trade")
    return letter


def choice(choices: Choice) -> Parser:
    values = meanings(choices)

    def parse(cell: str, notation: Notation) -> str:
        if word(cell) in values:
            return values[word(cell)]
        # One thing may be said twice: `Buy 買入`, `B - Buy`.
        said = {values.get(word(part)) for part in re.findall(r"[A-Za-z]+|[^\W -~]+|[0-9]+", narrow(cell))}
        if len(said) != 1 or (value := said.pop()) is None:
            known = ", ".join(dict.fromkeys(values.values()))
            raise BadValue(f"{quoted(cell)} is not known here; write one of {known}, or {TRANSLATE}")
        return value

    return parse


PARSERS: dict[Cell, Parser] = {
    Cell.TEXT: text,
    Cell.LABEL: label,
    Cell.ACCOUNT: account,
    Cell.DATE: date,
    Cell.TIME: time,
    Cell.SERIES: text,
    Cell.CODE: code,
    Cell.STOCK: stock,
    Cell.TRADE_TYPE: trade_type,
    Cell.PRICE: price,
    Cell.POSITIVE_PRICE: positive_price,
    Cell.PRICE_TEXT: price_text,
    Cell.SIGNED: signed,
    Cell.SIZE: size,
    Cell.RATIO: ratio,
    Cell.FACTOR: factor,
    Cell.PERCENT: percent,
    Cell.SIGNED_PERCENT: signed_percent,
    Cell.AMOUNT: amount,
    Cell.DEBIT_OR_CREDIT: debit_or_credit,
    Cell.COUNT: count,
    Cell.POSITIVE_COUNT: positive_count,
    Cell.SHARES: shares,
}

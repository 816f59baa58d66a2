"""The records of a risk parameter file, one at a time. Columns count from 1, as the layout's documents do."""

import datetime as dt
import re
from dataclasses import dataclass
from typing import NamedTuple

from exdate.adapters.files.findings import quoted
from exdate.domain.inputs.risk_file import WHOLE_DELTA
from exdate.domain.market.calendar import YEARS

BEFORE_ARRAYS = ("1", "2", "3", "4", "B", "C")
PLACES = 2  # of prices and strikes, unless a record P says otherwise
SLOT = 16  # columns of each product in a record 2


class Garbled(Exception):
    """What is wrong with a record. The file's reader knows the line."""


class Field(NamedTuple):
    name: str
    first: int
    last: int
    pattern: str = "[0-9]+"

    def of(self, text: str) -> str:
        found = text[self.first - 1 : self.last].ljust(self.last - self.first + 1)
        if re.fullmatch(self.pattern, found):
            return found
        if len(text) < self.last:
            raise Garbled(f"the record stops at column {len(text)}, before the end of its {self.name}")
        raise Garbled(f"columns {self.first}-{self.last} should hold the {self.name}, but have {quoted(found)}")


_LOSS, _CODE, _TYPE = "[0-9]{5}[+-]", "[A-Z0-9][A-Z0-9_&./-]* *", "[A-Z]{3}"
_PERIOD = "20[0-9]{2}(?:0[1-9]|1[0-2])[A-Z0-9 ]{2}"

FIRST_FIELDS = (
    Field("strike", 48, 54, "[0-9]{7}"),
    *(Field(f"loss {n + 1}", 55 + 6 * n, 60 + 6 * n, _LOSS) for n in range(9)),
)
SECOND_FIELDS = (
    *(Field(f"loss {n + 10}", 55 + 6 * n, 60 + 6 * n, _LOSS) for n in range(7)),
    Field("delta", 97, 102, _LOSS),
    Field("volatility", 103, 110, "[0-9 ]{8}"),
    Field("price", 111, 118, "[0-9]{7}[+-]"),
)
# A whole half at once, since nearly every line is one. `fault_in` then finds the field.
FIRST_HALF, SECOND_HALF = (re.compile("".join(f.pattern for f in each)) for each in (FIRST_FIELDS, SECOND_FIELDS))


def fault_in(text: str, fields: tuple[Field, ...]) -> Garbled:
    try:
        for field in fields:
            field.of(text)
    except Garbled as fault:
        return fault
    return Garbled("the record cannot be read")


def type_of(text: str) -> str:
    """Blank for a blank line."""
    return Field("type of record", 1, 2, "[0-9][0-9 ]|[A-Z][A-Z0-9 ]").of(text).strip() if text.strip() else ""


class Header(NamedTuple):
    date: dt.date
    created: str
    stage: int


def header(text: str) -> Header:
    if not text.startswith("0 "):
        raise Garbled("the file does not begin with its header, record 0")
    date = _date(Field("business date", 9, 16), text)
    intraday = Field("mark S or I", 17, 17, "[SI]").of(text) == "I"
    created = Field("time of its making", 24, 35, "[0-9]{12}| +").of(text).strip()
    Field("format U2", 36, 37, "U2").of(text)
    return Header(date, created, 0 if intraday else 2 if text[17] == "F" else 1)


def _date(field: Field, text: str) -> dt.date:
    digits = field.of(text)
    try:
        if (date := dt.date.fromisoformat(digits)).year in YEARS:
            return date
    except ValueError:
        pass
    raise Garbled(f"the {field.name} {digits} is no date")


class Family(NamedTuple):
    """One product of one exchange."""

    exchange: str
    code: str
    type: str


@dataclass
class Commodity:
    """A combined commodity: the families that share charges."""

    exchange: str
    code: str
    exponent: int
    line: int  # of its last record 2
    spread_rate: int | None = None
    spread_line: int = 0
    short_option_minimum: int | None = None
    minimum_line: int = 0
    minimum_adds_sides: bool = False
    fault: tuple[str, int] | None = None  # why it cannot be used, and the line that shows it

    def continued_by(self, other: "Commodity", line: int) -> "Commodity | None":
        """One with over six families goes on in the next line."""
        if (other.exchange, other.code, line) != (self.exchange, self.code, self.line + 1):
            return None
        self.line = line
        return self

    def take_spread(self, text: str, line: int) -> None:
        rate = int(Field("spread rate", 15, 21).of(text))
        if self.spread_rate is None:
            self.spread_rate, self.spread_line = rate, line
        elif rate != self.spread_rate:
            self.fault = "has several spread rates, and only one a class is understood; type in its rates", line

    def take_minimum(self, text: str, line: int) -> None:
        minimum = int(Field("short option minimum", 63, 69).of(text))
        if self.short_option_minimum is None:
            self.short_option_minimum, self.minimum_line = minimum, line
            self.minimum_adds_sides = text[78:79] != "1"


def commodity(text: str, line: int) -> tuple[Commodity, list[Family]]:
    exchange, code = text[2:5].strip(), Field("combined commodity", 7, 12, _CODE).of(text).strip()
    found = Commodity(exchange, code, int(Field("risk exponent", 13, 13).of(text)), line)
    if (currency := Field("currency", 14, 16, "[A-Z]{3}").of(text)) != "HKD":
        found.fault = f"is margined in {currency}, and every amount here is in Hong Kong dollars", line
    slots = range(23, len(text.rstrip()) + 1, SLOT)
    return found, [_family(text, at, at + 10) for at in slots if text[at - 1 : at + 12].strip()]


def _family(text: str, code_at: int, type_at: int) -> Family:
    code = Field("product's code", code_at, code_at + 9, _CODE).of(text).strip()
    return Family(text[2:5].strip(), code, Field("product's type", type_at, type_at + 2, _TYPE).of(text))


class Period(NamedTuple):
    name: str  # a month, and any day or week: 201903, 20251017, 202510W3
    scaling: int  # of its deltas, in ten-thousandths
    expires: dt.date | None


def period(text: str) -> tuple[Family, Period]:
    family = _family(text, 6, 16)
    scaling = Field("delta scaling", 86, 91, "[0-9]{6}| +").of(text).strip()
    expires = _date(Field("expiry date", 92, 99), text) if text[91:99].strip("0 ") else None
    return family, Period(_period(text, family, 19, 28), int(scaling or 0) or WHOLE_DELTA, expires)


def decimal_places(text: str) -> tuple[Family, int, int] | None:
    """Of a family's prices and strikes, if a record P states them."""
    found = re.match(r"P (...)(.{10})(...).{15}00([0-6])(?:00([0-9])|   |$)", text)
    return found and (Family(found[1].strip(), found[2].strip(), found[3]), int(found[4]), int(found[5] or PLACES))


def series_key(text: str) -> tuple[Family, str, str]:
    """The family, right and period of a record 81."""
    family = _family(text, 6, 26)
    return family, Field("right", 29, 29, "[CP ]").of(text), _period(text, family, 30, 39)


def _period(text: str, family: Family, future_at: int, option_at: int) -> str:
    if family.type != "FUT" and not family.type.startswith("OO"):
        return ""
    at = future_at if family.type == "FUT" else option_at
    found = Field("month", at, at + 7, _PERIOD).of(text)
    return found[:6] + found[6:].strip().replace("00", "")

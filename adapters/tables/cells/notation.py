"""Numbers, dates and times as people and spreadsheets write them. Each parser raises ValueError with the cause."""

import datetime as dt
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal, get_args

from exdate.adapters.files.findings import quoted
from exdate.domain.inputs.table import BadValue
from exdate.domain.market.calendar import YEARS

DecimalMark = Literal[".", ","]
DateOrder = Literal["dmy", "mdy", "ymd"]

HONG_KONG = dt.timezone(dt.timedelta(hours=8))
SPREADSHEET_EPOCH = dt.date(1899, 12, 30)
MONTH_NAMES = "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER"
MONTHS = {name[:n]: number for number, name in enumerate(MONTH_NAMES.split(), 1) for n in (3, 4, 9)}

# Not NFKC, which would read the footnote mark in 12² as a digit.
_NARROW = {
    **{wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)},
    **dict.fromkeys(map(ord, "\u3000\u00a0\u202f\u2009"), ord(" ")),
    **dict.fromkeys(map(ord, "\u2212\u2010\u2011\u2013\u2014"), ord("-")),
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f")),
    0x2019: ord("'"),
}

_CURRENCY = re.compile(r"HK ?\$|HKD|\$|港[元幣币]|元")
_FIGURE = re.compile(r"(?P<before>[-+(]?) *(?P<digits>[0-9.,][0-9.,' ]*?) *(?P<after>[-)]|CR|DR|)")
_NEGATIVE = {("", ""): 0, ("+", ""): 0, ("", "CR"): 0, ("-", ""): 1, ("", "-"): 1, ("(", ")"): 1, ("", "DR"): 1}
_DIGITS = {
    ".": re.compile(r"([0-9]*|[1-9][0-9]{0,2}([, '])[0-9]{3}(?:\2[0-9]{3})*)(?:\.([0-9]*))?"),
    ",": re.compile(r"([0-9]*|[1-9][0-9]{0,2}([. '])[0-9]{3}(?:\2[0-9]{3})*)(?:,([0-9]*))?"),
}


def narrow(text: str) -> str:
    """Full-width letters, digits and spaces as plain ones, trimmed."""
    return (text if text.isascii() else text.translate(_NARROW)).strip()


def _number(text: str, mark: str) -> Decimal | None:
    figure = _FIGURE.fullmatch(_CURRENCY.sub("", narrow(text).upper(), count=1).strip())
    digits = figure and _DIGITS[mark].fullmatch(figure["digits"])
    if not figure or not digits or not (digits[1] or digits[3]):
        return None
    negative = _NEGATIVE.get((figure["before"], figure["after"]))
    whole = digits[1].replace(digits[2], "") if digits[2] else digits[1]
    return None if negative is None else Decimal(f"{'-' * negative}{whole or 0}.{digits[3] or ''}")


def proven_mark(text: str) -> DecimalMark | None:
    """The decimal mark of a number that can be read in one way only."""
    with_point, with_comma = _number(text, ".") is not None, _number(text, ",") is not None
    return None if with_point == with_comma else "." if with_point else ","


def parse_decimal(text: str, mark: DecimalMark | None = ".") -> Decimal:
    """With no `mark` known, only a number that reads the same either way is taken."""
    number = _number(text, mark or ".")
    if mark and number is not None:
        return number
    other = _number(text, "." if mark == "," else ",")
    if number is not None and number == other:
        return number
    if re.fullmatch(r"[-+]?[0-9.,]+[Ee][-+]?[0-9]+", text):
        raise BadValue(f"{quoted(text)} may have lost digits to its exponent; write the number out in full")
    if number is None and other is None:
        raise BadValue(f"{quoted(text)} is not a number; write it in digits, such as 1234{mark or '.'}50")
    cause = f"does not fit the decimal mark {mark!r}" if mark else "may have decimals or thousands"
    raise BadValue(
        f"{quoted(text)} {cause}; write every number one way, or give decimal_mark in a mapping file",
        name="ambiguous_number",
    )


_CLOCK = r"([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:[.,]([0-9]{1,6}))?)?"
_TIME = re.compile(rf"(?:(上午|下午) ?)?{_CLOCK} ?(AM|PM)?")
_STAMP = re.compile(rf"(?P<day>.+?)(?:T|,? +)(?P<time>{_TIME.pattern}) ?(?P<zone>Z|[-+][0-9]{{2}}:?[0-9]{{2}})?")
_NUMERIC_DATE = re.compile(r"([0-9]{1,2})([-/.])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})")
_DATES = [
    re.compile(pattern)
    for pattern in (
        r"(?P<y>[0-9]{4})([-/.])(?P<m>[0-9]{1,2}|[A-Z]{3})\2(?P<d>[0-9]{1,2})",
        r"(?P<y>[0-9]{4})(?P<m>[0-9]{2})(?P<d>[0-9]{2})",
        r"(?P<y>[0-9]{4}) ?年 ?(?P<m>[0-9]{1,2}) ?月 ?(?P<d>[0-9]{1,2}) ?[日號号]",
        r"(?P<d>[0-9]{1,2})(?:ST|ND|RD|TH)?[-/ ]?(?P<m>[A-Z]{3,9})[-/,. ]{0,2}(?P<y>[0-9]{4}|[0-9]{2})",
        r"(?P<m>[A-Z]{3,9})\.? (?P<d>[0-9]{1,2})(?:ST|ND|RD|TH)?,? (?P<y>[0-9]{4})",
    )
]


def calendar_day(year: str, month: str, day: str) -> dt.date | None:
    """The year may have two digits, and the month a name."""
    try:
        number = int(month) if month.isdigit() else MONTHS[month]
        return dt.date(int(year) + (2000 if len(year) == 2 else 0), number, int(day))
    except (KeyError, ValueError):
        return None


def within_years(day: dt.date, text: str) -> dt.date:
    if day.year not in YEARS:
        raise BadValue(f"{quoted(text)} is outside the years {YEARS[0]} to {YEARS[-1]}; check the year")
    return day


def six_digit_day(text: str, order: DateOrder) -> dt.date | None:
    if not re.fullmatch(r"[0-9]{6}", text):
        return None
    parts = dict(zip(order, (text[:2], text[2:4], text[4:]), strict=True))
    return calendar_day(parts["y"], parts["m"], parts["d"])


def _day(text: str, order: DateOrder, six_digits: DateOrder | None) -> dt.date | None:
    if days := {day for each in get_args(DateOrder) if (day := six_digit_day(text, each))}:
        if six_digits:
            return six_digit_day(text, six_digits)
        raise BadValue(
            f"{quoted(text)} may be {' or '.join(map(str, sorted(days)))}, and the table does not tell the order; "
            'write dates as 2015-05-26, or put date_order = "ymd", "dmy" or "mdy" in a mapping file',
            name="ambiguous_date",
        )
    if found := _NUMERIC_DATE.fullmatch(text):
        parts = dict(zip(order, found.group(1, 3, 4), strict=True))
        day = calendar_day(parts["y"], parts["m"], parts["d"])
        if day is None and calendar_day(parts["y"], parts["d"], parts["m"]):
            raise BadValue(
                f"{quoted(text)} has its day and month the other way round from the order {order}, so no date here "
                "is safe to read; write dates as 2015-05-26, or give date_order in a mapping file",
                name="date_order",
            )
        return day
    if re.fullmatch(r"[3-7][0-9]{4}(\.0*)?", text):  # a spreadsheet's date that lost its format
        return SPREADSHEET_EPOCH + dt.timedelta(days=int(text[:5]))
    found = next(filter(None, (pattern.fullmatch(text) for pattern in _DATES)), None)
    return calendar_day(found["y"], found["m"], found["d"]) if found else None


def parse_date(text: str, order: DateOrder = "dmy", six_digits: DateOrder | None = None) -> dt.date:
    """Day first, as in Hong Kong. A time of day is dropped, once it is Hong Kong's."""
    plain = narrow(text).upper()
    stamp = _STAMP.fullmatch(plain)
    day = _day(stamp["day"] if stamp else plain, order, six_digits)
    if day is None:
        raise BadValue(f"{quoted(text)} is not a date; write it as 2015-05-26")
    if stamp and stamp["zone"]:
        moment = dt.datetime.fromisoformat(f"{within_years(day, text)}T{parse_time(stamp['time'])}{stamp['zone']}")
        day = moment.astimezone(HONG_KONG).date()
    return within_years(day, text)


def unproven_order(texts: Iterable[str]) -> str | None:
    """A date that reads otherwise month first, if none of the others rules that order out."""
    example = None
    for text in texts:
        if found := _NUMERIC_DATE.fullmatch(narrow(text).partition(" ")[0]):
            if int(found[1]) > 12:
                return None
            if int(found[1]) != int(found[3]):
                example = example or found[0]
    return example


def parse_time(text: str) -> dt.time:
    plain = narrow(text).upper()
    if re.fullmatch(r"[0-9]{6}", plain):
        plain = f"{plain[:2]}:{plain[2:4]}:{plain[4:]}"
    elif (stamp := _STAMP.fullmatch(plain)) and stamp["zone"] in (None, "+08:00") and not _TIME.fullmatch(plain):
        plain = stamp["time"]
    if found := _TIME.fullmatch(plain):
        hour, minute, second = int(found[2]), int(found[3]), int(found[4] or 0)
        if (half := found[1] or found[6]) and hour <= 12:
            hour = hour % 12 + (12 if half in ("PM", "下午") else 0)
        if hour < 24 and minute < 60 and second < 60:
            return dt.time(hour, minute, second, int((found[5] or "").ljust(6, "0")))
    raise BadValue(f"{quoted(text)} is not a time of day; write Hong Kong time as 09:35:00")

"""Dates and times as people and spreadsheets write them."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import Literal, get_args

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.cells.notation import narrow
from exdate.domain.inputs.table import BadValue
from exdate.domain.market.calendar import HONG_KONG, YEARS

DateOrder = Literal["dmy", "mdy", "ymd"]

SPREADSHEET_EPOCH = dt.date(1899, 12, 30)
MONTH_NAMES = "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER"
MONTHS = {name[:n]: number for number, name in enumerate(MONTH_NAMES.split(), 1) for n in (3, 4, 9)}

_CLOCK = r"([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:[.,]([0-9]{1,6}))?)?"
_TIME = re.compile(rf"(?:(上午|下午) ?)?{_CLOCK} ?(AM|PM)?")
_STAMP = re.compile(
    rf"(?P<day>.+?)(?:T|[,;]? +|[-;])(?P<time>{_TIME.pattern}) ?(?:HKT|(?P<zone>Z|[-+][0-9]{{2}}:?[0-9]{{2}}))?"
)
_PACKED_STAMP = re.compile(r"(20[0-9]{6})[-T; ]?([0-9]{2})([0-9]{2})([0-9]{2})")
_WEEKDAY = re.compile(r"^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? +| ?\((?:星期|週|周)?[一二三四五六日]\)")
_NUMERIC_DATE = re.compile(r"([0-9]{1,2})([-/.])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})")
_YEAR_LAST = re.compile(r"([0-9]{2})()([0-9]{2})(20[0-9]{2})")  # no month is 20, so this is never 20150526
_DATES = [
    re.compile(pattern)
    for pattern in (
        r"(?P<y>[0-9]{4})([-/.])(?P<m>[0-9]{1,2}|[A-Z]{3})\2(?P<d>[0-9]{1,2})",
        r"(?P<y>[0-9]{4})(?P<m>[0-9]{2})(?P<d>[0-9]{2})(?:\.0)?",
        r"(?P<y>[0-9]{4}) ?年 ?(?P<m>[0-9]{1,2}) ?月 ?(?P<d>[0-9]{1,2}) ?[日號号]",
        r"(?P<d>[0-9]{1,2})(?:ST|ND|RD|TH)?[-/ ]?(?P<m>[A-Z]{3,9})[-/,. ]{0,2}(?P<y>[0-9]{4}|[0-9]{2})",
        r"(?P<m>[A-Z]{3,9})\.?[-/ ](?P<d>[0-9]{1,2})(?:ST|ND|RD|TH)?,?[-/ ](?P<y>[0-9]{4})",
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
    if found := _NUMERIC_DATE.fullmatch(text) or _YEAR_LAST.fullmatch(text):
        parts = dict(zip(order, found.group(1, 3, 4), strict=True))
        day = calendar_day(parts["y"], parts["m"], parts["d"])
        if day is None and calendar_day(parts["y"], parts["d"], parts["m"]):
            raise BadValue(
                f"{quoted(text)} has its day and month the other way round from the order {order}, so no date here "
                "is safe to read; write dates as 2015-05-26, or give date_order in a mapping file",
                name="date_order",
            )
        return day
    if re.fullmatch(r"[3-7][0-9]{4}(\.[0-9]*)?", text):  # a spreadsheet's date that lost its format
        return SPREADSHEET_EPOCH + dt.timedelta(days=int(text[:5]))
    found = next(filter(None, (pattern.fullmatch(text) for pattern in _DATES)), None)
    return calendar_day(found["y"], found["m"], found["d"]) if found else None


def _unpacked(text: str) -> str:
    """20150526093500 as 20150526 09:35:00."""
    return packed.expand(r"\1 \2:\3:\4") if (packed := _PACKED_STAMP.fullmatch(text)) else text


def parse_date(text: str, order: DateOrder = "dmy", six_digits: DateOrder | None = None) -> dt.date:
    """Day first, as in Hong Kong. A time of day is dropped, once it is Hong Kong's."""
    plain = _unpacked(_WEEKDAY.sub("", narrow(text).upper()))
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
        day = narrow(text).partition(" ")[0]
        if found := _NUMERIC_DATE.fullmatch(day) or _YEAR_LAST.fullmatch(day):
            if int(found[1]) > 12:
                return None
            if int(found[1]) != int(found[3]):
                example = example or found[0]
    return example


def parse_time(text: str) -> dt.time:
    plain = _unpacked(narrow(text).upper())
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

"""An expiry, from a month or from a date."""

import datetime as dt
import re
from typing import get_args

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.cells.dates import DateOrder, calendar_day, parse_date, six_digit_day, within_years
from exdate.adapters.tables.cells.notation import narrow
from exdate.application.queries.calendar import hkex_year
from exdate.domain.inputs.table import BadValue
from exdate.domain.market.calendar import YEARS, Calendar

FUTURES_MONTHS = "FGHJKMNQUVXZ"
FIRST_WEEKLIES = dt.date(2024, 11, 1)
USUAL_MONTHS_AHEAD = 13  # that a listed month lies from a row's date
MOST_MONTHS_AHEAD = 36

_MONTHS = [
    re.compile(pattern)
    for pattern in (
        r"(?P<y>[0-9]{4})[-/ M](?P<m>[0-9]{1,2}|[A-Z]{3,9})",
        r"(?P<y>20[0-9]{2})\.?(?P<m>[0-9]{2})(?:00|\.0)?",
        r"(?P<y>[0-9]{4}|[0-9]{2}) ?年 ?(?P<m>[0-9]{1,2}) ?月份?",
        r"(?P<m>[A-Z]{3,9})[-/ ']{0,2}(?P<y>[0-9]{4}|[0-9]{2})",
        r"(?P<m>[0-9]{1,2})[-/.](?P<y>[0-9]{4})",
        r"(?P<m>0[1-9]|1[0-2])(?P<y>20[0-9]{2})",
    )
]
_TWO_AND_TWO = re.compile(r"([0-9]{2}|[1-9](?=[-/]))[-/.]?([0-9]{2})(?:\.0)?")
_LETTER_AND_YEAR = re.compile(rf"([{FUTURES_MONTHS}])([0-9]{{1,2}})")
_HKEX_DAY = re.compile(r"[0-9]{2}[A-Z]{3}[0-9]{2}")
_ISO_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_DAY_AND_MONTH = re.compile(r"([0-9]{2})-?([A-Z]{3})")


def parse_expiry(
    text: str, *, option: bool, on: dt.date | None, order: DateOrder = "dmy", six_digits: DateOrder | None = None
) -> str:
    """`2015-06`, or `2025-10-17` for a weekly option. `on` is the date of the row."""
    plain = narrow(text).upper()
    found = next(filter(None, (pattern.fullmatch(plain) for pattern in _MONTHS)), None)
    if found and (first := calendar_day(found["y"], found["m"], "1")):
        return month_of(within_years(first, text))
    if short := _TWO_AND_TWO.fullmatch(plain):
        return _short_month(text, short[1], short[2], on)
    if (coded := _LETTER_AND_YEAR.fullmatch(plain)) and not option:  # an option's letters mean other months
        month = FUTURES_MONTHS.index(coded[1]) + 1
        return month_by_digit(text, month, coded[2], on) if len(coded[2]) == 1 else f"20{coded[2]}-{month:02}"
    if six_digits is None and on and (fitting := _six_digit_expiry(plain, option, on)):
        return fitting
    if shown := _DAY_AND_MONTH.fullmatch(plain):  # how a spreadsheet shows what it made of Jun-15
        typed = calendar_day(shown[1], shown[2], "1")
        if typed and on and _within(typed, on, USUAL_MONTHS_AHEAD) and not (option and on >= FIRST_WEEKLIES):
            return month_of(typed)
    try:
        day = parse_date(text, order, six_digits)
    except BadValue as fault:
        if fault.name != "bad_value":
            raise
        raise BadValue(f"{quoted(text)} is not an expiry; write the month as 2015-06") from None
    return _from_date(day, plain, option, on)


def _short_month(text: str, first: str, last: str, on: dt.date | None) -> str:
    """`2506` or `06/25`. Where either half can be the month, the row's date may rule one out."""
    months = {
        day
        for year, month in ((first, last), (last, first))
        if len(year) == 2 and (day := calendar_day(year, month, "1"))
    }
    if on and len(months) > 1:
        months = {day for day in months if _within(day, on, MOST_MONTHS_AHEAD)} or months
    if len(months) > 1:
        either = " or ".join(sorted(map(month_of, months)))
        raise BadValue(
            f"{quoted(text)} may be the expiry {either}; write the month as 2015-06", name="ambiguous_expiry"
        )
    # A year far ahead is some other number, such as a day of the month or a bare year.
    if not months or (on and months_between(on, min(months)) > 2 * MOST_MONTHS_AHEAD):
        raise BadValue(f"{quoted(text)} is not an expiry; write the month as 2015-06")
    return month_of(months.pop())


def _six_digit_expiry(text: str, option: bool, on: dt.date) -> str | None:
    """`250627`, if only one order makes it a listed expiry."""
    days = {day for order in get_args(DateOrder) if (day := six_digit_day(text, order))}
    listed = (day for day in days if day.year in YEARS and _within(day, on, MOST_MONTHS_AHEAD))
    expiries = {expiry for day in listed for expiry in _meanings(day, option, as_hkex_writes=False)}
    return expiries.pop() if len(expiries) == 1 else None


def month_by_digit(name: str, month: int, year_digit: str, on: dt.date | None) -> str:
    if on is None:
        raise BadValue(f"{quoted(name)} does not tell its decade; add a date column, or write it as CKH 2015-06")
    # Last year is in reach, so that a series which has just expired is refused as that.
    year = on.year - 1 + (int(year_digit) - on.year + 1) % 10
    return month_of(within_years(dt.date(year, month, 1), name))


def month_of(day: dt.date) -> str:
    return day.isoformat()[:7]


def months_between(first: dt.date, last: dt.date) -> int:
    return (last.year - first.year) * 12 + last.month - first.month


def _within(day: dt.date, on: dt.date, months: int) -> bool:
    return 0 <= months_between(on, day) <= months


def _from_date(day: dt.date, text: str, option: bool, on: dt.date | None) -> str:
    meanings = _meanings(day, option, as_hkex_writes=bool(_HKEX_DAY.fullmatch(text)))
    # A spreadsheet takes Jun-15 for 15 June of the year in which it is typed.
    typed = dt.date(2000 + day.day, day.month, 1)
    if on and day.year >= on.year and _within(typed, on, USUAL_MONTHS_AHEAD):
        if months_between(on, day) > MOST_MONTHS_AHEAD:
            meanings = {month_of(typed)}
        elif not (_HKEX_DAY.fullmatch(text) or _ISO_DAY.fullmatch(text)):  # forms that no spreadsheet makes
            meanings = {month_of(typed), *(meanings if months_between(on, day) >= 0 else ())}
    if len(meanings) > 1:
        raise BadValue(
            f"{quoted(text)} may be the expiry {' or '.join(sorted(meanings))}; "
            f"write a month as the text {month_of(day)}, and a weekly expiry as {day:%d%b%y}",
            name="ambiguous_expiry",
        )
    if not meanings:
        weekly = "nor a week's last business day" if option else "and futures have no weekly expiry"
        raise BadValue(f"{day} is not its month's last trading day, {weekly}; write the month as the text 2015-06")
    return meanings.pop()


def _meanings(day: dt.date, option: bool, as_hkex_writes: bool) -> set[str]:
    """The expiries that a date can stand for."""
    calendar = Calendar(hkex_year)
    meanings = set()
    if day.day == 1 and not as_hkex_writes:
        meanings.add(month_of(day))
    if day.day > 1 and day == calendar.last_trading_day(month_of(day)):
        meanings.add(month_of(day))
    elif option and day >= FIRST_WEEKLIES and calendar.is_open(day):
        ends_week = calendar.next(day).isocalendar().week != day.isocalendar().week
        meanings |= {day.isoformat()} if ends_week else set()
    return meanings or ({month_of(day)} if day.day == 1 else set())

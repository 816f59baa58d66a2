"""A series' name in the ledger, from four columns or from one."""

import datetime as dt
import re
from decimal import Decimal

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.cells import parsers as cells
from exdate.adapters.tables.cells.expiries import FUTURES_MONTHS, month_by_digit, parse_expiry
from exdate.adapters.tables.cells.notation import narrow
from exdate.domain.inputs.table import BadValue
from exdate.domain.market.series import Series

# A code with digits in it, such as A50, has three characters. The strike starts after them.
_FUTURE = re.compile(rf"([A-Z]{{2,6}}|[A-Z][A-Z0-9]{{2}})([{FUTURES_MONTHS}])([0-9])")
_OPTION = re.compile(r"([A-Z]{3,6}|[A-Z][A-Z0-9]{2})([0-9]+(?:\.[0-9]+)?)([A-X])([0-9])")
_BY_MONTH = re.compile(r"([A-Z][A-Z0-9]{2})([0-9]{2})(0[1-9]|1[0-2])")
_CLASS = re.compile(r"[A-Z][A-Z0-9]{2}")
_SPELT_OUT = re.compile(r"(\S+) +(\S+)(?: +([CP]) +(\S+))?")


def from_parts(
    code: str, expiry: str, right: str | None, strike: Decimal | None, on: dt.date | None, notation: cells.Notation
) -> Series:
    option = right in ("C", "P")
    if option and not strike:
        raise BadValue("an option needs a strike above 0; give one, or leave right blank for a future", "strike")
    if strike and not option:
        raise BadValue("a strike needs a right; write C or P, or leave both blank for a future", "right")
    try:
        expiry = parse_expiry(expiry, option=option, on=on, order=notation.date_order, six_digits=notation.six_digits)
    except BadValue as fault:
        raise BadValue(str(fault), "expiry", fault.name, expiry) from None
    return Series.of(code, expiry, right, strike) if option else Series.of(code, expiry)


def from_name(name: str, on: dt.date | None) -> Series:
    """`CKHM5`, `CKH1506`, `GWM30.00I5`, or the ledger's own `GWM 2015-09 C 30.00`."""
    plain, notation = narrow(name).upper(), cells.Notation()
    if found := _FUTURE.fullmatch(plain):
        return Series.of(found[1], month_by_digit(name, FUTURES_MONTHS.index(found[2]) + 1, found[3], on))
    if found := _OPTION.fullmatch(plain):
        put, month = divmod(ord(found[3]) - ord("A"), 12)
        strike = cells.positive_price(found[2], notation)
        return Series.of(found[1], month_by_digit(name, month + 1, found[4], on), "P" if put else "C", strike)
    if found := _BY_MONTH.fullmatch(plain):
        return from_parts(found[1], found[2] + found[3], None, None, on, notation)
    if found := _SPELT_OUT.fullmatch(plain):
        strike = cells.positive_price(found[4], notation) if found[4] else None
        return from_parts(cells.code(found[1], notation), found[2], found[3], strike, on, notation)
    if _CLASS.fullmatch(plain):
        advice = 'add a column of expiries, or name it in a mapping file, as with expiry = "Prompt" under [columns]'
        raise BadValue(f"{quoted(name)} is not a series, since it has no expiry; {advice}")
    raise BadValue(f"{quoted(name)} is not a series; write it as CKHM5, GWM30.00I5 or CKH 2015-06")

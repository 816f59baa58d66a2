"""How a circular writes figures, money, dates and stock codes."""

import datetime as dt
import re
from decimal import Decimal

from exdate.adapters.hkex.circulars.text import DOUBT, phrase

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"

# Whole, or not at all: never a part of a longer figure, of a fraction, or of one that a line break may have cut.
NUMBER = (
    rf"(?<![\d{DOUBT}])(?<![\d{DOUBT}][.,/])(?<!分之)"
    rf"(?:[1-9]\d{{0,2}}(?:,\d{{3}}){{1,3}}|0|[1-9]\d{{0,8}})(?:\.\d{{1,12}})?"
    rf"(?![\d{DOUBT}%萬千百]|[.,][\d{DOUBT}]|/\d)"
)
# "Each share" is one share, and "each of the shares" is no count.
COUNT = (
    rf"(?:{NUMBER}|(?<=每)(?=股)|(?<=每持有)(?=股)"
    r"|(?:(?<=each )|(?<=every )|(?<=per ))(?=(?:[a-z&'.-]+ ){0,5}?share\b))"
)
MONEY = (
    r"(?<!約)(?<!約為)(?<!about )(?<!approximately )"
    rf"(?:(?:HK ?\$|HKD ?|港幣|港元){NUMBER}(?!仙| ?cents| [mb]illion)(?:港?元)?"
    rf"|{NUMBER} ?(?:港元|港幣|元港幣|HKD|Hong Kong dollars?)"
    rf"|{NUMBER} ?(?:港仙|HK cents?|Hong Kong cents?)|HK ?{NUMBER} cents?|港幣{NUMBER}仙)"
    r"(?!港?元|[零一二三四五六七八九半])"
)
DATE = (
    rf"(?<![\d{DOUBT}])(?:\d{{4}}年\d\d?月\d\d?[日號]"
    rf"|\d\d?(?:st|nd|rd|th)?[ -]{_MONTH},?[ -]\d{{4}}|{_MONTH} \d\d?(?:st|nd|rd|th)?,? \d{{4}}"
    rf"|\d\d?[ -]{_MONTH}[ -][0-4]\d(?![ ,.:{DOUBT}]?[\d{DOUBT}])"
    r"|\d{4}[-/]\d\d?[-/]\d\d?|\d\d?/\d\d?/\d{4})(?:(?<!\d)|(?!\d))"
)
STOCK_LABEL = r"(?:stock code|股[份票](?:代號|代碼|編號))"
# Away from its label, a figure in brackets may be a year or the number of a clause.
STOCK = (
    rf"(?:{STOCK_LABEL}\)?[ :]*(\d{{1,5}})(?![\d{DOUBT}])"
    r"|\((0\d{3,4}|[13-9]\d{3}|2[1-9]\d\d|\d{5}|(?<!\d \()(?<!\d\()\d{3})(?:\.HK)?\))"
)


def number(text: str) -> Decimal:
    """Of a match of NUMBER, COUNT or MONEY."""
    figures = re.search(r"\d[\d,.]*", text)
    value = Decimal(figures[0].replace(",", "")) if figures else Decimal(1)
    return value.scaleb(-2) if phrase("仙|cent").search(text) else value


def day(text: str) -> dt.date | None:
    """Of a match of DATE. None if there is no such day, or if day and month could be either way round."""
    figures = [int(each) for each in re.findall(r"\d+", text)]
    if name := re.search("|".join(_MONTHS), text.lower()):
        year = figures[1] if figures[1] > 99 else 2000 + figures[1]
        readings = {(year, _MONTHS.index(name[0]) + 1, figures[0])}
    elif figures[0] > 31:
        readings = {(figures[0], figures[1], figures[2])}
    else:
        readings = {(figures[2], a, b) for a, b in (figures[:2], figures[1::-1]) if a <= 12}
    try:
        return dt.date(*readings.pop()) if len(readings) == 1 else None
    except ValueError:
        return None

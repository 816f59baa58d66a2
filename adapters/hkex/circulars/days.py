"""Reads the days of an action."""

import datetime as dt
import re

from exdate.adapters.hkex.circulars import values
from exdate.adapters.hkex.circulars.cells import BESIDE_A_DAY, rest_of_cell
from exdate.adapters.hkex.circulars.revisions import revised_day
from exdate.adapters.hkex.circulars.tables import ABSENT, LATER, TermsTable
from exdate.adapters.hkex.circulars.text import Span, Text
from exdate.domain.actions.drafts import Stated
from exdate.domain.actions.wording import ORDINARY, Term

_THAT_IS = r" ?\(?(?:即|為|i\.e\.,? |being |is |will be |on |\()"
_NO_ROW = r"(?<!the )(?<!from )(?<![由於])"
_WEEKDAY = r"(?:(?:mon|tues|wednes|thurs|fri)day,? )?"
_EXPECTED = r"(?:(?:預[期計]|暫定)[為於]?|(?:expected(?: to be)?|tentatively) (?:on )?)?"
_ANOTHER = r" ?(?:或|or\b|[,(][^\d)]{0,24}(?:延|改|postpon|revis|chang|defer|reschedul))"
_DAY = rf"{_EXPECTED}{_WEEKDAY}(?P<day>{values.DATE})(?P<or>{_ANOTHER})?"
_NAMED_DAY = (
    r"\b(mon|tue|wed|thu|fri|sat|sun)(?:day|s|sday|nesday|rs?|rsday|urday)?\b|(?:星期|週|周)([一二三四五六日1-6])"
)
_WEEKDAYS = ("mon一1", "tue二2", "wed三3", "thu四4", "fri五5", "sat六6", "sun日")
_ANOTHER_EVENT = rf"{ORDINARY}|(?-i:\bA)(?:[- ]shares?\b|股)"


def day_of(text: Text, table: TermsTable, term: Term) -> Stated | None:
    """The row's date, which must fill its cell, and which every other mention must agree with."""
    for label in term.phrases:
        row = rf"(?:{label})(?: (?:of|for|in) [a-z&'.()\" -]{{1,60}}?| ?\([^()\d]{{1,30}}\))?[ :]*"
        mentions = list(text.find(rf"{row}{_DAY}", table.span))
        if later := text.first(rf"{row}(?:will be announced|{LATER})", table.span):
            said = (later.start(), max(later.end(), text.line_end(later.end() - 1)))
            return (
                text.stated(None, said, "it is still to be announced") if mentions or term.needed or term.hint else None
            )
        for each in mentions:
            if rest := rest_of_cell(text, table, Span(each.end("day"), table.span.end), BESIDE_A_DAY):
                return text.stated(None, (each.start(), rest.end), "this is not one clear date")
            if _is_of_another_event(text, each):
                said = (text.line_start(each.start()), each.end())
                return text.stated(None, said, "this may be the day of another dividend, or of other shares")
        for each in text.find(rf"(?:{label}){_THAT_IS}{_DAY}", table.section):
            before = Span(max(each.start() - 60, 0), each.start())
            if not text.first(
                r"(?:before|after|preceding|following|prior to) (?:[a-z'-]+ ){0,5}$|(?:合約|月份?|期貨|期權)的?$",
                before,
            ):
                mentions.append(each)
        days = [(None if each["or"] else values.day(each["day"]), each.span()) for each in mentions]
        for each, (day, span) in zip(mentions, days, strict=True):
            if day is None:
                return text.stated(None, span, "this is not one clear date")
            if named := _other_weekday(text, each, day):
                said = (span[0], max(span[1], named.end()))
                return text.stated(None, said, f"{day} is not on the day of the week that the circular names")
        if stated := text.agreed([(day, span) for day, span in days if day]):
            revised = stated.value and revised_day(text, table, label, stated.value)
            return text.stated(None, revised, f"{stated.value} may no longer hold") if revised else stated
        if unread := text.first(rf"{_NO_ROW}(?:{label})", Span(table.rows[0].end, table.span.end)):
            end = max(min(unread.end() + 20, table.span.end), text.line_end(unread.start()))
            return text.stated(None, (unread.start(), end), "the row has no clear date")
    return ABSENT if term.needed else None


def _is_of_another_event(text: Text, row: re.Match[str]) -> bool:
    """As in "Ex-date of the final dividend" or "A股除淨日", unless the label names something else as well."""
    label = Span(text.line_start(row.start()), row.start("day"))
    start = label.start if text.at(rf" ?(?:{_ANOTHER_EVENT})\D*$", label) else row.start()
    label = Span(start, label.end)
    return bool(text.first(_ANOTHER_EVENT, label)) and not text.first(r"\band\b|[及和與&/]|special|特別", label)


def _other_weekday(text: Text, mention: re.Match[str], day: dt.date) -> re.Match[str] | None:
    before = text.first(rf"(?:{_NAMED_DAY}),? $", Span(mention.start(), mention.start("day")))
    named = before or text.at(rf"[ ,(]*(?:{_NAMED_DAY})", Span(mention.end("day"), text.whole.end))
    return named if named and (named[1] or named[2]).lower() not in _WEEKDAYS[day.weekday()] else None

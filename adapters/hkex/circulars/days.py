"""Reads the days of an action."""

from exdate.adapters.hkex.circulars import values
from exdate.adapters.hkex.circulars.cells import BESIDE_A_DAY, rest_of_cell
from exdate.adapters.hkex.circulars.revisions import revised_day
from exdate.adapters.hkex.circulars.tables import ABSENT, LATER, TermsTable
from exdate.adapters.hkex.circulars.text import Span, Text
from exdate.domain.actions.drafts import Stated
from exdate.domain.actions.wording import Term

_THAT_IS = r" ?\(?(?:即|為|i\.e\.,? |being |is |will be |on |\()"
_NO_ROW = r"(?<!the )(?<!from )(?<![由於])"
_WEEKDAY = r"(?:(?:mon|tues|wednes|thurs|fri)day,? )?"
_EXPECTED = r"(?:(?:預[期計]|暫定)[為於]?|(?:expected(?: to be)?|tentatively) (?:on )?)?"
_ANOTHER = r" ?(?:或|or\b|[,(][^\d)]{0,24}(?:延|改|postpon|revis|chang|defer|reschedul))"
_DAY = rf"{_EXPECTED}{_WEEKDAY}(?P<day>{values.DATE})(?P<or>{_ANOTHER})?"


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
        for each in text.find(rf"(?:{label}){_THAT_IS}{_DAY}", table.section):
            before = Span(max(each.start() - 60, 0), each.start())
            if not text.first(
                r"(?:before|after|preceding|following|prior to) (?:[a-z'-]+ ){0,5}$|(?:合約|月份?|期貨|期權)的?$",
                before,
            ):
                mentions.append(each)
        days = [(None if each["or"] else values.day(each["day"]), each.span()) for each in mentions]
        for day, span in days:
            if day is None:
                return text.stated(None, span, "this is not one clear date")
        if stated := text.agreed([(day, span) for day, span in days if day]):
            revised = stated.value and revised_day(text, table, label, stated.value)
            return text.stated(None, revised, f"{stated.value} may no longer hold") if revised else stated
        if unread := text.first(rf"{_NO_ROW}(?:{label})", Span(table.rows[0].end, table.span.end)):
            end = max(min(unread.end() + 20, table.span.end), text.line_end(unread.start()))
            return text.stated(None, (unread.start(), end), "the row has no clear date")
    return ABSENT if term.needed else None

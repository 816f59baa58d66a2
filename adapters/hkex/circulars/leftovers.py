"""What is left of a table once its terms are read. Any of it may change the meaning of what was read."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from exdate.adapters.hkex.circulars import values
from exdate.adapters.hkex.circulars.cells import BESIDE_AN_AMOUNT, GROSS, OCCASION, rest_of_cell, unused_figures
from exdate.adapters.hkex.circulars.phrases import Phrases
from exdate.adapters.hkex.circulars.revisions import revised_figure
from exdate.adapters.hkex.circulars.tables import TermsTable
from exdate.adapters.hkex.circulars.text import Span, Text
from exdate.domain.actions import Action
from exdate.domain.actions.drafts import Stated
from exdate.domain.actions.wording import ORDINARY, Term

_NO_TERM = (  # figures in the row that bear on no term
    rf"{values.DATE}|{values.STOCK}|\d+ ?%|\d{{4}}年|\b(?:19|20)\d\d (?:interim|final|special)"
    rf"|\bsection \d+|第\d+條|{OCCASION}"
)
_A_FRACTION = (
    r"分之|半股|股半|\b(?:half|third|quarter|fifth|tenth|dozen)s?\b(?![- ](?:year|quarter|interim|dividend|party))"
)
_ONE_IN_ANOTHER = (  # between two amounts
    r"包括|包含|其中|扣除|已於|早前|\b(?:inclu[ds]|of which|less\b|net of|earlier|already|went|previous|tranche|instal)"
)
_BESIDES = (  # just before another dividend
    r"(?:plus|in addition to|on top of|另?加上?)(?: (?:an?|the))?(?: (?:first|second|third|fourth))? ?$"
)
_QUALIFIES = (
    r"\b(?:less|minus|net of|deduct\w*|withh[eo]ld\w*|tax|subject to "
    r"(?:adjustment|reduction|change))\b|扣|減去|稅|可予調整"
    r"|(?:\b(?:up to|at least|at most|more than|(?:maximum|minimum)(?: of)?|approximately|about) "
    r"|不[少多低高]於|不超過|最[多少高低]|至[少多]|(?<![合要])約)(?=為?(?:每|\d|HK))"
)
_ONE_WITH_ANOTHER = (  # two dividends under one name
    r"\b(?:interim|final|ordinary|quarterly|regular|annual) ?(?:and|&|/|plus|cum) ?(?:an? )?special (?:cash )?dividend"
    r"|\bspecial ?(?:and|&|/|plus|cum) ?(?:an? )?(?:interim|final|ordinary|quarterly|regular|annual) (?:cash )?dividend"
    r"|(?:中期|末期|普通)[及和與暨]特別股?息|特別[及和與暨](?:中期|末期|普通)股?息"
)
# A bonus or rights issue counts the ordinary shares that are added. A split counts the shares that there are after it.
_ADDS_SHARES, _REPLACES_SHARES = {"bonus", "rights"}, {"split", "consolidation"}
_A_TOTAL = (
    r"\b(?:becomes?|into|total of|increased? to|exchanged for|will (?:hold|have|own)) \d|\bin (?:total|all)\b"
    r"|(?:[變成換][為成]|[增加]至|合共|共計|合計|共持?有)\d"
)
_AN_ADDITION = r"\b(?:additional|extra|further|more) (?:\d|(?:new )?shares?\b)|額外|另外?獲|[加多][獲發派送]"
_ANOTHER_SECURITY = r"\b(?:preference|preferred|convertible)\b|優先股|可換股|可轉換"


class Leftovers:
    def __init__(
        self,
        text: Text,
        table: TermsTable,
        phrases: Phrases,
        kinds: Sequence[type[Action]],
        read: Sequence[tuple[int, int]],
    ) -> None:
        """`read` are the phrases that gave a term."""
        self.text, self.table, self.phrases, self.kinds, self.read = text, table, phrases, kinds, read
        self.named = "|".join(kind.named.words for kind in kinds)
        self.unused = list(unused_figures(text, table, read))

    def warnings(self) -> Iterator[str]:
        for line, _ in self.unused:
            said = self.text.stated(None, line, "no term takes the figure in this row")
            yield f"{said.where}: {said.remark}"

    def optional_amounts(self, terms: Mapping[str, Term], stated: Mapping[str, Stated]) -> dict[str, Stated]:
        """Those that the row leaves out, where an amount that no term took may be theirs."""
        text, found = self.text, {}
        for name, term in terms.items():
            if term.holds == "money" and term.where == "row" and name not in stated:
                prose = text.sentences(Span(self.table.rows[0].end, self.table.section.end))
                spans = [line for line, is_amount in self.unused if is_amount]
                spans += (each for each in prose if text.first(values.MONEY, each) and text.first(term.hint, each))
                if spans:
                    found[name] = text.stated(None, spans[0], "an amount outside the action's row may be this one")
        if "ordinary_dividend" in terms and "ordinary_dividend" not in stated and self._may_have_another_dividend():
            found["ordinary_dividend"] = text.stated(None, self.table.rows[0], "the row may give one")
        return found

    def _may_have_another_dividend(self) -> bool:
        amounts = list(self.text.find(values.MONEY, *self.table.rows))
        unread = any(not any(start <= each.start() < end for start, end in self.read) for each in amounts)
        return (len(amounts) > 1 and unread) or bool(self.text.first(_ONE_WITH_ANOTHER, *self.table.rows))

    def unclear(self, found: Sequence[Mapping[str, Stated]], formulas: Sequence[Span]) -> Stated | None:
        """Why the row's figures cannot be taken as they were read."""
        text, rows = self.text, self.table.rows
        company = self.phrases.fixed("company", rows)
        known = [*self.read, *(each.span() for words in (_NO_TERM, company) for each in text.find(words, *rows))]
        figures = text.find(r"\d|[一二兩三四五六七八九十百千][股角](?!份)", *rows)
        stray = any(not any(start <= each.start() < end for start, end in known) for each in figures)
        if stray or text.first(_A_FRACTION, *rows):
            return text.stated(None, rows[0], "the row has a figure that fits no term")
        if len(list(text.find(values.MONEY, *rows))) > 1 and text.first(_ONE_IN_ANOTHER, *rows):
            return text.stated(None, rows[0], "one of the row's amounts may be part of another, or of another day")
        if text.first(_ONE_WITH_ANOTHER, *rows):
            return text.stated(None, rows[0], "the row's amount may be two dividends together")
        if why := self._counts_other_shares():
            return text.stated(None, rows[0], why)
        for row in (*rows, *(line for line, _ in self.unused)):
            if self._is_qualified(row) or self._has_more_after_an_amount(row, company):
                return text.stated(None, row, "the row has words that may change its figures")
        terms = [kind.file_terms() for kind in self.kinds]
        amounts = [
            stated.value
            for own, each in zip(terms, found, strict=False)
            for name, stated in each.items()
            if own[name].holds == "money" and own[name].where != "anywhere"
        ]
        revised = revised_figure(text, self.table, self.named, amounts) or self._other_exchange(formulas)
        return text.stated(None, revised, "the row's figures may no longer hold") if revised else None

    def _counts_other_shares(self) -> str | None:
        """Why the row's new shares may not be those that its kind counts."""
        text, rows = self.text, self.table.rows
        names = {kind.model_fields["kind"].default for kind in self.kinds}
        if names and names <= _ADDS_SHARES:
            stocks = {(each[1] or each[2]).zfill(5) for each in text.find(values.STOCK, *rows)}
            if text.first(_ANOTHER_SECURITY, *rows) or stocks - {self.table.underlying.value}:
                return "the new shares may not be this company's ordinary shares"
            if text.first(_A_TOTAL, *rows):
                return "the row may count the old shares among the new, where only the added ones are wanted"
        if names and names <= _REPLACES_SHARES and text.first(_AN_ADDITION, *rows):
            return "the row may count only the added shares, where all the shares afterwards are wanted"
        return None

    def _is_qualified(self, row: Span) -> bool:
        return any(not each["gross"] for each in self.text.find(rf"(?P<gross>{GROSS})|{_QUALIFIES}", row))

    def _has_more_after_an_amount(self, row: Span, company: str) -> bool:
        read = sorted(span for span in self.read if row.start <= span[0] < row.end)
        names = [company, rf"(?:{self.named or '(?!)'})[a-z]*"]
        if any("ordinary_dividend" in kind.own_terms for kind in self.kinds):
            names.append(ORDINARY)
        for start, end in read:
            if self.text.first(values.MONEY, Span(start, end)) and not any(a <= end < b for a, b in read):
                rest = Span(end, next((a for a, _ in read if a >= end), row.end))
                besides = [_BESIDES] if ORDINARY in names and self.text.at(ORDINARY, Span(rest.end, row.end)) else []
                if rest_of_cell(self.text, self.table, rest, BESIDE_AN_AMOUNT, names + besides):
                    return True
        return False

    def _other_exchange(self, formulas: Sequence[Span]) -> Span | None:
        """A sentence on the action that gives so many shares for so many, and not as the row does."""
        for kind in (kind for kind in self.kinds if "old_shares" in kind.own_terms):
            ours = self._exchanges(kind, self.table.rows)
            for sentence in self.text.sentences(Span(self.table.span.end, self.table.section.end)) if ours else ():
                apart = not any(start < sentence.end and sentence.start < end for start, end in formulas)
                about = apart and self.text.first(kind.named.words, sentence)
                if about and self.text.first(r"每|every|each", sentence) and self._exchanges(kind, [sentence]) - ours:
                    return sentence
        return None

    def _exchanges(self, kind: type[Action], spans: Sequence[Span]) -> set[Fraction]:
        olds, news = (self.phrases.figures(name, kind.own_terms, spans) for name in ("old_shares", "new_shares"))
        return {
            Fraction(new) / Fraction(old)
            for old, here in olds
            for new, there in news
            if here == there and isinstance(old, Decimal) and isinstance(new, Decimal) and old
        }

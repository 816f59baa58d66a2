"""Reads one action's terms with the phrases of its kind."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from exdate.adapters.hkex.circulars.days import day_of
from exdate.adapters.hkex.circulars.formulas import at_odds, off_the_divisor
from exdate.adapters.hkex.circulars.leftovers import Leftovers
from exdate.adapters.hkex.circulars.phrases import FIGURES, Found, Phrases
from exdate.adapters.hkex.circulars.tables import ABSENT, TermsTable, other_stock
from exdate.adapters.hkex.circulars.text import Span, Text
from exdate.domain.actions import Action
from exdate.domain.actions.drafts import Stated, Value
from exdate.domain.actions.wording import COMMON, EXCHANGE, MINUS, Term, ordinary_dividend
from exdate.domain.numbers import rounded

LONGEST_FORMULA = 400

RATIO_LABEL = r"調整比[率例]|adjustment ratio|\(AR\)"
_AFTER_FORMULA = r"四捨五入|round|\(A[CE]P\)|經調整|adjusted (?:contract|exercise|strike)|。"

Named = tuple[type[Action], re.Match[str]]


def kinds_of(text: Text, table: TermsTable, alone: bool) -> list[Named]:
    """By the row; or else by the subject, if the circular has this table `alone`; or else by the table's shape."""
    subject = (
        text.first(r"(?:事項|subject).{0,200}?(?=查詢|enquir|。|\. |$)", Span(0, table.span.start)) if alone else None
    )
    loose = [
        (kind, found)
        for kind in Action.kinds.values()
        if kind.named.loosely and (found := text.first(kind.named.loosely, table.span))
    ]
    by_subject = _kinds_in(text, Span(*subject.span())) if subject else []
    return _kinds_in(text, table.rows[0]) or next((each for each in (by_subject, loose) if len(each) == 1), [])


def _kinds_in(text: Text, span: Span) -> list[Named]:
    named = [
        (kind, found)
        for kind in Action.kinds.values()
        if (found := text.first(kind.named.words, span))
        and not (kind.named.unless and text.first(kind.named.unless, span))
    ]
    passed_over = {Action.kinds[name] for kind, _ in named for name in kind.named.rather_than}
    return [(kind, found) for kind, found in named if kind not in passed_over]


class TermsReader:
    """For one table. Its row may name several actions."""

    def __init__(self, text: Text, table: TermsTable, tables: list[TermsTable], size: Value | None) -> None:
        self.text, self.table, self._tables = text, table, tables
        self.formulas = list(self._formulas())
        self._phrases = Phrases(text, table, size)
        self.warnings: list[str] = []
        self._read: list[tuple[int, int]] = []  # the phrases in the rows whose figures are accounted for

    def read(self, kinds: Sequence[type[Action]]) -> list[dict[str, Stated]]:
        """Without a kind, the terms that every action has."""
        found: list[dict[str, Stated]] = []
        claims: list[set[tuple[int, int]]] = []
        all_terms = [kind.file_terms() for kind in kinds] or [COMMON]
        for terms in all_terms:
            before = len(self._read)
            found.append({})
            for name, term in terms.items():
                if term.unless not in found[-1] and (stated := self._term(name, terms)):
                    found[-1][name] = stated
            claims.append(set(self._read[before:]))
        if not any("ordinary_dividend" in terms for terms in all_terms):  # it bears on no other kind
            self._figures("ordinary_dividend", {"ordinary_dividend": ordinary_dividend("")}, self.table.rows)
        # A figure that no phrase accounts for may change the meaning of those that were read.
        shared = len(claims) > 1 and set.intersection(*claims)
        left = Leftovers(self.text, self.table, self._phrases, kinds, self._read)
        self.warnings += left.warnings()
        for terms, stated_terms in zip(all_terms, found, strict=True):
            stated_terms |= left.optional_amounts(terms, stated_terms)
        two = self.text.stated(None, self.table.rows[0], "the row's figures fit two actions") if shared else None
        if unclear := left.unclear(found, self.formulas) or two or self._other_figures(all_terms, found):
            for terms, stated_terms in zip(all_terms, found, strict=True):
                for name, stated in stated_terms.items():
                    if terms[name].holds in FIGURES and terms[name].where != "anywhere" and stated.value is not None:
                        stated_terms[name] = unclear
        return found

    def ruled_out(self, kind: type[Action], stated: Mapping[str, Stated]) -> Iterator[tuple[str, Stated]]:
        """An amount that the row, or the formula that would use it, has no word of; a choice that the formula makes."""
        for name, term in kind.file_terms().items():
            spans = self._workings() if term.where == "formula" else self.table.rows
            if term.holds == "money" and name not in stated and spans:
                yield name, self.text.stated(Decimal(0), spans[0])
            for value, words in term.shown_by.items() if name not in stated and self.formulas else ():
                if found := self.text.first(words, *self.formulas):
                    yield name, self.text.stated(value, found.span())

    def _other_figures(
        self, terms: Sequence[Mapping[str, Term]], found: Sequence[Mapping[str, Stated]]
    ) -> Stated | None:
        """With several actions in the row, a formula may be for any of them."""
        for span in self._workings() if len(found) == 1 else ():
            if at_odds(self.text, span, terms[0], found[0]):
                return self.text.stated(None, span, "the formula has other figures than the row")
        return None

    def _workings(self) -> list[Span]:
        return [span for span in self.formulas if self.text.first(rf"/|除以|divided|{MINUS}", span)]

    def _formulas(self) -> Iterator[Span]:
        for label in self.text.find(rf"(?:{RATIO_LABEL})(?: ?\(\"?AR\"?\))?", self.table.section):
            limit = min(label.end() + LONGEST_FORMULA, self.table.section.end)
            end = self.text.first(_AFTER_FORMULA, Span(label.end(), limit))
            yield Span(label.end(), end.start() if end else limit)

    def _term(self, name: str, terms: Mapping[str, Term]) -> Stated | None:
        term, text, table = terms[name], self.text, self.table
        if term.holds == "stock":
            return other_stock(text, table, self._tables)
        if term.holds == "other":
            return {"underlying": table.underlying, "company": table.company}.get(name)
        if term.holds == "day":
            return day_of(text, table, term)
        if term.where == "formula":
            return self._in_formula(name, terms)
        spans = [table.section] if term.where == "anywhere" else table.rows
        found = self._figures(name, terms, spans) if term.holds in FIGURES else []
        found += ((value, each.span()) for value, words in term.choices.items() for each in text.find(words, *spans))
        stated = text.agreed(found)
        if term.holds == "proportion":
            stated = self._proportion(stated, term)
        return stated or self._absent(term, spans)

    def _absent(self, term: Term, spans: Sequence[Span]) -> Stated | None:
        if term.hint and (hint := self.text.first(term.hint, *spans)):
            return self.text.stated(None, hint.span(), "the circular speaks of it, but gives no clear value")
        return ABSENT if term.needed else None

    def _figures(self, name: str, terms: Mapping[str, Term], spans: Sequence[Span]) -> Found:
        found = self._phrases.figures(name, terms, spans)
        self._read += (span for _, span in found)
        return found

    def _in_formula(self, name: str, terms: Mapping[str, Term]) -> Stated | None:
        """A term that counts only if the formula uses it, and that may be given outside the table."""
        term, text, table = terms[name], self.text, self.table
        formulas = self._workings()
        used = next((span for span in formulas if text.first(term.hint, span)), None)
        if in_row := text.agreed(self._figures(name, terms, table.rows)):
            left_out = formulas and not used
            return (
                in_row._replace(value=None, remark="the row gives it, but the formula leaves it out")
                if left_out
                else in_row
            )
        if not used:
            return self._absent(
                term, table.rows if formulas else [text.whole if table.shares_section else table.section]
            )
        # A sentence with a date in it may be about another day's.
        timeless = list(text.sentences(Span(table.rows[-1].end, table.section.end)))
        timeless = [
            span
            for span in timeless
            if text.first("同日|同1日|same (?:ex-)?da", span)
            or not text.first(r"\d年|\b20\d\d\b|去年|last year|曾|\bwas\b", span)
        ]
        # In "close - final dividend - HK$5" the dash is a minus, and the amount is another term's.
        said = self._figures(name, terms, timeless) if timeless else []
        said = [(value, span) for value, span in said if not text.first(rf"{MINUS} ?(?:每股|HK|港|\d)", Span(*span))]
        elsewhere = text.agreed(said + off_the_divisor(text, formulas))
        return elsewhere or text.stated(None, used, "the formula uses it, but the circular does not give it")

    def _proportion(self, printed: Stated | None, term: Term) -> Stated | None:
        """New shares for one old share: as printed, and in step with any "so many for so many" beside it."""
        counts = dict.fromkeys(("old_shares", "new_shares"), Term("", "", "shares", EXCHANGE))
        old, new = (self.text.agreed(self._figures(name, counts, self.table.rows)) for name in counts)
        if not (old and new and isinstance(old.value, Decimal) and isinstance(new.value, Decimal) and old.value):
            return printed
        exact = Fraction(new.value) / Fraction(old.value)
        if printed is None:
            short = rounded(exact, 4).normalize()
            return new._replace(value=short) if short == exact and term.needed else None
        if isinstance(printed.value, Decimal):
            places = max(len(f"{printed.value:f}".partition(".")[2]), 2)
            if abs(Fraction(printed.value) - exact) >= Fraction(1, 10**places):
                why = f"the circular prints {printed.value}, but {new.value} for {old.value} is {rounded(exact, 4)}"
                return printed._replace(value=None, remark=why)
        return printed

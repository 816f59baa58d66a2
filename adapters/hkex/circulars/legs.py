"""Reads which code moves to which."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exdate.adapters.hkex.circulars.tables import CODE, TermsTable, products_in
from exdate.adapters.hkex.circulars.text import Span, Text, phrase
from exdate.domain.actions.drafts import DraftLeg, Stated
from exdate.domain.market.series import Product

LIST = rf"{CODE}(?:(?:,? and |, ?|[及、和與]|以及| ?[&/] ?){CODE})*"
_INTRODUCED = r"(?:代[碼號]|(?i:symbols?|codes?))[為:]? ?[(\"「]?"
_VERB = r"(?:轉移|轉倉|調動|轉換|轉|移|調整)[至到往為入](?!止)|\b(?:transfer(?:red|s)?|moved?|migrated|converted)\b"
_NOT_A_MOVE = r"不會|不予|曾|\b(?:not|was|were)\b"
_RESPECTIVELY = r"分別|respectively"
_LIKEWISE = r"(?:from |(?:those |(?:open )?positions )?(?:in|of|under) )?"
_TEMPORARY = r"臨時|暫時|temporary|interim"
_A_NAME = r" ?(?:股份|(?:[A-Z][a-z]+|shares?)\b)"
_MAYBE_A_NAME = r" ?(?:股票|期[貨權]|上市|stock|futures|options?|listing)"
_STANDARD_ROW = rf"(?:Standard |標準)({CODE}) \d"
_ADJUSTED_ROW = rf"(?:Adjusted |調整)({CODE}) (AC[MS])\b"
NO_CODE = Stated(None, "", "the circular does not say this clearly")


class Move(NamedTuple):
    source: str | None  # None where the sentence names only the new code
    target: str
    temporary: bool
    products: tuple[Product, ...]  # that its sentence names
    span: tuple[int, int]


def codes_in(words: str) -> list[str]:
    return re.findall(CODE, words, re.ASCII)


def moves_in(text: Text, span: Span) -> Iterator[Move]:
    for sentence in text.sentences(span):
        verbs, start = list(text.find(_VERB, sentence)), sentence.start
        for verb, following in zip(verbs, [*verbs[1:], None], strict=False):
            end = following.start() if following else sentence.end
            to = text.first(r"\b(?:in)?to\b(?!-1| 1\b)", Span(verb.end(), end)) if verb[0].isascii() else verb
            if to is None or text.first(_NOT_A_MOVE, Span(max(verb.start() - 16, start), verb.start())):
                continue
            sources, targets = _lists(text, Span(start, to.start())), _lists(text, Span(to.end(), end))
            if not targets:
                continue
            old, new = codes_in(sources[-1][0]) if sources else [], codes_in(targets[0][0])
            said = (sources[-1].start() if sources else verb.start(), targets[0].end())
            temporary = bool(
                text.first(_TEMPORARY, Span(to.end(), targets[0].start()))
                or phrase(rf"[ ,(]*(?:an? |the )?(?:{_TEMPORARY})").match(text.flat, targets[0].end())
            )
            products = tuple(products_in(text, Span(max(start, said[0] - 40), min(said[1] + 12, sentence.end))))
            pairs: Sequence[tuple[str | None, str]] = []
            start = targets[0].end()
            if len(old) == len(new) > 1 and text.first(_RESPECTIVELY, sentence):
                pairs = list(zip(old, new, strict=True))
            elif len(old) <= 1 and len(new) == 1:
                pairs = [(old[0] if old else None, new[0])]
            elif len(old) == 1 and (following or text.flat.startswith(" to ", start)):
                # "A moves to B, and C moves to D": the list after the verb has run on into the next clause.
                pairs, start = [(old[0], new[0])], targets[0].start() + len(new[0])
            yield from (Move(source, target, temporary, products, said) for source, target in pairs)
            for more in text.find(
                rf"(?:,|and|及|、) ?{_LIKEWISE}({CODE}) ?(?:to|至) ?({CODE})", Span(start, end), ignore_case=False
            ):
                if len(pairs) == 1:
                    yield Move(more[1], more[2], temporary, products, more.span())


def summarised_moves(text: Text, table: TermsTable) -> Iterator[Move]:
    """Where no sentence tells of a move, the summary of the contracts may name the new code."""
    standard = {each[1] for each in text.find(_STANDARD_ROW, table.section, ignore_case=False)}
    source = standard.pop() if len(standard) == 1 and not table.codes else None
    for row in text.find(_ADJUSTED_ROW, table.section, ignore_case=False):
        yield Move(source, row[1], False, ("future",) if row[2] == "ACM" else ("option",), row.span())
    for words in text.find(rf"(?i:adjusted (?:trading )?(?:symbol|code) )({CODE})", table.section, ignore_case=False):
        yield Move(source, words[1], False, (), words.span())


def _lists(text: Text, span: Span) -> list[re.Match[str]]:
    """A company's short name may look like a code, so those that are called codes come first, and names last."""
    found = list(text.find(LIST, span, ignore_case=False))
    called = {each.end() for each in text.find(_INTRODUCED, span, ignore_case=False)}
    bare = [each for each in found if not phrase(_A_NAME, False).match(text.flat, each.end())]
    surer = [each for each in bare if not phrase(_MAYBE_A_NAME).match(text.flat, each.end())]
    return [each for each in found if each.start() in called] or surer or bare


def legs_of(
    text: Text, table: TermsTable, moves: Sequence[Move], leg_terms: Sequence[str], filled: Sequence[str]
) -> list[DraftLeg]:
    """`filled` are the codes that the circular's other actions move positions into."""
    products: list[Product | None] = [*table.products] or [None]
    legs: list[DraftLeg] = []
    for product in products:
        own = [move for move in moves if len(products) == 1 or product in (move.products or products)]
        own = [move for move in own if move.target not in table.codes and move.source != move.target]
        if own or not moves or "to" not in leg_terms:
            legs += (DraftLeg(product, terms) for terms in _paths(text, table, own, leg_terms, filled))
    return legs or [DraftLeg(products[0], terms) for terms in _paths(text, table, [], leg_terms, filled)]


def _paths(
    text: Text, table: TermsTable, moves: Sequence[Move], leg_terms: Sequence[str], filled: Sequence[str]
) -> Iterator[dict[str, Stated]]:
    def target_of(source: str | None, among: Sequence[Move]) -> Stated:
        return text.agreed([(move.target, move.span) for move in among if move.source == source]) or NO_CODE

    targets = {move.target for move in moves}
    onward = {move.source for move in moves} & {*targets, *filled} if "via" in leg_terms else set()
    sources = {code: text.stated(code, table.codes_row) for code in table.codes}
    for move in moves if "to" in leg_terms else ():
        if (
            move.source
            and move.source not in {*sources, *targets, *onward}
            and _is_source(move, moves, table, leg_terms)
        ):
            sources[move.source] = text.stated(move.source, move.span)

    # A sentence that names only the new code is clear if there is only one code to move.
    unnamed = [move for move in moves if move.source is None] if len(sources) == 1 else []
    vias = []
    for code, stated in sources.items() or [("", NO_CODE)]:
        terms = {"from": stated}
        first = [move for move in moves if move.source == code]
        if "via" in leg_terms:
            first = first or [move._replace(source=code) for move in unnamed if move.temporary or move.target in onward]
            first = [move for move in first if move.temporary or move.target in onward]
            terms["via"] = via = target_of(code, first)
            later = [
                move._replace(source=str(via.value))
                for move in unnamed
                if not move.temporary and move.target != via.value
            ]
            second = [move for move in moves if move.source == via.value] or later
            terms["to"] = target_of(str(via.value), second) if via.value else NO_CODE
            vias.append(via.value)
        elif "to" in leg_terms:
            terms["to"] = target_of(code, first or [move._replace(source=code) for move in unnamed])
        yield terms
    for move in {move.source: move for move in moves if "via" in leg_terms and move.source}.values():
        beside = any(other.span == move.span and other.source in vias for other in moves)
        if move.source not in {*sources, *vias} and (beside or move.source in filled):
            terms = {"via": text.stated(move.source, move.span), "to": target_of(move.source, moves)}
            yield terms if move.source in filled else {"from": NO_CODE, **terms}
            vias.append(move.source)
    # A move that no leg has would leave its positions unadjusted.
    for move in {move.source: move for move in moves if "to" in leg_terms and move.source}.values():
        if move.source not in {*sources, *vias, *targets, *filled} and ("via" not in leg_terms or move.temporary):
            terms = {"from": text.stated(None, move.span, "this code moves, but the table of terms leaves it out")}
            yield terms | {name: NO_CODE for name in ("via", "to") if name in leg_terms}


def _is_source(move: Move, moves: Sequence[Move], table: TermsTable, leg_terms: Sequence[str]) -> bool:
    """A code that the table leaves out counts if it moves in one sentence with a code that the table has."""
    beside = any(other.span == move.span and other.source in table.codes for other in moves)
    return beside or (not table.codes and (move.temporary or "via" not in leg_terms))

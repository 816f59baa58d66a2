"""Finds a term's figures with the phrases of its kind."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from exdate.adapters.hkex.circulars import values
from exdate.adapters.hkex.circulars.tables import TermsTable
from exdate.adapters.hkex.circulars.text import Span, Text
from exdate.domain.actions.drafts import Value
from exdate.domain.actions.wording import Term

FIGURES = {"shares": values.COUNT, "proportion": values.NUMBER, "number": values.NUMBER, "money": values.MONEY}

Found = list[tuple[Value, tuple[int, int]]]


class Phrases:
    """Compiling is most of the cost of a reading, so a pattern is kept the same for as many circulars as can be."""

    def __init__(self, text: Text, table: TermsTable, size: Value | None) -> None:
        words = table.names[0].removeprefix("The ").split() if table.names else []
        shortened = (" ".join(words[:n]) for n in range(len(words), 0, -1) if words[:n] != ["New"])
        sizes = [f"{size:,}", str(size)] if isinstance(size, Decimal) else []
        self._text, self._fixed = text, {"company": [*table.names, *table.codes, *shortened], "size": sizes}

    def fixed(self, slot: str, spans: Sequence[Span]) -> str:
        """The company's names, or the contract's size, as far as these spans have them."""
        there = " ".join(self._text.flat[start:end] for start, end in spans).lower()
        found = [re.escape(each) for each in dict.fromkeys(self._fixed[slot]) if each.lower() in there]
        return f"(?:{'|'.join(found) or '(?!)'})"

    def figures(self, name: str, terms: Mapping[str, Term], spans: Sequence[Span]) -> Found:
        """A phrase that has the term twice gives both figures."""
        found: Found = []
        for words in terms[name].phrases:
            for each in self._text.find(self._pattern(words, terms, spans), *spans):
                groups = (value for group, value in each.groupdict().items() if group.rpartition("_")[0] == name)
                found += ((values.number(value), each.span()) for value in groups if value is not None)
        return found

    def _pattern(self, words: str, terms: Mapping[str, Term], spans: Sequence[Span]) -> str:
        def filled(slot: re.Match[str]) -> str:
            if slot[1] in self._fixed:
                return self.fixed(slot[1], spans)
            return f"(?P<{slot[1]}_{slot.start()}>{FIGURES[terms[slot[1]].holds]})"

        return re.sub(r"<(\w+)>", filled, words)

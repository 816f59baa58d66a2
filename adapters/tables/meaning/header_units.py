"""A header that gives its figures in a unit that the ledger does not keep: `Price (USD)`, `Amount (HK$'000)`."""

import re

from exdate.adapters.files.findings import quoted
from exdate.adapters.tables.meaning import words
from exdate.adapters.tables.vocabulary import folded

_SCALE = re.compile(r"['’$(] ?000s?\b|\b(?:cents|thousands|millions)\b|[千萬]港?元|\((?:港?仙|[分千萬])\)")


def unit_fault(title: str) -> str | None:
    """The cause and the remedy. No mapping converts a figure, so none is offered."""
    text = folded(title)
    parts = set(re.findall(r"[a-z]+\$?", text))
    if any(each in (parts if each.isascii() else text) for each in words.OTHER_CURRENCIES):
        cause = f"{quoted(title)} is in another currency, and the ledger keeps Hong Kong dollars alone"
        return f"{cause}; give the figures in Hong Kong dollars, and take the currency out of the header"
    if _SCALE.search(text):
        return f"{quoted(title)} scales its figures; write them in full, and take the unit out of the header"
    return None

"""Keeps many doubts of one kind from flooding the terminal and the journal."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from exdate.domain.doubts.doubt import MOST_CITED, Doubt

MOST_ALIKE = 10  # of one name, in one load or one day's close


def folded(doubts: Iterable[Doubt]) -> Iterator[Doubt]:
    """Of each name those with most at stake, and one that stands for the rest."""
    by_name: defaultdict[str, list[Doubt]] = defaultdict(list)
    for doubt in doubts:
        by_name[doubt.name].append(doubt)
    for alike in by_name.values():
        if len(alike) <= MOST_ALIKE + 1:
            yield from alike
        else:
            alike.sort(key=lambda doubt: -(doubt.at_stake or 0))
            yield from alike[:MOST_ALIKE]
            yield _sum_of(alike[MOST_ALIKE:])


def _sum_of(rest: Sequence[Doubt]) -> Doubt:
    first, last = min(each.date for each in rest), max(each.date for each in rest)
    cited = [source for each in rest[:MOST_CITED] for source in each.doubted[:1]]
    files = list(dict.fromkeys(filter(None, (each.place.file for each in rest))))
    where = f" in {', '.join(files[:3])}{', ...' if files[3:] else ''}" if files else ""
    when = f"on {first}" if first == last else f"from {first} to {last}"
    stakes = [each.at_stake for each in rest if each.at_stake is not None]
    return Doubt(
        rest[0].name,
        last,  # so that each of its days finds it among the doubts that are not yet past
        f"and {len(rest):,} more doubts of this kind{where}, {when}, this line among them",
        subject=f"and {len(rest)} more",
        at_stake=sum(stakes, Decimal(0)) if stakes else None,
        doubted=tuple(cited),
        codes=tuple(sorted({code for each in rest for code in each.codes})),
        accounts=tuple(sorted({account for each in rest for account in each.accounts})),
        stands_for=tuple(dict.fromkeys(each.key for each in rest)),
    )

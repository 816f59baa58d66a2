"""Writes cells a column at a time. Most values repeat down a column, and each is then written out once."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from operator import attrgetter

from exdate.domain.batches import batches

ROWS_A_WRITE = 2_000

Column = Sequence[object]


def cells(columns: Sequence[str], rows: Iterable[object]) -> Iterator[Sequence[object]]:
    pick = attrgetter(*columns)
    return map(pick, rows) if len(columns) > 1 else ((pick(row),) for row in rows)


def by_column(columns: Sequence[str], rows: Iterable[object]) -> Iterator[list[Column]]:
    """Some rows at a time."""
    return (list(zip(*some, strict=True)) for some in batches(cells(columns, rows), ROWS_A_WRITE))


def written(values: Column, write: Callable[[object], str]) -> list[str]:
    kinds = set(map(type, values))
    if kinds == {type(None)}:
        return [write(None)] * len(values)
    kinds.discard(type(None))
    if len(kinds) > 1:  # True equals 1
        return list(map(write, values))
    keys = list(map(id, values)) if kinds == {Decimal} else values  # 1.0 equals 1.00
    texts = {key: write(value) for key, value in dict(zip(keys, values, strict=True)).items()}
    return list(map(texts.__getitem__, keys))

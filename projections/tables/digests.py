"""The digest of each part of a table, in a tree whose root stands for them all.

A node lists its children's digests. The levels are the table, then each column that parts it. A number takes two
levels, so that a date is found by its month and no node grows by more than twelve children a year.
"""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from sqlalchemy import Table

from exdate.projections.tables import schema as t
from exdate.projections.tables.bounds import Bounds, Part, is_number
from exdate.projections.tables.driver import Driver, edited

Path = tuple[str, ...]
SPAN = 100  # of the numbers under one node
NODES_REMEMBERED = 2_000

# By digest, which says what a node holds in any ledger and at any time.
_met: dict[str, Mapping[str, str]] = {}

_text = json.JSONEncoder(separators=(",", ":"), sort_keys=True, check_circular=False).encode


def digest_of(rows: Iterable[Sequence[object]]) -> str:
    """The same on both databases. Raises TypeError for a value that is neither text, a number nor null."""
    return _sha256(_text(sorted(rows)))


class Digests:
    """Reads a node only through its parent, whose digest of it must hold."""

    def __init__(self, driver: Driver, root: Mapping[str, str]) -> None:
        self._driver = driver
        self._nodes: dict[Path, dict[str, str]] = {(): dict(root)}

    @classmethod
    def under(cls, driver: Driver, root: str) -> "Digests | None":
        """None unless the stored tree has that root."""
        children = _stored(driver, (), root)
        return None if children is None else cls(driver, children)

    def within(self, table: Table, bounds: Bounds) -> dict[Part, str]:
        numbers = [is_number(table.c[name]) for name in t.parts_of(table)]

        def below(path: Path, part: Part) -> Iterator[tuple[Part, str]]:
            bound, is_last = bounds[len(part)], len(part) + 1 == len(bounds)
            nodes = [path]
            if numbers[len(part)]:
                spans = (int(name) * SPAN for name in self._children(path))
                nodes = [(*path, str(first // SPAN)) for first in spans if bound.admits(first, first + SPAN - 1)]
            for node in nodes:
                for name, digest in self._children(node).items():
                    value = int(name) if numbers[len(part)] else name
                    if bound.admits(value):
                        yield from [((*part, value), digest)] if is_last else below((*node, name), (*part, value))

        return dict(below((table.name,), ()))

    def update(self, parts: Mapping[tuple[Table, Part], str]) -> str:
        """Stores the new digests of these parts, and returns the root's."""
        changed: defaultdict[int, set[Path]] = defaultdict(set)
        for (table, part), digest in parts.items():
            path = _path(table, part)
            self._children(path[:-1])[path[-1]] = digest
            changed[len(path) - 1].add(path[:-1])
        rows = []
        for depth in range(max(changed, default=0), 0, -1):
            for path in changed[depth]:
                rows.append((_text(path), text := _text(self._nodes[path])))
                self._nodes[path[:-1]][path[-1]] = _sha256(text)
                changed[depth - 1].add(path[:-1])
        rows.append((_text(()), root := _text(self._nodes[()])))
        self._driver.write(t.digests, _STORE, rows)
        return _sha256(root)

    def _children(self, path: Path) -> dict[str, str]:
        if path not in self._nodes:
            digest = self._children(path[:-1]).get(path[-1])
            children = {} if digest is None else _met.get(digest) or _stored(self._driver, path, digest)
            if children is None:
                raise edited(t.digests.name)
            self._nodes[path] = dict(children)
        return self._nodes[path]


_STORE = "INSERT INTO digests VALUES (?, ?) ON CONFLICT (node) DO UPDATE SET children = excluded.children"


def _stored(driver: Driver, path: Path, digest: str) -> dict[str, str] | None:
    for (text,) in driver.read(t.digests.name, "SELECT children FROM digests WHERE node = ?", [_text(path)]):
        if isinstance(text, str) and _sha256(text) == digest:
            children: dict[str, str] = json.loads(text)
            if len(_met) >= NODES_REMEMBERED:
                _met.clear()
            _met[digest] = children
            return children
    return None


def _path(table: Table, part: Part) -> Path:
    levels = ((str(value // SPAN), str(value)) if isinstance(value, int) else (str(value),) for value in part)
    return (table.name, *(name for names in levels for name in names))


def _sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()

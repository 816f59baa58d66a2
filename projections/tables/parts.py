"""Holds each part of a table to its digest before the part is first read or written, and hashes it again afterwards."""

from collections import defaultdict, deque
from collections.abc import Iterable

from sqlalchemy import Table

from exdate.projections.tables import schema as t
from exdate.projections.tables.bounds import Bounds, Part, exactly
from exdate.projections.tables.digests import Digests, digest_of
from exdate.projections.tables.driver import Driver, edited

RECENT_CHECKS = 8  # of one table, in which to look for one that covers the next


class Parts:
    """For one transaction, in which nobody else can write."""

    def __init__(self, driver: Driver, digests: Digests | None = None) -> None:
        """Without `digests` the tables are empty, so all that they come to hold is this transaction's own."""
        self.driver, self._digests = driver, digests or Digests(driver, {})
        self._are_ours = digests is None
        self._checked: set[tuple[Table, Bounds]] = set()
        self._recent: defaultdict[Table, deque[Bounds]] = defaultdict(lambda: deque(maxlen=RECENT_CHECKS))
        self._written: set[tuple[Table, Part]] = set()  # since the last digest

    def check(self, table: Table, bounds: Bounds) -> None:
        """Refuses if a row within the bounds was changed, removed or added."""
        if self._are_ours or (table, bounds) in self._checked:
            return
        if not any(all(a.covers(b) for a, b in zip(done, bounds, strict=True)) for done in self._recent[table]):
            found, sealed = self._read(table, bounds), self._digests.within(table, bounds)
            for part in found.keys() | sealed.keys():
                if found.get(part) != sealed.get(part) and (table, part) not in self._written:
                    raise edited(table.name)
            self._recent[table].append(bounds)
        self._checked.add((table, bounds))

    def before_writing(self, table: Table, parts: Iterable[Part]) -> None:
        for part in parts:
            if (table, part) not in self._written:
                self.check(table, exactly(part))
                self._written.add((table, part))

    def digest(self) -> str:
        """Of all the tables that have parts, as they stand."""
        written, self._written = self._written, set()
        return self._digests.update({(table, part): self._read(table, exactly(part))[part] for table, part in written})

    def _read(self, table: Table, bounds: Bounds) -> dict[Part, str]:
        names = t.parts_of(table)
        conditions: list[str] = []
        values: list[object] = []
        for name, (among, low, high) in zip(names, bounds, strict=True):
            if among is not None:
                conditions.append(f'"{name}" IN ({", ".join("?" * len(among)) or "NULL"})')
                values += among
            for sign, end in ((">=", low), ("<=", high)):
                if end is not None:
                    conditions.append(f'"{name}" {sign} ?')
                    values.append(end)
        columns = dict.fromkeys((*names, *table.columns.keys()))
        listed = ", ".join(f'{table.name}."{name}"' for name in columns)
        statement = f"SELECT {listed} FROM {table.name} WHERE {' AND '.join(conditions) or '1 = 1'}"
        by_part: defaultdict[Part, list[tuple[object, ...]]] = defaultdict(list)
        width = len(names)
        try:
            for row in self.driver.read(table, statement, values):
                by_part[row[:width]].append(row)
            return {part: digest_of(rows) for part, rows in by_part.items()}
        except TypeError:
            raise edited(table.name) from None

"""Holds each part of a table to its digest before the part is first read or written, and hashes it again afterwards."""

from collections import defaultdict, deque
from collections.abc import Iterable
from functools import cache

from sqlalchemy import Table

from exdate.projections.tables import schema as t
from exdate.projections.tables.bounds import MOST_AMONG, Bound, Bounds, Part, conditions_of, exactly
from exdate.projections.tables.digests import Digests, digest_of
from exdate.projections.tables.driver import Driver, edited

RECENT_CHECKS = 8  # of one table, in which to look for one that covers the next


class UncheckedRead(AssertionError):
    def __init__(self, table: str) -> None:
        super().__init__(
            f"a command that writes may not read the table {table}, since no digest covers it. "
            "Read the events from the journal, or give the table `parts` in projections/tables/schema.py"
        )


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
        if not bounds:
            raise UncheckedRead(table.name)
        if self._are_ours or (table, bounds) in self._checked:
            return
        if any(len(bound.among or ()) > MOST_AMONG for bound in bounds):
            bounds = tuple(Bound(low=min(b.among), high=max(b.among)) if b.among else b for b in bounds)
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
        conditions, values = conditions_of(dict(zip(names, bounds, strict=True)))
        by_part: defaultdict[Part, list[tuple[object, ...]]] = defaultdict(list)
        width = len(names)
        try:
            for row in self.driver.read(table.name, f"{_every_column(table)} WHERE {conditions}", values):
                by_part[row[:width]].append(row)
            return {part: digest_of(rows) for part, rows in by_part.items()}
        except TypeError:
            raise edited(table.name) from None


@cache
def _every_column(table: Table) -> str:
    """Those that part it come first."""
    names = dict.fromkeys((*t.parts_of(table), *table.columns.keys()))
    listed = ", ".join(f'{table.name}."{name}"' for name in names)
    return f"SELECT {listed} FROM {table.name}"

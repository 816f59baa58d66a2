"""Gathers rows, to write many at a time."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from itertools import repeat

from sqlalchemy import ColumnElement, Connection, Table, select, update

from exdate.projections.tables import schema as t
from exdate.projections.tables.driver import Cell
from exdate.projections.tables.parts import Parts

ROWS_A_WRITE = 20_000
ROWS_A_SORT = 5_000_000


class Bulk:
    """One table's rows."""

    def __init__(self, connection: Connection, parts: Parts, table: Table) -> None:
        self._connection, self._parts, self._table = connection, parts, table
        self._names = [column.name for column in table.columns if column.server_default is None]
        self._cells: list[Cell] = []  # row after row

    def add(self, **row: Cell) -> None:
        self._cells += map(row.__getitem__, self._names)
        if len(self._cells) >= ROWS_A_WRITE * len(self._names):
            self.flush()

    def supersede(self, sequence: int, *where: ColumnElement[bool]) -> None:
        """The standing rows that meet the conditions."""
        self.flush()
        table = self._table
        where += (table.c.superseded == t.STANDING,)
        if names := t.parts_of(table):
            found = self._connection.execute(
                select(*(t.stored(table.c[name]) for name in names)).distinct().where(*where)
            )
            self._parts.before_writing(table, map(tuple, found.all()))
        self._connection.execute(update(table).where(*where).values(superseded=sequence))

    def flush(self) -> None:
        if self._cells:
            cells, self._cells = self._cells, []
            if names := t.parts_of(self._table):
                columns = (cells[self._names.index(name) :: len(self._names)] for name in names)
                self._parts.before_writing(self._table, set(zip(*columns, strict=True)))
            self._parts.driver.insert(self._table, self._names, [cells])


class ByAccount(Bulk):
    """For the large tables, whose keys begin with the account, or with the date and the account.

    Events come series by series. In the key's order, their rows go in more than twice as fast.
    """

    def __init__(self, connection: Connection, parts: Parts, table: Table) -> None:
        super().__init__(connection, parts, table)
        self._others = [name for name in self._names if name not in ("date", "account")]
        self._by_date: defaultdict[int, defaultdict[str, list[Cell]]] = defaultdict(lambda: defaultdict(list))
        self._count = 0

    def add_columns(self, accounts: Sequence[str], /, date: int = 0, **columns: Sequence[Cell] | int) -> None:
        """A number stands for a column that holds it in every row."""
        given = (columns[name] for name in self._others)
        rows = zip(*(repeat(each, len(accounts)) if isinstance(each, int) else each for each in given), strict=True)
        if any(not isinstance(each, int) and len(each) != len(accounts) for each in columns.values()):
            raise ValueError(f"the columns of {self._table.name} differ in length")
        deque(map(list.extend, map(self._by_date[date].__getitem__, accounts), rows), maxlen=0)
        self._count += len(accounts)
        if self._count >= ROWS_A_SORT:
            self.flush()

    def flush(self) -> None:
        if self._count:
            self._count = 0
            key = ["date", "account"] if "date" in self._names else ["account"]
            self._parts.driver.insert(self._table, [*self._others, *key], self._in_order(len(self._names)))

    def _in_order(self, width: int) -> Iterator[list[Cell]]:
        others = len(self._others)
        for date in sorted(self._by_date):
            for accounts, gathered in _some_accounts(self._by_date.pop(date), others):
                cells: list[Cell] = [date] * (width * len(accounts))
                for n in range(others):
                    cells[n::width] = gathered[n::others]
                cells[width - 1 :: width] = accounts
                yield cells


def _some_accounts(by_account: dict[str, list[Cell]], width: int) -> Iterator[tuple[list[str], list[Cell]]]:
    """The account of each row, and the rows' other cells."""
    accounts: list[str] = []
    cells: list[Cell] = []
    for account in sorted(by_account):
        cells += (theirs := by_account.pop(account))
        accounts += [account] * (len(theirs) // width)
        if len(accounts) >= ROWS_A_WRITE // 10 or not by_account:  # few enough to stay in the processor's cache
            yield accounts, cells
            accounts, cells = [], []


class Rows(dict[Table, Bulk]):
    """By table."""

    def __init__(self, connection: Connection, parts: Parts) -> None:
        self._connection, self._parts = connection, parts
        self.trades = self[t.trades] = ByAccount(connection, parts, t.trades)
        self.cash = self[t.cash] = ByAccount(connection, parts, t.cash)
        self.position_changes = self[t.position_changes] = ByAccount(connection, parts, t.position_changes)

    def __missing__(self, table: Table) -> Bulk:
        return self.setdefault(table, Bulk(self._connection, self._parts, table))

    def flush(self) -> None:
        for rows in self.values():
            rows.flush()

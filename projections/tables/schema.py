"""The projections. All of them can be dropped and rebuilt from the journal.

Each row carries a business date and the sequence that wrote it, so both kinds of "as of" are queries.
Cash is in whole cents, and other decimals are text.

A command that writes may read only the tables that have `parts`, which are checked against the journal: see `checks`.
Those hold nothing but what the data of events gives: no time, actor, file name or hash.
"""

import datetime as dt
from functools import cache
from typing import Any

from sqlalchemy import (
    BigInteger,
    Column,
    ColumnElement,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    type_coerce,
)

from exdate.domain.market.series import Series, series_of

VERSION = 6  # raise it when a table or its filling changes: ledgers then rebuild on open

ENTRIES_AN_EVENT = 32  # an entry's id is its event's sequence times this, plus its place in the event
STANDING = 0  # the `superseded` of a row that nothing has replaced
UNDATED = 0  # as a day number


@cache
def day_number(day: dt.date | None) -> int:
    """20150526: small, ordered and readable. 0 stands for no date."""
    return day.year * 10_000 + day.month * 100 + day.day if day else 0


@cache
def numbered_day(number: int | None) -> dt.date | None:
    return dt.date(number // 10_000, number // 100 % 100, number % 100) if number else None


class DayNumber(TypeDecorator[dt.date]):
    impl = Integer
    cache_ok = True

    def bind_processor(self, dialect: Any) -> Any:
        return day_number

    def result_processor(self, dialect: Any, coltype: Any) -> Any:
        return numbered_day


# Byte order on both databases, so that reports list their rows alike.
Name = Text().with_variant(Text(collation="C"), "postgresql")


class SeriesName(TypeDecorator[Series]):
    impl = Name
    cache_ok = True

    def result_processor(self, dialect: Any, coltype: Any) -> Any:
        return series_of


Count = BigInteger().with_variant(Integer(), "sqlite")

metadata = MetaData()


def _table(
    name: str, key: dict[str, Any], /, *indexes: tuple[str, ...], parts: tuple[str, ...] = (), **columns: Any
) -> Table:
    """Rows that agree in the columns `parts` are hashed together. The key or an index must begin with those."""
    return Table(
        name,
        metadata,
        *(Column(column, kind, primary_key=True, autoincrement=False) for column, kind in key.items()),
        *(
            Column(column, kind, server_default=str(STANDING) if column == "superseded" else None)
            for column, kind in columns.items()
        ),
        *(Index(f"{name}_by_{'_'.join(index)}", *index) for index in indexes),
        sqlite_with_rowid=False,
        info={"parts": parts},
    )


def parts_of(table: Table) -> tuple[str, ...]:
    parts: tuple[str, ...] = table.info.get("parts", ())
    return parts


def stored(column: ColumnElement[Any]) -> ColumnElement[Any]:
    """Its values as the database has them: a date as its day number."""
    return type_coerce(column, Integer) if isinstance(column.type, DayNumber) else column


# A tree over the digests of all parts. Its root is sealed in the last event of each commit.
digests = _table("digests", {"node": Name}, children=Text)


events = _table(
    "events",
    {"sequence": Count},
    ("name", "date"),
    name=Name,
    date=DayNumber,
    code=Name,
    action=Name,
    summary=Text,
    time=Name,
    actor=Text,
    reason=Text,
    source=Text,
    hash=Text,
)

# The ends of loads and closes: the only points at which the books are whole.
commits = _table("commits", {"sequence": Count}, ("time",), time=Name, closed_through=DayNumber)

# A day that is reopened is superseded, as are its market facts and adjustments.
days = _table("days", {"date": DayNumber, "sequence": Count}, parts=("date",), superseded=Count)

# Every input but trades, as the JSON of its row. A class of a daily report has one row, which leads to its event.
inputs = _table(
    "inputs",
    {"kind": Name, "date": DayNumber, "key": Name, "sequence": Count},
    ("kind", "key"),
    parts=("kind", "date"),
    subject=Name,
    code=Name,
    account=Name,
    line=Integer,
    row=Text,
    closed_through=DayNumber,  # when it was recorded
    superseded=Count,
)

# For reports on a few accounts. A trade is found by its id through `trade_batches` and `trade_ids`.
trades = _table(
    "trades",
    {"date": DayNumber, "account": Name, "sequence": Count, "line": Integer, "id": Name},
    series=SeriesName,
    quantity=Count,
    price=Text,
    closing=Integer,
    superseded=Count,
)

# How many trades each event books in each series. Those that it cancels count below zero.
traded = _table(
    "traded", {"date": DayNumber, "series": SeriesName, "sequence": Count}, parts=("date",), code=Name, trades=Count
)

# The same over all series, with the range of the ids.
trade_batches = _table(
    "trade_batches", {"date": DayNumber, "sequence": Count}, parts=("date",), trades=Count, first_id=Name, last_id=Name
)

# Enough of a batch's ids to tell whether it may hold a given one.
trade_ids = _table("trade_ids", {"sequence": Count}, parts=("sequence",), fingerprints=Text)

# A value holds from its date on. Of two on one date, the later sequence wins.
# Sizes are many and mostly alike, so one row has those that an event gives to a code's series of one month.
market_facts = _table(
    "market_facts",
    # The month is that of the sizes' expiry, after which they need not be looked at. It is blank for other parts.
    {"part": Name, "month": Name, "date": DayNumber, "key": Name, "sequence": Count},
    ("date",),
    ("key", "part", "date"),
    parts=("part", "month", "date"),
    code=Name,
    value=Text,
    superseded=Count,
)

# What the rows of `cash` and `position_changes` have in common, which keeps those two narrow.
entries = _table(
    "entries",
    {"id": Count},
    ("day", "code"),
    ("series",),
    parts=("day",),
    sequence=Count,
    day=DayNumber,  # whose close decided it
    date=DayNumber,
    value_date=DayNumber,
    series=SeriesName,
    code=Name,
    kind=Name,  # of cash; or of holding
    long=Count,  # over all accounts
    short=Count,
    change=Name,  # corrected, restated or reopened; blank for a close's own
)
# By date first, so that a close appends and costs the same in any year.
cash = _table("cash", {"date": DayNumber, "account": Name, "entry": Count}, cents=Count)

position_changes = _table("position_changes", {"account": Name, "entry": Count}, ("entry",), long=Count, short=Count)

deliveries = _table(
    "deliveries",
    {"date": DayNumber, "account": Name, "sequence": Count, "n": Integer},
    value_date=DayNumber,
    series=SeriesName,
    code=Name,
    stock=Name,
    cause=Name,
    shares=Count,
    cents=Count,
)

# The events that have deliveries. One that corrects nothing else has no entry.
delivering = _table("delivering", {"date": DayNumber, "sequence": Count}, parts=("date",), code=Name)

adjustments = _table(
    "adjustments",
    {"sequence": Count, "n": Integer},
    ("action", "date"),
    ("date",),
    parts=("action", "date"),
    date=DayNumber,
    action=Name,
    from_code=Name,
    to_code=Name,
    series=SeriesName,
    new_series=SeriesName,
    ratio=Text,
    old_price=Text,
    new_price=Text,
    old_size=Text,
    new_size=Text,
    published=Integer,
    also=Text,  # the other actions in its ratio, one a line
    superseded=Count,
)

value_date_moves = _table("value_date_moves", {"sequence": Count, "old": DayNumber}, parts=("sequence",), new=DayNumber)

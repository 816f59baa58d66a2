"""The event that records rows of any one input table."""

from typing import Any, ClassVar

from exdate.domain.events.event import Event
from exdate.domain.inputs.rows import Row
from exdate.domain.market.series import Product
from exdate.domain.numbers import counted


class RowsRecorded(Event):
    """Rows of one input table. `replaced` holds the rows that they correct."""

    by_row: ClassVar[dict[type, type["RowsRecorded"]]] = {}
    row_type: ClassVar[Any]
    noun: ClassVar[str]
    feeds_its_close: ClassVar[bool] = True  # if not, a new row may be dated on a closed day
    holds_from_its_date: ClassVar[bool] = False  # until a later row, so its date need not be a business day
    standing_data: ClassVar[bool] = False  # recorded first, since other rows rest on it
    product: ClassVar[Product | None] = None  # of a row's `code`

    rows: tuple[Any, ...]
    lines: tuple[int, ...]
    replaced: tuple[Any, ...] = ()

    def __init_subclass__(cls, noun: str) -> None:
        cls.noun = noun
        cls.row_type = cls.__annotations__["rows"].__args__[0]
        RowsRecorded.by_row[cls.row_type] = cls

    def summary(self) -> str:
        return counted(len(self.rows), self.noun) + (f", {len(self.replaced):,} corrected" if self.replaced else "")


def event_of(row: Row) -> type[RowsRecorded]:
    return RowsRecorded.by_row[type(row)]

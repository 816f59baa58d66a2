"""What narrows or regroups a report."""

import datetime as dt
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TYPE_CHECKING

from exdate.domain.numbers import padded
from exdate.projections.tables.view import Scope

if TYPE_CHECKING:
    from exdate.domain.inputs.rows import Sourced
    from exdate.domain.margin.proposals import Proposal


@dataclass(frozen=True)
class Selection:
    account: str | None = None  # the first, if several are asked for: narrow by `accounts`
    more_accounts: tuple[str, ...] = ()
    code: str | None = None
    from_date: dt.date | None = None
    kind: str | None = None  # of cash, or the name of an event
    action: str | None = None
    by: tuple[str, ...] = ()  # the columns that balances are summed by
    clearing_house: bool = False  # show the other side of each posting
    entitlement: Decimal | None = None  # a supposed value, HK$ a parent share
    after: int = 0  # events after this sequence
    since: int | dt.datetime | None = None  # what was recorded after this sequence or time
    live: bool = False  # count the open days
    what_if: tuple["Sourced[Proposal]", ...] = ()  # and these trades
    # Where a later page picks up. In a report by date, `from_account` holds on `from_date` alone.
    from_account: str = ""
    from_sequence: int = 0

    def but(self, **changes: object) -> "Selection":
        return replace(self, **changes)  # type: ignore[arg-type]

    @property
    def accounts(self) -> Scope:
        return None if self.account is None else [self.account, *self.more_accounts]

    @property
    def codes(self) -> Scope:
        return None if self.code is None else [self.code]

    @property
    def first_day(self) -> dt.date:
        return self.from_date or dt.date.min


def shown_size(size: Decimal) -> Decimal:
    return padded(size, 4)

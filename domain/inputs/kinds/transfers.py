"""Positions that move from one account to another, with no premium, fee or gain."""

import datetime as dt
from typing import NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import BadValue, Cell, InputTable
from exdate.domain.market.series import Series


class Transfer(NamedTuple):
    id: str
    date: dt.date
    from_account: str
    to_account: str
    series: Series
    long: int
    short: int

    @property
    def identity(self) -> str:
        return self.id


class TransfersRecorded(RowsRecorded, noun="transfer"):
    rows: tuple[Transfer, ...]
    replaced: tuple[Transfer, ...] = ()


def transfer(
    id: str, date: dt.date, from_account: str, to_account: str, series: Series, long: int | None, short: int | None
) -> Transfer:
    if from_account == to_account:
        raise BadValue(
            f"the transfer is from {from_account} to itself; name the account that receives it", "to_account"
        )
    if not (long or short):
        raise BadValue("the transfer moves nothing; give its long or short contracts", "long")
    return Transfer(id, date, from_account, to_account, series, long or 0, short or 0)


TABLE = InputTable(
    "transfers",
    transfer,
    {
        "id": Cell.LABEL,
        "date": Cell.DATE,
        "from_account": Cell.ACCOUNT,
        "to_account": Cell.ACCOUNT,
        "series": Cell.SERIES,
        "long": Cell.COUNT,
        "short": Cell.COUNT,
    },
    may_be_blank=("long", "short"),
    headers={
        "from_account": "from_acct from_a/c source_account transferor 轉出帳戶 轉出戶口 | from 轉出",
        "to_account": "to_acct to_a/c target_account destination_account transferee 轉入帳戶 轉入戶口 | to 轉入",
    },
    example=(
        "id,date,from_account,to_account,code,expiry,right,strike,long,short\n"
        "M1,2025-03-19,C1001,C1002,XYZ,2025-06,,,3,0"
    ),
)

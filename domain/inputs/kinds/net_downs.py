"""Equal longs and shorts that are taken off a gross account."""

import datetime as dt
from typing import NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable
from exdate.domain.market.series import Series


class NetDown(NamedTuple):
    id: str
    date: dt.date
    account: str
    series: Series
    net_down: int  # contracts off each side

    @property
    def identity(self) -> str:
        return self.id


class NetDownsRecorded(RowsRecorded, noun="net-down"):
    rows: tuple[NetDown, ...]
    replaced: tuple[NetDown, ...] = ()


TABLE = InputTable(
    "net-downs",
    NetDown,
    {
        "id": Cell.LABEL,
        "date": Cell.DATE,
        "account": Cell.ACCOUNT,
        "series": Cell.SERIES,
        "net_down": Cell.POSITIVE_COUNT,
    },
    headers={"net_down": "net_down_qty net_down_quantity netted_down 對銷數量 對銷張數"},
    example="id,date,account,code,expiry,right,strike,net_down\nN1,2025-03-19,OMNI,XYZ,2025-06,,,5",
)

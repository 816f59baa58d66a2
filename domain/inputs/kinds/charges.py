"""Levies, commissions and other charges on each contract that is traded, settled or exercised."""

import datetime as dt
from collections.abc import Iterable
from decimal import Decimal
from typing import ClassVar, Literal, NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import PRODUCTS, Cell, InputTable
from exdate.domain.market.series import Product, Series

Occasion = Literal["trade", "settlement", "exercise"]


class Charge(NamedTuple):
    date: dt.date  # from this day on
    product: Product
    charge: str  # its name
    on: Occasion
    rate: Decimal  # HK$ a contract; 0 ends it
    code: str | None = None  # None: every code
    account: str | None = None  # None: every account

    @property
    def identity(self) -> str:
        narrowed = (f" in {self.code}" if self.code else "") + (f" for {self.account}" if self.account else "")
        return f"{self.date} {self.product} {self.charge} on {self.on}{narrowed}"


class ChargesSet(RowsRecorded, noun="charge"):
    holds_from_its_date: ClassVar = True

    rows: tuple[Charge, ...]
    replaced: tuple[Charge, ...] = ()


def charges_on(
    series: Series, standard_code: str | None, account: str | None, charges: Iterable[Charge]
) -> list[Charge]:
    """One row for each name and occasion: the account's before all accounts', then the code's, then the latest."""
    codes = [None, standard_code, series.code]
    ours = (
        each
        for each in charges
        if each.product == series.product and each.code in codes and each.account in (None, account)
    )
    ranked = sorted(ours, key=lambda each: (each.account is not None, codes.index(each.code), each.date))
    return [each for _, each in sorted({(each.on, each.charge.casefold()): each for each in ranked}.items())]


TABLE = InputTable(
    "charges",
    Charge,
    {
        "date": Cell.DATE,
        "product": PRODUCTS,
        "charge": Cell.TEXT,
        "on": {
            "trade": "trades trading 交易 成交",
            "settlement": "settle expiry 結算 交收",
            "exercise": "exercises 行使",
        },
        "rate": Cell.PRICE,
    },
    {"code": Cell.CODE, "account": Cell.ACCOUNT},
    headers={
        "charge": "charge_name 收費項目 費用名稱",
        "on": "charged_on 收費時點",
        "rate": "per_contract 費率 每張收費",
    },
    example="date,product,charge,on,rate,code,account\n2025-01-01,future,levy,trade,0.10,,",
)

"""The codes that can be traded, with their underlying and size."""

from decimal import Decimal
from typing import ClassVar, NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import PRODUCTS, BadValue, Cell, InputTable
from exdate.domain.market.series import Product, contract_name


class Contract(NamedTuple):
    code: str
    product: Product
    underlying: str
    size: Decimal | None  # shares a contract; an adjusted code may leave it to each series
    standard_code: str | None = None  # set on a code adjusted before the ledger began
    position_limit: int | None = None
    fee_tier: int | None = None

    @property
    def identity(self) -> str:
        return contract_name(self.code, self.product)


class ContractsDeclared(RowsRecorded, noun="contract"):
    feeds_its_close: ClassVar = False
    standing_data: ClassVar = True

    rows: tuple[Contract, ...]
    replaced: tuple[Contract, ...] = ()


def contract(
    code: str,
    product: Product,
    underlying: str,
    size: Decimal | None,
    standard_code: str | None,
    position_limit: int | None,
    fee_tier: int | None,
) -> Contract:
    if size is None and standard_code is None:
        raise BadValue("a standard contract needs a size; give its shares, or standard_code if it is adjusted", "size")
    if fee_tier not in (None, 1, 2, 3):
        raise BadValue(f"there is no fee tier {fee_tier}; write 1, 2 or 3", "fee_tier")
    return Contract(code, product, underlying, size, standard_code, position_limit, fee_tier)


TABLE = InputTable(
    "contracts",
    contract,
    {"code": Cell.CODE, "product": PRODUCTS, "underlying": Cell.STOCK, "size": Cell.SIZE},
    {"standard_code": Cell.CODE, "position_limit": Cell.POSITIVE_COUNT, "fee_tier": Cell.COUNT},
    may_be_blank=("size",),
    foundation=True,
    headers={
        "underlying": "underlying_stock underlying_code 正股 正股代號 正股代碼 相關股份 標的"
        " | stock stock_code 股份代號 股票代碼",
        "standard_code": "標準代碼 標準代號",
        "position_limit": "持倉限額 | limit",
        "fee_tier": "收費級別 費用級別 | tier",
    },
    example="code,product,underlying,size,standard_code,position_limit,fee_tier\nXYZ,future,09999,1000,,5000,1",
)

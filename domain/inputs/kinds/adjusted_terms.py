"""HKEX's old-to-new table of an adjustment."""

from decimal import Decimal
from typing import NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import BadValue, Cell, InputTable
from exdate.domain.market.series import Series


class PublishedTerms(NamedTuple):
    """One line of HKEX's old-to-new table. It wins over the computed line."""

    action: str
    series: Series  # the old series
    new_price: Decimal  # ACP, or for an option AEP
    new_size: Decimal  # ACM or ACS
    old_price: Decimal | None = None  # for a future that the ledger has no price for
    old_size: Decimal | None = None  # for a series that the ledger does not know yet

    @property
    def identity(self) -> str:
        return f"{self.series} in {self.action}"


class TermsPublished(RowsRecorded, noun="adjusted term"):
    rows: tuple[PublishedTerms, ...]
    replaced: tuple[PublishedTerms, ...] = ()


def published_terms(
    action: str,
    series: Series,
    new_price: Decimal,
    new_size: Decimal,
    old_price: Decimal | None,
    old_size: Decimal | None,
    **_: object,
) -> PublishedTerms:
    """The date, the new code and the ratio are the action's. An option's old price is in its name."""
    if series.strike and old_price and series.strike != old_price:
        raise BadValue(f"an option's old price is its strike of {series.strike}; make them agree", "old_price")
    return PublishedTerms(action, series, new_price, new_size, None if series.strike else old_price, old_size)


NEW_TERMS = {"series": Cell.SERIES, "new_price": Cell.POSITIVE_PRICE, "new_size": Cell.SIZE}
OLD_TERMS = {
    "date": Cell.DATE,
    "to_code": Cell.CODE,
    "ratio": Cell.RATIO,
    "old_price": Cell.POSITIVE_PRICE,
    "old_size": Cell.SIZE,
}


TABLE = InputTable(
    "adjusted terms",
    published_terms,
    {"action": Cell.LABEL, **NEW_TERMS},
    OLD_TERMS,
    headers={
        "action": "action_id corporate_action 公司行動",
        "to_code": "new_code 新代碼",
        "ratio": "adjustment_ratio 調整比率 | 比率",
        "old_price": "old_strike 原價格 原行使價",
        "new_price": "new_strike adjusted_price adjusted_strike adjusted_exercise_price"
        " acp aep 經調整行使價 調整後價格",
        "old_size": "old_contract_size 原合約股數",
        "new_size": "new_contract_size adjusted_size adjusted_contract_size acm acs 經調整合約股數 經調整合約乘數",
    },
    example="action,code,expiry,right,strike,new_price,new_size\nxyz-bonus,XYZ,2025-06,C,100.00,90.91,1099.9890",
)

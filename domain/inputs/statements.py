"""What others say the books should show. Statements are held against the ledger, never recorded."""

import datetime as dt
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple, get_args

from exdate.domain.actions.drafts import Circular
from exdate.domain.events.decision import CashKind
from exdate.domain.inputs.contents import OptionReport
from exdate.domain.inputs.kinds import adjusted_terms, opening_positions
from exdate.domain.inputs.rows import CLEARING_HOUSE, Sourced
from exdate.domain.inputs.table import BadValue, Cell, InputTable, Skipped, long_and_short
from exdate.domain.market.series import Series
from exdate.domain.numbers import EXACT


class StatedPosition(NamedTuple):
    date: dt.date
    account: str
    series: Series
    long: int
    short: int
    size: Decimal | None = None


class StatedCash(NamedTuple):
    value_date: dt.date
    account: str
    amount: Decimal  # HK$, to the cent; positive where the account receives
    code: str | None = None
    kind: CashKind | None = None


class StatedTerms(NamedTuple):
    """One line of an old-to-new table, such as report TP011's."""

    series: Series  # the old series
    new_price: Decimal
    new_size: Decimal
    action: str | None = None
    to_code: str | None = None
    date: dt.date | None = None
    ratio: Decimal | None = None
    old_price: Decimal | None = None
    old_size: Decimal | None = None


@dataclass
class Statements:
    """Each list of rows is one file's, or one sheet's."""

    positions: list[list[Sourced[StatedPosition]]] = field(default_factory=list)
    cash: list[list[Sourced[StatedCash]]] = field(default_factory=list)
    terms: list[list[Sourced[StatedTerms]]] = field(default_factory=list)
    option_reports: list[OptionReport] = field(default_factory=list)
    circulars: list[Circular] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # rows and files that were skipped


def stated_position(
    date: dt.date, account: str, series: Series, long: int | None, short: int | None, size: Decimal | None
) -> StatedPosition:
    return StatedPosition(date, account, series, *long_and_short(long, short), size)


def stated_cash(
    value_date: dt.date,
    account: str,
    amount: Decimal | None,
    debit: Decimal | None,
    credit: Decimal | None,
    code: str | None,
    kind: CashKind | None,
) -> StatedCash:
    if account == CLEARING_HOUSE:
        raise Skipped("the clearing house's side of a posting")
    if amount is None:
        if debit is None and credit is None:
            raise BadValue("the row has no amount; fill it in", "amount", "missing_value")
        amount = EXACT.subtract(credit or Decimal("0.00"), debit or Decimal("0.00"))
    return StatedCash(value_date, account, amount, code, kind)


_KIND_WORDS = {
    "variation": "variation_margin variation_adjustment 變價調整",
    "final_settlement": "最後結算",
    "interim_settlement": "臨時結算",
    "true_up": "差額調整",
    "premium": "期權金",
    "fee": "fees 費用",
    "fractional_shares": "碎股 零碎股份",
}

POSITIONS = opening_positions.TABLE._replace(
    name="position statement",
    build=stated_position,
    optional={"size": Cell.SIZE},
    example="date,account,code,expiry,right,strike,long,short\n2025-03-18,C1001,XYZ,2025-06,,,10,0",
)
CASH = InputTable(
    "cash statement",
    stated_cash,
    {"value_date": Cell.DATE, "account": Cell.LABEL},
    {
        "amount": Cell.AMOUNT,
        "debit": Cell.DEBIT_OR_CREDIT,
        "credit": Cell.DEBIT_OR_CREDIT,
        "code": Cell.CODE,
        "kind": {kind: _KIND_WORDS.get(kind, "") for kind in get_args(CashKind)},
    },
    one_of=("amount", "debit", "credit"),
    headers={
        "debit": "debit_amount dr 借方 借方金額 支出",
        "credit": "credit_amount cr 貸方 貸方金額 存入",
        "kind": "cash_kind cash_type 款項類別 | type 類別 類型 項目",
    },
    example="value_date,account,amount,code,kind\n2025-03-19,C1001,-2500.00,XYZ,variation",
)
TERMS = adjusted_terms.TABLE._replace(
    build=StatedTerms, required=adjusted_terms.NEW_TERMS, optional={"action": Cell.LABEL, **adjusted_terms.OLD_TERMS}
)

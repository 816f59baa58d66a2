"""Which accounts there are, and their balances."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.inputs.kinds.accounts import Account
from exdate.domain.numbers import dollars
from exdate.projections.books import inputs
from exdate.projections.reports.kinds.balances import balances
from exdate.projections.reports.selection import Selection
from exdate.projections.tables.view import View


class AccountRow(NamedTuple):
    account: str
    type: str
    name: str | None
    amount: Decimal
    owner: str | None


def account_rows(view: View) -> Iterator[AccountRow]:
    """Those that are declared or have had cash."""
    declared = {row.account: row for row, _ in inputs.standing(view, Account)}
    amounts = {row.account or "": row.amount for row in balances(view, Selection(by=("account",)))}
    for name in sorted({*declared, *amounts}):
        row = declared.get(name, Account(name, "individual"))
        yield AccountRow(
            account=name, type=row.type, name=row.name, amount=amounts.get(name, dollars(0)), owner=row.owner
        )


def declared_account(view: View, name: str) -> Account | None:
    return next((row for row, _ in inputs.standing(view, Account, keys=[name])), None)

"""Which accounts there are, and their balances."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.inputs.kinds.accounts import Account
from exdate.domain.numbers import dollars
from exdate.projections.books import inputs
from exdate.projections.reports.kinds.balances import balances
from exdate.projections.reports.kinds.cash import cash
from exdate.projections.reports.selection import Selection
from exdate.projections.reports.unseen import note_unseen
from exdate.projections.tables.view import View

__all__ = ["AccountRow", "StatementRow", "account_rows", "declared_account", "is_unseen", "note_unseen", "statement"]


class AccountRow(NamedTuple):
    account: str
    type: str
    name: str | None
    amount: Decimal
    owner: str | None


class StatementRow(NamedTuple):
    """The columns of the cash report, and a running balance."""

    date: dt.date
    value_date: dt.date
    account: str
    code: str
    expiry: str
    right: str | None
    strike: Decimal | None
    kind: str
    amount: Decimal
    sequence: int | None
    change: str | None
    actor: str | None
    time: str | None
    reason: str | None
    balance: Decimal


def account_rows(view: View) -> Iterator[AccountRow]:
    """Those that are declared or have had cash."""
    declared = {row.account: row for row, _ in inputs.standing(view, Account)}
    amounts = {row.account or "": row.amount for row in balances(view, Selection(by=("account",)))}
    for name in sorted({*declared, *amounts}):
        row = declared.get(name, Account(name, "individual"))
        yield AccountRow(
            account=name, type=row.type, name=row.name, amount=amounts.get(name, dollars(0)), owner=row.owner
        )


def statement(view: View, account: str) -> Iterator[StatementRow]:
    """An account's postings, each with the balance after it. A correction stands at the date that it corrects."""
    balance = dollars(0)
    for row in cash(view, Selection(account=account)):
        balance += row.amount
        yield StatementRow(**row._asdict(), balance=balance)


def is_unseen(view: View, account: str | None = None, code: str | None = None) -> bool:
    return note_unseen(replace(view, notes=[]), Selection(account=account, code=code))


def declared_account(view: View, name: str) -> Account | None:
    return next((row for row, _ in inputs.standing(view, Account, keys=[name])), None)

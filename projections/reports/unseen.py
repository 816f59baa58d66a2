"""Finds the accounts and the code, among those asked for, that the ledger has never met."""

from typing import get_args

from sqlalchemy import ColumnElement, Table, select

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.kinds.accounts import Account
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.inputs.kinds.transfers import Transfer
from exdate.domain.inputs.rows import ACCOUNT_FIELDS, CLEARING_HOUSE
from exdate.domain.market.series import Product, code_of, contract_name
from exdate.projections.books.inputs import standing, standing_actions
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View


def note_unseen(view: View, selection: Selection) -> bool:
    """Adds a note for each. True if they are why the report is empty."""
    accounts = [account for account in selection.accounts or () if not _has_account(view, account)]
    view.notes.extend(f"the ledger has never seen the account {account}; check its spelling" for account in accounts)
    if selection.code and not _has_code(view, selection.code):
        view.notes.append(f"the ledger has never seen the code {selection.code}; check its spelling")
        return True
    return bool(accounts) and len(accounts) == len(selection.accounts or ())


def _any(view: View, table: Table, *where: ColumnElement[bool]) -> bool:
    return bool(view.all(select(1).select_from(table).where(*where).limit(1)))


def _has_account(view: View, account: str) -> bool:
    """At any time, since a known account with nothing to show is no slip. The cheapest questions come first."""
    i, traded = t.inputs.c, t.trades.c
    if account == CLEARING_HOUSE or _any(view, t.position_changes, t.position_changes.c.account == account):
        return True
    if _any(view, t.inputs, i.kind == Account.__name__, i.key == account):
        return True
    if _any(view, t.trades, traded.date.in_(select(t.traded.c.date).distinct()), traded.account == account):
        return True
    kinds = [row for row in RowsRecorded.by_row if not set(ACCOUNT_FIELDS).isdisjoint(getattr(row, "_fields", ()))]
    if _any(view, t.inputs, i.kind.in_([kind.__name__ for kind in kinds]), i.account == account):
        return True
    return any(account == row.to_account for row, _ in standing(view, Transfer))


def _has_code(view: View, code: str) -> bool:
    if _any(view, t.inputs, t.inputs.c.kind == Contract.__name__, t.inputs.c.key.in_(_contracts(code))):
        return True
    named = (contract for action, _ in standing_actions(view) for contract in action.contracts)
    return code in map(code_of, named) or _any(view, t.entries, t.entries.c.code == code)


def _contracts(code: str) -> list[str]:
    return [contract_name(code, product) for product in get_args(Product)]

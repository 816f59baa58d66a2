"""Each account's equity against its margin, and who must pay how much."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.inputs.kinds.collateral import Collateral
from exdate.domain.margin.client import margin_call
from exdate.domain.numbers import dollars, to_cents
from exdate.projections.books.cash import postings
from exdate.projections.books.holdings import total
from exdate.projections.books.inputs import standing
from exdate.projections.margin.held import Held, Source, closed_source
from exdate.projections.reports.definition import Alarm, Comparison, Definition
from exdate.projections.reports.kinds.margin import NOTHING, MarginRun
from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.lookup import until
from exdate.projections.tables.view import View


class CallRow(NamedTuple):
    """In HK$. A figure is None where an input that it needs is missing."""

    date: dt.date
    account: str
    cash: Decimal | None  # all that is dated up to the day, paid or not
    collateral: Decimal
    equity: Decimal | None
    margin: Decimal | None  # the clearing house's, over all groups
    client_initial: Decimal | None
    client_maintenance: Decimal | None
    call: Decimal | None
    basis: str | None  # `indicative` where any option's scenarios were modelled
    missing: str | None
    before: Decimal | None = None  # in a what-if: the call without the proposed trades
    difference: Decimal | None = None


class _Required(NamedTuple):
    margin: Decimal | None = NOTHING
    initial: Decimal | None = NOTHING
    maintenance: Decimal | None = NOTHING
    basis: str | None = None
    missing: tuple[str, ...] = ()


def calls(view: View, selection: Selection) -> Iterator[CallRow]:
    return calls_of(closed_source(view), selection)


def calls_of(source: Source, selection: Selection) -> Iterator[CallRow]:
    """Equity is the whole account's, so a code only picks the accounts that hold it."""
    held = source(selection.accounts, selection.from_account)
    required = dict(_required(held, selection))
    cash, pledged = _cash(held, selection), _collateral(held.view, selection)
    others = () if selection.code else (*(+cash), *(-cash), *(+pledged), *held.cash_lacks)
    for account in sorted(name for name in {*required, *others} if name >= selection.from_account):
        margin, initial, maintenance, basis, missing = required.get(account, _Required())
        lacks = held.cash_lacks.get(account, ())
        equity = None if lacks else dollars(cash[account] + pledged[account])
        call = None
        if equity is not None and initial is not None and maintenance is not None:
            call = margin_call(equity, initial, maintenance)
        yield CallRow(
            date=held.day,
            account=account,
            cash=None if lacks else dollars(cash[account]),
            collateral=dollars(pledged[account]),
            equity=equity,
            margin=margin,
            client_initial=initial,
            client_maintenance=maintenance,
            call=call,
            basis=basis,
            missing="; ".join(dict.fromkeys((*missing, *lacks))) or None,
        )


def _required(held: Held, selection: Selection) -> Iterator[tuple[str, _Required]]:
    """The sums of an account's rows in the margin report."""
    run = MarginRun(held, selection.but(code=None))
    for account, holding in held.accounts:
        if selection.code and all(series.code != selection.code for series in holding.open):
            continue
        groups = list(run.groups(account, holding))
        rows = [run.row(account, holding, group) for group in groups]
        basis = min((row.basis for row in rows if row.basis), key=lambda each: each != "indicative", default=None)
        if missing := tuple(each for group in groups for each in group.missing):
            yield account, _Required(None, None, None, basis, missing)
        else:
            margin = sum((row.margin or NOTHING for row in rows), NOTHING)
            initial = sum((row.client_initial or NOTHING for row in rows), NOTHING)
            maintenance = sum((row.client_maintenance or NOTHING for row in rows), NOTHING)
            yield account, _Required(margin, initial, maintenance, basis)


def _cash(held: Held, selection: Selection) -> Counter[str]:
    c, accounts = t.cash.c, Selection(account=selection.account, more_accounts=selection.more_accounts)
    cents = Counter(held.open_cash)
    for account, amount in held.view.all(postings(held.view, accounts, c.account, total(c.cents)).group_by(c.account)):
        cents[account] += amount
    return cents


def _collateral(view: View, selection: Selection) -> Counter[str]:
    found = standing(view, Collateral, date=until(view.as_of), account=selection.accounts)
    return Counter({row.account: to_cents(row.collateral) for row in sorted(each.row for each in found)})


def _emptied(row: CallRow) -> CallRow:
    """An account with no position, cash or collateral."""
    none = row._replace(cash=NOTHING, equity=NOTHING, margin=NOTHING, basis=None, missing=None)
    return none._replace(client_initial=NOTHING, client_maintenance=NOTHING, call=NOTHING)


REPORT = Definition(
    CallRow,
    calls,
    ("live", "what_if"),
    layout=Layout(
        "account cash collateral? equity initial=client_initial maintenance=client_maintenance before? call",
        "As of {date}",
        "basis missing",
    ),
    page="account cash collateral equity initial=client_initial maintenance=client_maintenance call basis? missing?",
    summed=("cash", "collateral", "equity", "client_initial", "client_maintenance", "call"),
    resumes_by={"from_account": "account"},
    alarm=Alarm(lambda row: bool(row.call), "account is called", "accounts are called"),
    of_held=calls_of,
    comparison=Comparison(lambda row: (row.account,), "call", _emptied),
)
